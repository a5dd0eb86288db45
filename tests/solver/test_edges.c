/* Queries that are barely feasible, or legal but odd: a known plan is never refuted or undercut. */
#include "planner/kinematics/curve.h"
#include "tests/support/ball.h"

static double cost_if_valid(const bevel_world *world, const bevel_query *query,
                            const bevel_arc *arcs, size_t count) {
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK_OK(bevel_check(world, query, arcs, count, &verdict, &why));
    CHECK_THAT(verdict.valid, "%s", verdict.reason);
    return verdict.cost;
}

static int veto(void *user, const bevel_pose *start, const bevel_arc *arcs, size_t count,
                int *accepted) {
    (void)user, (void)start, (void)arcs, (void)count;
    *accepted = 0;
    return 0;
}

/* The proofs ignore a filter, so one that refuses every plan leaves them to work alone. */
static void check_bound(bevel_world *world, bevel_query query, bevel_arc known, size_t memory,
                        uint64_t nodes) {
    const double cost = cost_if_valid(world, &query, &known, 1);
    query.plan_filter = veto;
    bevel_options options = options_for(BEVEL_PLANNER_AUTO);
    options.memory_limit = memory;
    bevel_search *search = NULL;
    CHECK_OK(bevel_search_create(world, &query, &options, &search, &why));
    const bevel_result result = run_for(search, nodes);
    CHECK_THAT(result.lower_bound <= cost * 1.0002, "%g over %g: %s", result.lower_bound, cost,
               result.reason);
    bevel_search_destroy(search);
}

static bevel_query query_along(const double direction[3], double depth) {
    bevel_query query = ball_query();
    CHECK_OK(bevel_pose_from_direction((double[3]){0}, direction, &query.start, &why));
    bv_vec_store(bv_scale(bv_unit(bv_vec_from(direction)), depth), query.goal.position);
    return query;
}

/* The goal lies inside the turning circle, and only just touches it. */
static void the_goal_may_touch_the_turning_circle(void) {
    bevel_world *world = finished(new_world());
    for (int i = 0; i < 100; i++) {
        bevel_query query = query_along((double[3]){sin(i), cos(3 * i), 0.5}, 0);
        query.min_radius = 20 + 1.7 * i;
        const bevel_arc arc = {i, 1 / query.min_radius, 10 + 0.2 * i};
        bv_pose pose;
        memcpy(&pose, &query.start, sizeof pose);
        const bv_frame start = bv_frame_from_pose(&pose);
        const bv_frame end = bv_frame_after(&start, (bv_arc){arc.roll, arc.curvature, arc.length});
        bv_vec_store(bv_add_scaled(end.position, end.normal, query.goal.tolerance),
                     query.goal.position);
        check_bound(world, query, arc, 1 << 20, 1);
    }
    bevel_world_release(world);
}

/* A half space that begins 49.9 mm along (1, 1, 1), and gives one answer all through. */
static int depthless_distance(void *inside, const double *points, size_t count, double *distances) {
    for (size_t i = 0; i < count; i++, points += 3) {
        const double distance = 49.9 - (points[0] + points[1] + points[2]) / sqrt(3);
        distances[i] = distance > 0 ? distance : *(const double *)inside;
    }
    return 0;
}

static void a_negative_distance_is_no_depth(double inside) {
    bevel_obstacle half_space;
    bevel_obstacle_init(&half_space, sizeof half_space);
    half_space.user = &inside;
    half_space.distance = depthless_distance;
    half_space.distance_is_exact = 1;
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_obstacle(world, &half_space, &why));
    bevel_query query = query_along((double[3]){1, 1, 1}, 50);
    query.goal.tolerance = 1.5;
    check_bound(finished(world), query, (bevel_arc){0, 0, 48.7}, 1 << 26, 40000);
    bevel_world_release(world);
}

/* A needle that can loop has its space flooded, from both ends. */
static void any_memory_limit_will_do(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = ball_query();
    query.min_radius = 20;
    query.max_length = 400;
    query.max_turn = 3;
    for (size_t memory = 500000; memory < 9000000; memory += memory / 2)
        check_bound(world, query, (bevel_arc){0, 0, 80}, memory, 30000);
    bevel_world_release(world);
}

static void a_start_in_the_goal_needs_no_arcs(void) {
    bevel_world *world = ball_world();
    for (int i = 0; i < 8; i++) {
        bevel_query query = query_along((double[3]){0, 0, 1}, i & 1 ? 0 : -0.5);
        query.min_radius = i & 2 ? 0.1 : 1e6;
        query.entry_direction[2] = 1;
        query.inserted = i & 4 ? query.max_length : 0;
        bevel_search *search = NULL;
        CHECK_OK(bevel_search_create(world, &query, NULL, &search, &why));
        const bevel_result result = run_for(search, 1000);
        CHECK(result.status == BEVEL_STATUS_SOLVED && result.stopped == BEVEL_STOP_GAP);
        CHECK(result.cost == 0 && result.lower_bound == 0);
        CHECK(cost_if_valid(world, &query, result.arcs, result.arc_count) == 0);
        bevel_search_destroy(search);
    }
    bevel_world_release(world);
}

int main(void) {
    a_start_in_the_goal_needs_no_arcs();
    the_goal_may_touch_the_turning_circle();
    a_negative_distance_is_no_depth(-1);
    a_negative_distance_is_no_depth(-INFINITY);
    any_memory_limit_will_do();
    return 0;
}
