#include "tests/steering/rig.h"

enum { NODES = 150000 };

static bevel_verdict verdict_on(bevel_world *world, bevel_query query, const bevel_result *plan) {
    bevel_verdict verdict = {.size = sizeof verdict};
    query.start = plan->start;
    query.more_start_count = 0;
    CHECK_OK(bevel_check(world, &query, plan->arcs, plan->arc_count, &verdict, &why));
    CHECK_THAT(verdict.valid && verdict.cost == plan->cost, "%s", verdict.reason);
    CHECK(plan->lower_bound <= plan->cost);
    return verdict;
}

static void test_reserves(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_query ideal = query;
    ideal.uncertainty = (bevel_uncertainty){0};
    bevel_search *plain = searched(world, &ideal, NULL, 20000);
    bevel_search *robust = searched(world, &query, NULL, NODES);
    const bevel_result cheapest = result_of(plain), plan = result_of(robust);
    CHECK(cheapest.forecast.trials == 0 && verdict_on(world, ideal, &cheapest).clearance < 0.05);
    CHECK(verdict_on(world, query, &plan).clearance > 0.3);
    bevel_pose end;
    CHECK_OK(bevel_pose_along(&plan.start, plan.arcs, plan.arc_count, INFINITY, &end, &why));
    CHECK(bv_distance(bv_vec_from(end.position), bv_vec_from(query.goal.position)) < 0.7);
    CHECK(plan.lower_bound <= cheapest.cost && plan.cost < 1.03 * cheapest.cost);
    CHECK(plan.guarantee == BEVEL_GUARANTEE_NONE && plan.stopped == BEVEL_STOP_NODES);
    CHECK_THAT(plan.nodes < NODES + 2000, "%d", (int)plan.nodes);
    CHECK(plan.history[plan.history_count - 1].value == plan.cost);
    for (size_t i = 1; i < plan.history_count; i++)
        CHECK(plan.history[i].value < plan.history[i - 1].value);
    const bevel_forecast *f = &plan.forecast;
    CHECK(f->acceptable && f->trials >= 16 && f->hit.value > 0.95 && f->harm.value <= 0.01);
    CHECK(f->hit.low < f->hit.value && f->hit.value <= f->hit.high && f->harm.high > f->harm.value);
    CHECK(bevel_search_alternative_count(robust) == 1);
    bevel_search_destroy(plain);
    bevel_search_destroy(robust);
}

/* From the nearer start the needle must turn as hard as it can all the way. */
static void test_starts(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = short_query();
    const bevel_pose others[2] = {{{100, 0, 39}, {1, 0, 0, 0}}, {{6, 0, -10}, {1, 0, 0, 0}}};
    query.start.position[0] = -4.8;
    query.start.position[2] = 10;
    query.more_starts = others;
    query.more_start_count = 2;
    bevel_search *search = searched(world, &query, NULL, NODES);
    bevel_result ranked[3];
    for (size_t rank = 0; rank < 3; rank++) {
        ranked[rank].size = sizeof *ranked;
        CHECK_OK(bevel_search_ranked_start(search, rank, &ranked[rank], &why));
        CHECK(ranked[rank].start_index == (rank + 2) % 3);
    }
    CHECK(result_of(search).start_index == 2 && ranked[1].cost < ranked[0].cost);
    CHECK(ranked[0].forecast.hit.low > ranked[1].forecast.hit.high);
    CHECK(ranked[2].status == BEVEL_STATUS_INFEASIBLE && ranked[2].forecast.trials == 0);
    verdict_on(world, query, &ranked[1]);
    bevel_search_destroy(search);
    bevel_world_release(world);
}

/* A hole on the straight way, with 0.07 mm to spare, and a wide one beside it. */
static bool has_narrow_hole(bv_vec p) {
    return hypot(p.x, p.y) > 1.49;
}

static bool has_two_holes(bv_vec p) {
    return has_narrow_hole(p) && hypot(p.x - 5, p.y) > 2.6;
}

static bevel_world *walled(voxel_rule rule) {
    bevel_world *world = new_world();
    const bevel_volume wall = slab(29, 31, rule);
    CHECK_OK(bevel_world_add_mask(world, &wall, &why));
    return finished(world);
}

static bevel_query through_the_wall(void) {
    bevel_query query = short_query();
    query.goal = (bevel_goal){.position = {0, 0, 60}, .tolerance = 1};
    query.max_length = 62;
    return query;
}

static void test_routes(void) {
    bevel_world *world = walled(has_two_holes);
    const bevel_query query = through_the_wall();
    bevel_options options = default_options();
    options.alternatives = 2;
    options.separation = 3;
    bevel_search *search = searched(world, &query, &options, 3 * NODES);
    const bevel_result plan = result_of(search);
    bevel_result other = {.size = sizeof other};
    CHECK_OK(bevel_search_alternative(search, 1, &other, &why));
    CHECK(plan.forecast.acceptable && verdict_on(world, query, &plan).clearance > 0.2);
    CHECK(other.forecast.trials > 0 && !other.forecast.acceptable && other.cost < plan.cost);
    verdict_on(world, query, &other);
    bevel_search_destroy(search);
    bevel_world_release(world);
}

static void test_refusal(void) {
    bevel_world *world = walled(has_narrow_hole);
    const bevel_query query = through_the_wall();
    bevel_search *search = searched(world, &query, NULL, NODES);
    const bevel_result plan = result_of(search);
    CHECK(plan.status == BEVEL_STATUS_SOLVED && !plan.forecast.acceptable);
    verdict_on(world, query, &plan);
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(world, &query, &plan, NULL, &controller, &why));
    CHECK(step(controller, &query.start).cause == BEVEL_CAUSE_REFUSED);
    CHECK_OK(bevel_controller_move_goal(controller, (double[]){0, 0, 20}, &why));
    CHECK(step(controller, &query.start).cause == BEVEL_CAUSE_REFUSED);
    bevel_controller_destroy(controller);
    bevel_search_destroy(search);
    bevel_world_release(world);
}

static bool is_target(bv_vec p) {
    return fabs(p.x - 6) < 3 && fabs(p.y) < 3;
}

static bool is_organ(bv_vec p) {
    return fabs(p.x) < 14 && fabs(p.y) < 14;
}

static void test_regions(bevel_world *world) {
    bevel_goal_def goal;
    bevel_start_def start;
    bevel_goal_def_init(&goal, sizeof goal);
    bevel_start_def_init(&start, sizeof start);
    bevel_volume volume = slab(38, 44, is_target);
    CHECK_OK(bevel_mask_create(&volume, &goal.mask, &why));
    volume = slab(0, 12, is_organ);
    CHECK_OK(bevel_mask_create(&volume, &start.surface, &why));
    start.within_radius = 2;
    start.max_angle = 0.1;
    bevel_query query = short_query();
    query.goal_defs = &goal;
    query.start_defs = &start;
    query.goal_def_count = query.start_def_count = 1;
    bevel_search *search = searched(world, &query, NULL, 2 * NODES);
    const bevel_result plan = result_of(search);
    verdict_on(world, query, &plan);
    CHECK(plan.forecast.hit.value > 0.95);
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(world, &query, &plan, NULL, &controller, &why));
    query.start = plan.start;
    for (uint64_t seed = 0; seed < 6; seed++) {
        rig r = new_rig(&query, seed, 1);
        const double deeper = (double)seed;
        bevel_controller_begin(controller);
        CHECK_OK(bevel_controller_move_goal(controller, (double[]){6, 0, 41 + deeper}, &why));
        CHECK(steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED);
        r.tip.position[2] -= deeper;
        CHECK(bevel_mask_contains(goal.mask, r.tip.position));
    }
    bevel_controller_destroy(controller);
    bevel_search_destroy(search);
    bevel_mask_release(goal.mask);
    bevel_mask_release(start.surface);
}

/* A wide part that is out of reach, and a thin one on the needle's way. */
static bool has_thin_part(bv_vec p) {
    return p.x > -0.8 && fabs(p.y) < (p.x > 9 ? 15 : 0.8) && (p.x > 9 || fabs(p.z - 20) < 0.8);
}

static void test_thin_goal(void) {
    bevel_world *world = finished(new_world());
    bevel_goal_def goal;
    bevel_goal_def_init(&goal, sizeof goal);
    const bevel_volume volume = slab(12, 27, has_thin_part);
    CHECK_OK(bevel_mask_create(&volume, &goal.mask, &why));
    bevel_query query = short_query();
    query.goal_defs = &goal;
    query.goal_def_count = 1;
    bevel_search *search = searched(world, &query, NULL, NODES);
    CHECK_THAT(result_of(search).forecast.hit.value > 0.95, "%g",
               result_of(search).forecast.hit.value);
    bevel_search_destroy(search);
    bevel_mask_release(goal.mask);
    bevel_world_release(world);
}

static void test_other_endings(bevel_world *world) {
    bevel_query query = short_query(), ideal = query;
    ideal.uncertainty = (bevel_uncertainty){0};
    bevel_options options = options_for(BEVEL_PLANNER_RCS_STAR);
    options.gap = 0.5;
    bevel_search *plain = searched(world, &ideal, &options, NODES);
    bevel_search *search = searched(world, &query, &options, NODES / 2);
    CHECK(result_of(search).cost == result_of(plain).cost && result_of(search).forecast.trials > 0);
    bevel_search_destroy(search);

    query.max_arcs = 3;
    CHECK_OK(bevel_search_create(world, &query, NULL, &search, &why));
    const bevel_result hint = result_of(plain);
    CHECK_OK(bevel_search_warm_start(search, &hint.start, hint.arcs, hint.arc_count, 0, &why));
    const bevel_result few = run_for(search, NODES / 2);
    CHECK(few.arc_count <= 3 && verdict_on(world, query, &few).clearance > 0.3);
    bevel_search_cancel(search);
    CHECK(run_for(search, NODES).stopped == BEVEL_STOP_CANCELLED);
    bevel_search_destroy(search);

    query.goal.position[2] = 120;
    search = searched(world, &query, NULL, NODES);
    const bevel_result none = result_of(search);
    CHECK(none.status == BEVEL_STATUS_INFEASIBLE && none.stopped == BEVEL_STOP_GAP &&
          none.reason[0]);
    CHECK(none.guarantee == BEVEL_GUARANTEE_NO_PLAN && bevel_search_alternative_count(search) == 0);
    bevel_search_destroy(search);
    bevel_search_destroy(plain);
}

/* Each is ranked once, whether or not it has been simulated. */
static void test_many_starts(void) {
    enum { STARTS = 80 };
    bevel_world *world = finished(new_world());
    bevel_query query = short_query();
    bevel_pose starts[STARTS];
    query.goal.position[0] = 0.3;
    query.goal.position[2] = 8;
    CHECK_OK(bevel_cone_starts(&query.start, 0.1, STARTS, starts, &why));
    query.more_starts = starts + 1;
    query.more_start_count = STARTS - 1;
    bevel_search *search = searched(world, &query, NULL, 2 * NODES);
    bool seen[STARTS] = {false};
    for (size_t rank = 0; rank < STARTS; rank++) {
        bevel_result ranked = {.size = sizeof ranked};
        CHECK_OK(bevel_search_ranked_start(search, rank, &ranked, &why));
        CHECK(!seen[ranked.start_index] && (rank > 0 || ranked.forecast.acceptable));
        seen[ranked.start_index] = true;
        if (ranked.status == BEVEL_STATUS_SOLVED)
            verdict_on(world, query, &ranked);
    }
    bevel_search_destroy(search);
    bevel_world_release(world);
}

/* Any one error alone makes a query uncertain. */
static void test_each_error(bevel_world *world) {
    for (int error = 0; error < 6; error++) {
        bevel_query query = short_query();
        double deviations[6] = {0};
        deviations[error] = 0.002;
        memcpy(&query.uncertainty, deviations, sizeof deviations);
        bevel_search *search = searched(world, &query, NULL, 22000);
        CHECK_THAT(result_of(search).forecast.hit.value > 0.9, "%d", error);
        bevel_search_destroy(search);
    }
}

/* It has nothing left to learn, and says so. */
static void test_end_of_work(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = short_query();
    query.goal = (bevel_goal){.position = {0, 0, 3}, .tolerance = 2};
    bevel_options options = default_options();
    options.gap = 0.1;
    bevel_search *search = searched(world, &query, &options, 0);
    CHECK(result_of(search).stopped == BEVEL_STOP_EXHAUSTED &&
          result_of(search).forecast.hit.low > 0.99);
    bevel_search_destroy(search);
    bevel_world_release(world);
}

static int fails_after(void *user, const double *points, size_t count, double *distances) {
    for (size_t i = 0; i < count; i++)
        distances[i] = 9 - points[3 * i];
    return --*(int *)user < 0;
}

static void test_failing_callback(void) {
    int calls_left = 0;
    bevel_obstacle wall;
    bevel_obstacle_init(&wall, sizeof wall);
    wall.distance = fails_after;
    wall.user = &calls_left;
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_obstacle(world, &wall, &why));
    finished(world);
    const bevel_query query = short_query();
    for (int calls = 1; calls < 20000; calls += 1 + calls / 2) {
        bevel_search *search = NULL;
        calls_left = calls;
        CHECK_OK(bevel_search_create(world, &query, NULL, &search, &why));
        for (int again = 0; again < 2; again++)
            CHECK_FAILS(bevel_search_run(search, INFINITY, 10 * NODES, &why), CALLBACK, "failed");
        bevel_search_destroy(search);
    }
    bevel_world_release(world);
}

int main(void) {
    bevel_world *world = finished(world_with_vessel());
    test_reserves(world);
    test_starts();
    test_many_starts();
    test_each_error(world);
    test_end_of_work();
    test_failing_callback();
    test_routes();
    test_refusal();
    test_regions(world);
    test_thin_goal();
    test_other_endings(world);
    bevel_world_release(world);
    return 0;
}
