/* Takes a route from one start through the local optimiser, and hands the whole run each better
 * plan that comes of it. */
#ifndef BV_FINISHER_H
#define BV_FINISHER_H

#include "planner/solver/optimiser.h"

typedef struct bv_finisher {
    bv_run *whole;
    bv_pose *best_start; /* where whole's best plan begins */
    bool is_busy;
    bv_run run; /* from the one start, while it is busy */
    bv_optimiser optimiser;
} bv_finisher;

/* A surface's query with one of its starts chosen. */
bv_query bv_query_starting_at(const bv_query *query, const bv_pose *start);

/* Certifies a plan, and makes it whole's best if it is cheaper and the surface offers its start.
 * *cost, if not NULL, gets its cost, or INFINITY. */
bv_status bv_offer_from(bv_finisher *finisher, const bv_pose *start, const bv_arc *arcs,
                        size_t count, double *cost);

/* Starts on optimiser.path. It gives up once the cost `rival` looks out of reach. */
bv_status bv_finisher_begin(bv_finisher *finisher, const bv_pose *start, double rival);

/* Does the optimiser's next stage. When it is no longer busy, *cost is that of its best plan, or
 * INFINITY. */
bv_status bv_finisher_advance(bv_finisher *finisher, double *cost);
void bv_finisher_end(bv_finisher *finisher);

#endif
