/* OPEN. A node waits as a lazy successor until its rank is within the look-ahead, is then examined,
 * and if valid waits in the heap, by f. The window only moves up, so one heap serves all its ranks.
 */
#ifndef BV_SEARCH_OPEN_H
#define BV_SEARCH_OPEN_H

#include "planner/base/memory.h"
#include "planner/search/heap.h"
#include "planner/search/rank_window.h"
#include "planner/search/reserve.h"
#include "planner/search/stack.h"

#include <assert.h>
#include <string.h>

typedef struct bv_open {
    bv_rank_window window;
    bv_heap heap;
    bv_growth growth; /* of the heap */
    bv_stack ready;   /* within the window */
    bv_stack waiting; /* one rank past it */
    bv_stack spares;
    bool exhausted;
} bv_open;

/* Room for `more` groups of lazy successors. */
bv_status bv_open_stock(bv_open *open, bv_ledger *ledger, size_t more);

/* Room for `more` nodes and as many groups. It may return BV_UNFINISHED. */
bv_status bv_open_reserve(bv_open *open, bv_ledger *ledger, size_t more);
void bv_open_destroy(bv_open *open);

/* Moves the window up past the ranks that have run out. */
void bv_open_slide(bv_open *open);

/* Raises the look-ahead, if it is lower. */
void bv_open_widen(bv_open *open, uint32_t look_ahead);

static inline void bv_open_add_successors(bv_open *open, const bv_successors *group) {
    assert(group->rank - open->window.least_rank <= open->window.look_ahead + 1);
    const bool ready = bv_rank_window_admits(&open->window, group->rank);
    bv_stack_push(ready ? &open->ready : &open->waiting, &open->spares, group);
    bv_rank_window_enter(&open->window, group->rank);
}

/* Keys order by f in single precision, which must not be negative, then by age. */
static inline uint64_t bv_open_key(double f, uint32_t id) {
    assert(f >= 0);
    const float single = (float)bv_min(f, 1e38);
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return (uint64_t)bits << 32 | id;
}

#endif
