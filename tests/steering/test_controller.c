#include "tests/steering/rig.h"

static const double VESSEL[3] = {1.1, 0, 22}, KEEP = 2;

static void test_hits_and_learns(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    int hits = 0;
    double gain_error = 0, error = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        rig r = new_rig(&query, seed, 1);
        bevel_controller_begin(controller);
        const bevel_command last = steer(controller, &r, MOST_STEPS);
        CHECK(true_distance(&r, VESSEL) >= KEEP);
        hits += last.action == BEVEL_ACTION_ARRIVED && tip_error(&r, query.goal.position) <= 1;
        gain_error += fabs(last.gain - r.gain) / 60;
        error += tip_error(&r, last.pose.position) / 60;
        CHECK(step(controller, &r.tip).action == last.action);
    }
    CHECK_THAT(hits >= 59, "%d", hits);
    /* Unaided they would be 0.064 and 0.4 mm. */
    CHECK_THAT(gain_error < 0.04 && error < 0.17, "%g, %g mm", gain_error, error);
    bevel_controller_destroy(controller);
}

static void test_notices_more_noise(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    double noise = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        rig r = new_rig(&query, seed, 1.5);
        bevel_controller_begin(controller);
        noise += steer(controller, &r, MOST_STEPS).noise / 20;
        CHECK(true_distance(&r, VESSEL) >= KEEP);
    }
    CHECK_NEAR(noise, 1.5, 0.1);
    bevel_controller_destroy(controller);
}

static void test_bad_readings(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    rig r = new_rig(&query, 1, 1);
    steer(controller, &r, 3);
    bevel_pose bad[5] = {r.tip, r.tip, r.tip, r.tip, {{0, 0, 0}, {0, 0, 0, 0}}};
    bad[0].position[0] = NAN;
    bad[1].position[1] += 4;
    bad[2].quaternion_wxyz[2] = INFINITY;
    CHECK_OK(bevel_pose_along(&r.tip, &(bevel_arc){BV_PI, 0, 1e-9}, 1, 1, &bad[3], &why));
    for (int i = 0; i < 50; i++)
        CHECK(step(controller, &bad[i % 5]).cause == BEVEL_CAUSE_READING);
    CHECK(step(controller, NULL).cause == BEVEL_CAUSE_READING);
    CHECK(steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED);
    CHECK(tip_error(&r, query.goal.position) <= 1);
    bevel_controller_destroy(controller);
}

/* A tracker that has lost the tip repeats itself, and after a short step that is not far off. */
static void test_frozen_tracker(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    rig r = new_rig(&query, 1, 1);
    for (;;) {
        const bevel_pose reading = reading_of(&r);
        const bevel_command command = step(controller, &reading);
        if (command.action != BEVEL_ACTION_INSERT)
            break;
        carry_out(&r, command.arc);
        CHECK(step(controller, &reading).cause == BEVEL_CAUSE_READING);
    }
    CHECK(tip_error(&r, query.goal.position) <= 1);
    bevel_controller_destroy(controller);
}

/* The reading says that the rule is broken already, and the filter knows better. */
static void test_reading_within_the_margin(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    rig r = new_rig(&query, 1, 0);
    while (r.tip.position[2] < 21)
        steer(controller, &r, 1);
    bevel_pose reading = r.tip;
    const bv_vec away = bv_unit(bv_sub(bv_vec_from(r.tip.position), bv_vec_from(VESSEL)));
    bv_vec_store(bv_add_scaled(bv_vec_from(VESSEL), away, KEEP - 0.02), reading.position);
    const bevel_command command = step(controller, &reading);
    CHECK(command.action == BEVEL_ACTION_INSERT);
    carry_out(&r, command.arc);
    CHECK(steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED);
    bevel_controller_destroy(controller);
}

static bevel_command steer_to(bevel_world *world, rig *r, int first_steps, const double goal[3]) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    *r = new_rig(&query, 2, 1);
    steer(controller, r, first_steps);
    for (int i = 0; i < 2; i++)
        CHECK_OK(bevel_controller_move_goal(controller, goal, &why));
    const bevel_command last = steer(controller, r, MOST_STEPS);
    CHECK(true_distance(r, VESSEL) >= KEEP && r->length <= query.max_length);
    CHECK(last.risk <= 0.0101); /* max_harm, and not the forecast's budget */
    bevel_controller_destroy(controller);
    return last;
}

static void test_moving_goal(bevel_world *world) {
    rig r;
    const double reachable[][3] = {{7, 2, 46}, {4, 0, 31}, {-8, 0, 38}, {0, 0, 90}};
    for (int i = 0; i < 4; i++) {
        CHECK(steer_to(world, &r, 1, reachable[i]).action == BEVEL_ACTION_ARRIVED);
        CHECK(tip_error(&r, reachable[i]) <= 1);
    }
    /* After it has arrived. */
    CHECK(steer_to(world, &r, MOST_STEPS, (double[]){8, 0, 52}).action == BEVEL_ACTION_ARRIVED);
    CHECK(tip_error(&r, (double[]){8, 0, 52}) <= 1);

    /* 10 mm from the end the needle can turn aside by 1 mm, so it comes to about 5 mm. */
    const double aside[3] = {6, 6, 40};
    CHECK(steer_to(world, &r, 15, aside).cause == BEVEL_CAUSE_OUT_OF_REACH);
    CHECK(tip_error(&r, aside) < 5.5);
    CHECK(steer_to(world, &r, 15, (double[]){0, 0, 5}).cause == BEVEL_CAUSE_OUT_OF_REACH);
    CHECK(steer_to(world, &r, 1, (double[]){10, 0, 120}).cause == BEVEL_CAUSE_LENGTH);
    CHECK(steer_to(world, &r, 1, VESSEL).action == BEVEL_ACTION_UNSAFE);
    CHECK(tip_error(&r, VESSEL) < 3.5);
}

static void test_swaying_goal(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    int hits = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        rig r = new_rig(&query, seed, 1);
        bevel_controller_begin(controller);
        double goal[3] = {6, 0, 40};
        do {
            goal[0] = 6 + 0.8 * sin(r.length / 6 + (double)seed);
            CHECK_OK(bevel_controller_move_goal(controller, goal, &why));
        } while (steer(controller, &r, 1).action == BEVEL_ACTION_INSERT);
        hits += tip_error(&r, goal) <= 1;
        CHECK(true_distance(&r, VESSEL) >= KEEP);
    }
    CHECK_THAT(hits >= 18, "%d", hits);
    bevel_controller_destroy(controller);
}

/* The hardest turn toward the goal runs into a second vessel. A path that passes outside that comes
 * to about 10 mm. */
static void test_nearest_safe_approach(void) {
    const double second[3] = {0, 5, 20}, goal[3] = {0, 24, 38};
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_sphere(world, "second", second, 1.5, &why));
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(finished(world), &query);
    for (uint64_t seed = 0; seed < 3; seed++) {
        rig r = new_rig(&query, seed, 1);
        bevel_controller_begin(controller);
        bevel_command last;
        do {
            const double trembling[3] = {goal[0] + 0.1 * (r.steps % 2), goal[1], goal[2]};
            CHECK_OK(bevel_controller_move_goal(controller, trembling, &why));
            last = steer(controller, &r, 1);
        } while (last.action == BEVEL_ACTION_INSERT);
        CHECK(last.cause == BEVEL_CAUSE_OUT_OF_REACH && true_distance(&r, second) >= 2.5);
        CHECK_THAT(tip_error(&r, goal) < 12, "%g", tip_error(&r, goal));
    }
    bevel_controller_destroy(controller);
    bevel_world_release(world);
}

/* The tracker's x is the world's y, and its origin is elsewhere. */
static void test_registration(bevel_world *world) {
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    bevel_query seen = query;
    seen.start = (bevel_pose){{-20, 10, -30}, {1, 0, 0, -1}};
    rig r = new_rig(&seen, 3, 1);
    CHECK(steer(controller, &r, 1).cause == BEVEL_CAUSE_READING);
    CHECK_OK(
        bevel_controller_register(controller, &(bevel_pose){{10, 20, 30}, {1, 0, 0, 1}}, &why));
    CHECK(steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED);
    CHECK(tip_error(&r, (double[]){-20, 4, 10}) <= 1);
    bevel_controller_destroy(controller);
}

static void test_direction_and_turn(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = short_query();
    query.goal = (bevel_goal){{4, 0, 40}, 1, {0, 0, 1}, 0.06};
    query.max_turn = 0.2;
    bevel_controller *controller = quick_controller(world, &query);
    for (uint64_t seed = 0; seed < 10; seed++) {
        rig r = new_rig(&query, seed, 1);
        bevel_controller_begin(controller);
        CHECK(steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED);
        double direction[3];
        CHECK_OK(bevel_pose_direction(&r.tip, direction, &why));
        CHECK(acos(direction[2]) <= 0.06 && tip_error(&r, query.goal.position) <= 1);
        for (int i = 0; i < r.steps; i++)
            CHECK(acos(r.curves[i].start.tangent.z) <= 0.2);
    }
    bevel_controller_destroy(controller);
    bevel_world_release(world);
}

static int fails_late(void *user, const double *points, size_t count, double *distances) {
    for (size_t i = 0; i < count; i++)
        distances[i] = 20 - points[3 * i];
    return *(const int *)user;
}

static int is_free(void *user, const bevel_pose *poses, size_t count, uint8_t *answers) {
    (void)user;
    (void)poses;
    memset(answers, 1, count);
    return 0;
}

static void test_callbacks(void) {
    int fails = 0;
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.distance = fails_late;
    obstacle.user = &fails;
    bevel_world *world = new_world(), *blind = new_world();
    CHECK_OK(bevel_world_add_obstacle(world, &obstacle, &why));
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(finished(world), &query);
    fails = 1;
    bevel_command command = {.size = sizeof command, .action = BEVEL_ACTION_INSERT};
    CHECK_FAILS(bevel_controller_step(controller, &query.start, &command, &why), CALLBACK, "");
    CHECK(command.action == BEVEL_ACTION_UNSAFE);
    bevel_controller_destroy(controller);

    obstacle.distance = NULL;
    obstacle.is_free = is_free;
    CHECK_OK(bevel_world_add_obstacle(blind, &obstacle, &why));
    bevel_search *search = NULL;
    CHECK_FAILS(bevel_search_create(finished(blind), &query, NULL, &search, &why), ARGUMENT,
                "yes or no");
    bevel_world_release(world);
    bevel_world_release(blind);
}

static void test_arguments(bevel_world *world) {
    bevel_query query = short_query();
    bevel_controller *c = NULL;
    bevel_result plan = {.size = sizeof plan, .arcs = &(bevel_arc){0, 0, 40}, .arc_count = 1};
    CHECK_FAILS(bevel_controller_create(world, &query, &plan, NULL, NULL, &why), ARGUMENT,
                "controller");
    CHECK_FAILS(bevel_controller_create(NULL, &query, &plan, NULL, &c, &why), ARGUMENT, "world");
    CHECK_FAILS(bevel_controller_create(world, &query, NULL, NULL, &c, &why), ARGUMENT, "plan");
    CHECK_FAILS(bevel_controller_create(world, &query, &plan, NULL, &c, &why), ARGUMENT,
                "not solved");
    plan.status = BEVEL_STATUS_SOLVED;
    CHECK_FAILS(bevel_controller_create(world, &query, &plan, NULL, &c, &why), ARGUMENT, "vessel");
    plan.start_index = 1;
    CHECK_FAILS(bevel_controller_create(world, &query, &plan, NULL, &c, &why), ARGUMENT, "");
    bevel_options options = default_options();
    options.max_harm = 0;
    CHECK_FAILS(bevel_controller_create(world, &query, &plan, &options, &c, &why), ARGUMENT,
                "max_harm");
    double *deviations = &query.uncertainty.start_position;
    for (int i = 0; i < 6; i++) {
        query = short_query();
        deviations[i] = NAN;
        CHECK_FAILS(bevel_controller_create(world, &query, &plan, NULL, &c, &why), ARGUMENT,
                    "uncertainty.");
    }
    query = short_query();
    c = quick_controller(world, &query);
    bevel_command command = {.size = sizeof command};
    CHECK_FAILS(bevel_controller_step(NULL, &query.start, &command, &why), ARGUMENT, "controller");
    CHECK_FAILS(bevel_controller_step(c, &query.start, NULL, &why), ARGUMENT, "command");
    CHECK_FAILS(bevel_controller_move_goal(c, (double[]){NAN, 0, 0}, &why), ARGUMENT, "position");
    CHECK_FAILS(bevel_controller_move_goal(NULL, VESSEL, &why), ARGUMENT, "controller");
    CHECK_FAILS(bevel_controller_register(c, NULL, &why), ARGUMENT, "tracker");
    CHECK_FAILS(bevel_controller_register(NULL, &query.start, &why), ARGUMENT, "controller");
    CHECK_FAILS(bevel_controller_forecast(c, NULL, &why), ARGUMENT, "forecast");
    CHECK_FAILS(bevel_controller_forecast(NULL, NULL, &why), ARGUMENT, "controller");
    bevel_controller_begin(NULL);
    bevel_controller_destroy(NULL);
    bevel_controller_destroy(c);
    CHECK(!strcmp(bevel_action_name(BEVEL_ACTION_ARRIVED), "arrived") && !bevel_action_name(3));
    CHECK(!strcmp(bevel_cause_name(BEVEL_CAUSE_LENGTH), "length") && !bevel_cause_name(6));
    CHECK(!strcmp(bevel_ending_name(BEVEL_ENDING_HARMED), "harmed") && !bevel_ending_name(4));
}

int main(void) {
    bevel_world *world = finished(world_with_vessel());
    test_hits_and_learns(world);
    test_notices_more_noise(world);
    test_bad_readings(world);
    test_frozen_tracker(world);
    test_reading_within_the_margin(world);
    test_moving_goal(world);
    test_swaying_goal(world);
    test_nearest_safe_approach();
    test_registration(world);
    test_direction_and_turn();
    test_callbacks();
    test_arguments(world);
    bevel_world_release(world);
    return 0;
}
