/* Growing several arrays before a step that must not fail halfway. */
#ifndef BV_SEARCH_RESERVE_H
#define BV_SEARCH_RESERVE_H

#include "planner/base/memory.h"

/* Gives `array` room for `needed` items, unless `status` is already a failure. */
#define BV_RESERVE(ledger, array, capacity, needed, status)                                        \
    ((array) =                                                                                     \
         bv_reserved(ledger, array, &(capacity), needed, sizeof(__typeof__(*(array))), &(status)))

static inline void *bv_reserved(bv_ledger *ledger, void *array, size_t *capacity, size_t needed,
                                size_t size, bv_status *status) {
    if (*status != BV_OK || needed <= *capacity)
        return array;
    void *grown = bv_grow(ledger, array, capacity, needed, size, status);
    return grown ? grown : array;
}

/* An array that is partly copied to its larger block. All zeros is none. */
typedef struct bv_growth {
    char *block;
    size_t copied; /* bytes */
} bv_growth;

/* The same for an array that may get too large to copy between two looks at the clock. While the
 * status is BV_UNFINISHED, the array must not change. Release growth.block with it. */
#define BV_RESERVE_IN_STEPS(ledger, growth, array, capacity, needed, status)                       \
    ((array) = bv_reserved_in_steps(ledger, &(growth), array, &(capacity), needed,                 \
                                    sizeof(__typeof__(*(array))), &(status)))

void *bv_reserved_in_steps(bv_ledger *ledger, bv_growth *growth, void *array, size_t *capacity,
                           size_t needed, size_t size, bv_status *status);

#endif
