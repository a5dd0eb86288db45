/* A search for any plan at all, by one tree from the start and one from the goal.
 *
 * A goal deep in clutter can be entered by few routes, which a forward search meets only by luck. A
 * tree that grows out from the goal finds them, and two arcs then join it to the start's tree. */
#ifndef BV_BIDIRECTIONAL_H
#define BV_BIDIRECTIONAL_H

#include "planner/refine/path.h"
#include "planner/run/run.h"

typedef struct bv_bidirectional bv_bidirectional;

bv_status bv_bidirectional_create(bv_run *run, bv_bidirectional **search);
void bv_bidirectional_destroy(bv_bidirectional *search);

/* Grows one branch. If the trees meet, their rough route is written to `route`, for the optimiser,
 * and they start anew; otherwise that is left empty. */
bv_status bv_bidirectional_advance(bv_bidirectional *search, bv_run *run, bv_path *route);

#endif
