/* The limits on the controls, and schedules with a shortest step. */
#include "tests/steering/rig.h"

#include <float.h>

static bevel_verdict verdict_on(bevel_world *world, const bevel_query *query, const bevel_arc *arcs,
                                size_t count) {
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK_OK(bevel_check(world, query, arcs, count, &verdict, &why));
    return verdict;
}

static void test_rules(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = ball_query();
    const bevel_arc arcs[3] = {{3, 0, 40}, {-0.25, 0, 2}, {0.5, 0, 38}};
    query.max_arcs = 3;
    query.min_arc_length = 2;
    query.max_total_roll = 0.75;
    CHECK(verdict_on(world, &query, arcs, 3).valid);
    query.max_total_roll = 0.749999;
    bevel_verdict v = verdict_on(world, &query, arcs, 3);
    CHECK(v.violation == BEVEL_VIOLATION_TOTAL_ROLL && v.violation_arc == 2);
    query.max_arcs = 2;
    CHECK(verdict_on(world, &query, arcs, 3).violation == BEVEL_VIOLATION_ARC_COUNT);
    query.min_arc_length = 2.000001;
    v = verdict_on(world, &query, arcs, 3);
    CHECK(v.violation == BEVEL_VIOLATION_ARC_LENGTH && v.violation_arc == 1 &&
          v.violation_depth == 40);
    query.min_arc_length = 101;
    CHECK_FAILS(bevel_check(world, &query, arcs, 3, &v, &why), ARGUMENT, "min_arc_length");
    bevel_world_release(world);
}

static int wavy(void *user, const bevel_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++) {
        const double *p = poses[i].position;
        densities[i] = 0.2 + pow(p[1] - sin(p[2] / 7), 2) / 4;
    }
    return 0;
}

static bevel_world *slalom(bool has_cost) {
    bevel_world *world = new_world();
    const double centres[3][3] = {{-1, 0, 20}, {4, 1, 42}, {-1.5, -1, 62}};
    for (int i = 0; i < 3; i++)
        CHECK_OK(bevel_world_add_sphere(world, NULL, centres[i], 2, &why));
    bevel_density density;
    bevel_density_init(&density, sizeof density);
    density.density = wavy;
    density.floor = 0.2;
    if (has_cost)
        CHECK_OK(bevel_world_add_density_cost(world, 1, &density, &why));
    return finished(world);
}

/* INFINITY without a plan. Any plan is held against the limits here, not by the certifier. */
static double cost_of(bevel_world *world, const bevel_query *query, int planner) {
    const bevel_options options = options_for(planner);
    bevel_search *search = searched(world, query, &options, 40000);
    const bevel_result plan = result_of(search);
    double roll = 0;
    for (size_t i = 0; i < plan.arc_count; i++) {
        CHECK(plan.arcs[i].length >= query->min_arc_length - 1e-9);
        roll += i > 0 ? fabs(plan.arcs[i].roll) : 0;
    }
    CHECK(query->max_arcs == 0 || plan.arc_count <= query->max_arcs);
    CHECK(query->max_total_roll == 0 || roll <= query->max_total_roll + 1e-9);
    bevel_search_destroy(search);
    return plan.cost;
}

static void test_planning(bool has_cost, double allowed) {
    bevel_world *world = slalom(has_cost);
    bevel_query limited[3] = {ball_query(), ball_query(), ball_query()};
    const double free = cost_of(world, limited, BEVEL_PLANNER_AUTO);
    limited[0].max_arcs = 5;
    limited[1].min_arc_length = 12;
    limited[2].max_total_roll = has_cost ? 9 : 3.3;
    for (int i = 0; i < 3; i++) {
        const double cost = cost_of(world, &limited[i], BEVEL_PLANNER_AUTO);
        CHECK_THAT(cost < allowed * free, "%d: %g against %g", i, cost, free);
        if (!has_cost)
            cost_of(world, &limited[i], BEVEL_PLANNER_RCS_STAR + i);
    }
    bevel_world_release(world);
}

static void test_no_roll_and_direction(void) {
    bevel_world *world = finished(world_with_vessel());
    bevel_query query = short_query();
    query.uncertainty = (bevel_uncertainty){0};
    query.max_total_roll = DBL_MIN;
    CHECK(cost_of(world, &query, BEVEL_PLANNER_AUTO) < 41);
    query.max_total_roll = 0;
    query.max_arcs = 2;
    query.max_turn = 0.3;
    query.goal = (bevel_goal){{6, 0, 40}, 1, {0, 0, 1}, 0.05};
    CHECK(cost_of(world, &query, BEVEL_PLANNER_AUTO) < 41);
    bevel_world_release(world);
}

static void test_min_step(void) {
    enum { ROOM = 2000 };
    static bevel_arc steps[ROOM];
    bevel_world *world = slalom(true);
    const bevel_query query = ball_query();
    bevel_search *search = searched(world, &query, NULL, 40000);
    const bevel_result plan = result_of(search);
    size_t count = 0;
    double deviation = 0;
    const double shortest[] = {1e-9, 0.05, 0.3, 1};
    for (int s = 0; s < 4; s++) {
        const double allowed = fmax(shortest[s], 0.01);
        CHECK_OK(bevel_duty_cycle_min_step(world, &query, plan.arcs, plan.arc_count, allowed,
                                           shortest[s], steps, ROOM, &count, &deviation, &why));
        CHECK(verdict_on(world, &query, steps, count).valid && deviation <= allowed);
        rig r = {.gain = 1, .tip = query.start};
        for (size_t i = 0; i < count; i++) {
            CHECK(steps[i].length >= shortest[s]);
            CHECK(steps[i].curvature == 0 || fabs(steps[i].curvature - 0.02) < 1e-10);
            const int parts = (int)(steps[i].length / 2) + 1;
            for (int p = 0; p < parts && s > 0; p++)
                carry_out(&r, (bevel_arc){p ? 0 : steps[i].roll, steps[i].curvature,
                                          steps[i].length / parts});
        }
        for (int depth = 0; depth <= 80 && s > 0; depth++) {
            bevel_pose pose;
            CHECK_OK(bevel_pose_along(&plan.start, plan.arcs, plan.arc_count, depth, &pose, &why));
            CHECK(true_distance(&r, pose.position) <= deviation);
        }
    }
    CHECK_FAILS(bevel_duty_cycle_min_step(world, &query, plan.arcs, plan.arc_count, 1e-4, 1, steps,
                                          ROOM, &count, NULL, &why),
                LIMIT, "allow that deviation");
    CHECK_FAILS(bevel_duty_cycle_min_step(world, &query, plan.arcs, plan.arc_count, 1, 90, steps,
                                          ROOM, &count, NULL, &why),
                LIMIT, "no valid steps");
    CHECK_FAILS(bevel_duty_cycle_min_step(world, &query, plan.arcs, plan.arc_count, 1, -1, steps,
                                          ROOM, &count, NULL, &why),
                ARGUMENT, "min_step");
    bevel_search_destroy(search);
    bevel_world_release(world);
}

/* Any end within 5 mm would be valid, and the steps still end where the plan does. */
static void test_min_step_holds_the_end(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = ball_query();
    const bevel_arc arcs[3] = {{0, 0.0007, 20}, {2, 0.0193, 20}, {1, 0.001, 20}};
    bevel_pose planned, reached;
    CHECK_OK(bevel_pose_along(&query.start, arcs, 3, INFINITY, &planned, &why));
    memcpy(query.goal.position, planned.position, sizeof planned.position);
    query.goal.tolerance = 5;
    bevel_arc steps[200];
    size_t count = 0;
    CHECK_OK(
        bevel_duty_cycle_min_step(world, &query, arcs, 3, 2, 2, steps, 200, &count, NULL, &why));
    CHECK_OK(bevel_pose_along(&query.start, steps, count, INFINITY, &reached, &why));
    CHECK_NEAR(reached.position[2], planned.position[2], 0.05);
    bevel_world_release(world);
}

int main(void) {
    test_rules();
    test_planning(false, 1.002);
    test_planning(true, 1.15);
    test_no_roll_and_direction();
    test_min_step();
    test_min_step_holds_the_end();
    return 0;
}
