/* Replanning from an earlier plan, after the tip has drifted or the target has moved. */
#include "tests/solver/thicket.h"

enum { WARM_NODES = 3000, COLD_NODES = 60000 };

static bevel_query advanced(bevel_query query, const bevel_result *plan, double depth) {
    memcpy(query.entry_position, query.start.position, sizeof query.entry_position);
    CHECK_OK(bevel_pose_direction(&query.start, query.entry_direction, &why));
    CHECK_OK(
        bevel_pose_along(&plan->start, plan->arcs, plan->arc_count, depth, &query.start, &why));
    query.inserted = depth;
    return query;
}

static double warm_cost(bevel_world *world, const bevel_query *query, const bevel_result *plan,
                        bevel_planner planner, uint64_t nodes) {
    bevel_options options = default_options();
    options.planner = planner;
    bevel_search *search = NULL;
    CHECK_OK(bevel_search_create(world, query, &options, &search, &why));
    CHECK_OK(bevel_search_warm_start(search, &plan->start, plan->arcs, plan->arc_count,
                                     query->inserted, &why));
    CHECK_OK(bevel_search_run(search, INFINITY, nodes, &why));
    check_consistent(search, world, query);
    const double cost = result_of(search).cost;
    bevel_search_destroy(search);
    return cost;
}

/* A change may make another basin the best, which a short warm run need not find. */
static bool matches_a_cold_run(bevel_world *world, const bevel_query *query,
                               const bevel_result *plan) {
    const bevel_options options = default_options();
    bevel_search *cold = search_for(world, query, &options, COLD_NODES);
    const double wanted = result_of(cold).cost,
                 got = warm_cost(world, query, plan, BEVEL_PLANNER_AUTO, WARM_NODES);
    CHECK_THAT(got <= 1.1 * wanted, "warm %g, cold %g", got, wanted);
    bevel_search_destroy(cold);
    return isfinite(wanted) && got <= 1.02 * wanted;
}

int main(void) {
    uint64_t seed = 2;
    int matched = 0;
    for (int round = 0; round < 4; round++) {
        const trial planted = random_trial(&seed, 3, 60, 50);
        bevel_world *world = thicket_around(&planted, 1.0, true, &seed);
        const bevel_options options = default_options();
        bevel_search *first = search_for(world, &planted.query, &options, COLD_NODES);
        const bevel_result plan = result_of(first);
        CHECK(plan.status == BEVEL_STATUS_SOLVED);

        /* With no drift the rest of the plan is valid as it is, for any planner. */
        const bevel_query on_course = advanced(planted.query, &plan, 12.3);
        CHECK(warm_cost(world, &on_course, &plan, BEVEL_PLANNER_RCS_STAR, 1) < plan.cost);

        /* The tip has also been rolled, which changes nothing that matters. */
        bevel_query drifted = on_course;
        const bevel_arc slip = {1 + round, 0.1, 0.1};
        CHECK_OK(bevel_pose_along(&on_course.start, &slip, 1, INFINITY, &drifted.start, &why));
        drifted.start.position[round % 3] += 0.2;
        matched += matches_a_cold_run(world, &drifted, &plan);

        bevel_query moved = on_course;
        moved.goal.position[round % 3] += 1;
        matched += matches_a_cold_run(world, &moved, &plan);

        /* What is already in still counts against the needle's length. */
        bevel_query spent = on_course;
        spent.max_length = plan.length - 5;
        CHECK(warm_cost(world, &spent, &plan, BEVEL_PLANNER_AUTO, WARM_NODES) == INFINITY);
        bevel_search_destroy(first);
        bevel_world_release(world);
    }
    CHECK_THAT(matched >= 7, "only %d of 8 replans came within 2%%", matched);
    return 0;
}
