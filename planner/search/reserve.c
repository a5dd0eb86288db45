#include "planner/search/reserve.h"

#include "planner/search/tuning.h"

#include <string.h>

void *bv_reserved_in_steps(bv_ledger *ledger, bv_growth *growth, void *array, size_t *capacity,
                           size_t needed, size_t size, bv_status *status) {
    const size_t held = *capacity * size;
    if (*status != BV_OK || needed <= *capacity || held <= BV_BYTES_PER_GROWTH_STEP ||
        needed > 2 * *capacity)
        return bv_reserved(ledger, array, capacity, needed, size, status);
    if (!growth->block)
        growth->block = bv_allocate(ledger, 2 * *capacity, size, status);
    if (!growth->block)
        return array;
    const size_t step = held - growth->copied < BV_BYTES_PER_GROWTH_STEP ? held - growth->copied
                                                                         : BV_BYTES_PER_GROWTH_STEP;
    memcpy(growth->block + growth->copied, (char *)array + growth->copied, step);
    growth->copied += step;
    if (growth->copied < held) {
        *status = BV_UNFINISHED;
        return array;
    }
    bv_release(array);
    array = growth->block;
    *capacity *= 2;
    *growth = (bv_growth){0};
    return array;
}
