/* A flood of cubes from the start, which finds what thin walls seal off. A plan touches no cube
 * that is forbidden throughout or out of the needle's range, and the closed cubes that a curve
 * touches are joined by faces. So the flood holds every point of every plan. */
#ifndef BV_REACH_FREE_SPACE_H
#define BV_REACH_FREE_SPACE_H

#include "planner/run/run.h"

/* All zeros is none. */
typedef struct bv_free_space {
    bv_vec corner; /* the centre of cube (0, 0, 0) */
    double edge;
    uint32_t across;
    uint64_t *seen, *flooded; /* a bit for each cube */
    uint32_t *open;
    size_t open_count, open_capacity;
} bv_free_space;

/* `fineness` divides the usual edge. After a failure of either call, only destroy it. */
bv_status bv_free_space_init(bv_free_space *space, const bv_task *task, double fineness,
                             bv_ledger *ledger);
void bv_free_space_destroy(bv_free_space *space);

/* Floods some more. It is whole once open_count is 0. */
bv_status bv_free_space_advance(bv_free_space *space, bv_run *run);

/* Of a whole flood: false only if no flooded cube meets the ball. */
bool bv_free_space_meets(const bv_free_space *space, bv_sphere ball);

#endif
