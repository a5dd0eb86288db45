#include "planner/portfolio/detour.h"

#include <string.h>

enum { FIRST_BUDGET = 8000, MOST_DOUBLINGS = 8 };

/* A little over the separation, so that a route may still shift as it improves. */
#define BALL_SHARE 1.02

/* A needle's direction is fixed at the start and free at the end, so routes part most past halfway.
 */
static const int SAMPLES[BV_DETOUR_PLACES] = {12, 9, 14, 11, 7, 16};

/* Everything but the count of references, which other threads may be changing. */
static void share_contents(bv_world *copy, const bv_world *world) {
    _Static_assert(offsetof(bv_world, references) == 0, "the count comes first");
    const size_t skipped = sizeof world->references;
    memcpy((char *)copy + skipped, (const char *)world + skipped, sizeof *world - skipped);
}

static bv_status copy_world(bv_detour *detour, const bv_world *world, size_t more_shapes) {
    bv_status status = BV_OK;
    const size_t shapes = world->shape_count + more_shapes;
    detour->world = bv_allocate(NULL, 1, sizeof *world + shapes * sizeof(bv_shape), &status);
    if (!detour->world)
        return status;
    share_contents(detour->world, world);
    detour->world->shapes = (void *)(detour->world + 1);
    for (size_t s = 0; s < world->shape_count; s++)
        detour->world->shapes[s] = world->shapes[s];
    return BV_OK;
}

bv_status bv_detour_begin(bv_detour *detour, bv_subproblem *subproblem, const bv_routes *routes,
                          size_t avoided, size_t attempt) {
    const bv_query *query = &subproblem->variant.query;
    const bv_status status = copy_world(detour, subproblem->variant.world, avoided);
    if (status != BV_OK)
        return status;
    const double radius = BALL_SHARE * routes->separation - query->diameter / 2 - query->margin;
    for (size_t r = 0; r < avoided; r++) {
        const bv_vec centre = routes->chosen[r]->samples[SAMPLES[attempt % BV_DETOUR_PLACES]];
        detour->world->shapes[detour->world->shape_count++] =
            (bv_shape){.name = "another route",
                       .frame = bv_frame_toward(centre, (bv_vec){0, 0, 1}),
                       .radius = bv_max(radius, 0)};
    }
    const size_t doublings = attempt / BV_DETOUR_PLACES;
    detour->budget = (uint64_t)FIRST_BUDGET
                     << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS);
    detour->subproblem = subproblem;
    detour->offered_cost = INFINITY;
    detour->variant.world = detour->world;
    detour->variant.query = *query;
    return BV_OK;
}

const bv_plan *bv_detour_new_plan(bv_detour *detour) {
    const bv_solver *solver = detour->variant.solver;
    if (!solver || !(solver->run.best.cost < detour->offered_cost))
        return NULL;
    detour->offered_cost = solver->run.best.cost;
    return &solver->run.best;
}

void bv_detour_charge(bv_detour *detour) {
    if (bv_variant_is_done(&detour->variant) || detour->variant.spent >= detour->budget)
        bv_detour_end(detour);
    else
        detour->budget -= detour->variant.spent;
}

void bv_detour_end(bv_detour *detour) {
    bv_variant_close(&detour->variant);
    bv_release(detour->world);
    detour->world = NULL;
}
