/* The search for another route: an ordinary solver, for a variant with a ball laid over
 * each route already found. What it proves holds only there, so only its plans are used. */
#ifndef BV_DETOUR_H
#define BV_DETOUR_H

#include "planner/portfolio/routes.h"
#include "planner/portfolio/subproblem.h"

/* Attempts go through this many places for the balls, and then again for twice as long. */
enum { BV_DETOUR_PLACES = 6 };

typedef struct bv_detour {
    bv_variant variant;
    bv_obstacle *shapes; /* the overlay; NULL between attempts */
    bv_subproblem *subproblem;
    uint64_t budget;     /* the nodes left to this attempt */
    double offered_cost; /* of the last plan handed on, as its own variant prices it */
} bv_detour;

/* Begins the `attempt`th try to pass the first `avoided` of the chosen routes. */
bv_status bv_detour_begin(bv_detour *detour, bv_subproblem *subproblem, const bv_routes *routes,
                          size_t avoided, size_t attempt);

/* The plan that its last slice found, or NULL. Its cost is not the true query's. */
const bv_plan *bv_detour_new_plan(bv_detour *detour);

/* Counts its last slice, and ends the attempt if that is over. */
void bv_detour_charge(bv_detour *detour);
void bv_detour_end(bv_detour *detour);

#endif
