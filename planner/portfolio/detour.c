#include "planner/portfolio/detour.h"

/* Tuning: the nodes of a first attempt, which is enough for a pass of the beam search and its
 * optimisation, and how often that may be doubled. */
enum { FIRST_BUDGET = 8000, MOST_DOUBLINGS = 8 };

/* Tuning: the balls reach a little over the separation, so that a route may still shift as it
 * improves. */
#define BALL_SHARE 1.02

/* A needle's direction is fixed at the start and free at the end, so routes part most past halfway.
 */
static const int SAMPLES[BV_DETOUR_PLACES] = {12, 9, 14, 11, 7, 16};

bv_status bv_detour_begin(bv_detour *detour, bv_subproblem *subproblem, const bv_routes *routes,
                          size_t avoided, size_t attempt) {
    const bv_query *query = &subproblem->variant.query;
    bv_status status = BV_OK;
    const size_t earlier = query->overlay.count;
    detour->shapes = bv_allocate(NULL, earlier + avoided, sizeof *detour->shapes, &status);
    if (!detour->shapes)
        return status;
    for (size_t s = 0; s < earlier; s++)
        detour->shapes[s] = query->overlay.shapes[s];
    const double radius = BALL_SHARE * routes->separation - query->diameter / 2 - query->margin;
    for (size_t r = 0; r < avoided; r++) {
        const bv_vec centre = routes->chosen[r]->samples[SAMPLES[attempt % BV_DETOUR_PLACES]];
        detour->shapes[earlier + r] = bv_ball_obstacle((bv_sphere){centre, bv_max(radius, 0)});
    }
    const size_t doublings = attempt / BV_DETOUR_PLACES;
    detour->budget = (uint64_t)FIRST_BUDGET
                     << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS);
    detour->subproblem = subproblem;
    detour->offered_cost = INFINITY;
    detour->variant.world = subproblem->variant.world;
    detour->variant.query = *query;
    detour->variant.query.overlay = (bv_overlay){detour->shapes, earlier + avoided};
    return BV_OK;
}

const bv_plan *bv_detour_new_plan(bv_detour *detour) {
    const bv_run *run = bv_variant_run(&detour->variant);
    if (!run || !(run->best.cost < detour->offered_cost))
        return NULL;
    detour->offered_cost = run->best.cost;
    return &run->best;
}

void bv_detour_charge(bv_detour *detour) {
    if (bv_variant_is_done(&detour->variant) || detour->variant.spent >= detour->budget)
        bv_detour_end(detour);
    else
        detour->budget -= detour->variant.spent;
}

void bv_detour_end(bv_detour *detour) {
    bv_variant_close(&detour->variant);
    bv_release(detour->shapes);
    detour->shapes = NULL;
}
