#include "tests/steering/rig.h"

static bevel_simulation simulated(bevel_controller *controller, bevel_simulation_options options) {
    bevel_simulation s = {.size = sizeof s};
    CHECK_OK(bevel_controller_simulate(controller, &options, &s, &why));
    CHECK_NEAR(s.hit.value + s.wide.value + s.stopped.value + s.harmed.value, 1, 1e-12);
    return s;
}

static bevel_simulation_options trials(uint64_t count, int open_loop) {
    bevel_simulation_options options;
    bevel_simulation_options_init(&options, sizeof options);
    options.trials = count;
    options.open_loop = open_loop;
    options.hand_off = 0;
    return options;
}

/* Open loop and straight, the error is the start's own: a chi variable with three degrees. */
static void test_known_distribution(void) {
    bevel_world *world = finished(new_world());
    bevel_query query = short_query();
    query.goal = (bevel_goal){.position = {0, 0, 10}, .tolerance = 1};
    query.uncertainty = (bevel_uncertainty){.start_position = 0.5};
    const bevel_result plan = {.size = sizeof plan,
                               .status = BEVEL_STATUS_SOLVED,
                               .arcs = &(bevel_arc){0, 0, 10},
                               .arc_count = 1};
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(world, &query, &plan, NULL, &controller, &why));
    bevel_simulation_options options = trials(20000, 1);
    options.hand_off = 1;
    const bevel_simulation s = simulated(controller, options);
    CHECK_NEAR(s.hit.value, 0.7385, 0.01);
    CHECK_NEAR(s.hit.high - s.hit.low, 2 * 1.96 * sqrt(0.7385 * 0.2615 / 20000), 3e-4);
    CHECK_NEAR(s.error_median, 0.5 * 1.5382, 0.01);
    CHECK_NEAR(s.error_90, 0.5 * 2.5003, 0.02);
    CHECK_NEAR(s.cost, 10, 1e-9);
    CHECK(s.hand_off_position == 0);
    /* With no other error, the hand-off may be off by the tolerance, or by that over the length. */
    options.trials = 1;
    options.noise = 0;
    const bevel_simulation exact = simulated(controller, options);
    CHECK(exact.hand_off_position >= 0.9 && exact.hand_off_position <= 1);
    CHECK(exact.hand_off_angle >= 0.09 && exact.hand_off_angle <= 0.1);
    bevel_controller_destroy(controller);
    bevel_world_release(world);
}

static void test_open_and_closed_loop(void) {
    bevel_world *world = finished(world_with_vessel());
    const bevel_query query = short_query();
    bevel_controller *controller = quick_controller(world, &query);
    const bevel_simulation blind = simulated(controller, trials(2000, 1));
    CHECK(blind.harmed.low > 0.3 && blind.contact_count == 1);
    CHECK(!strcmp(blind.contacts->obstacle, "vessel"));
    CHECK_NEAR((double)blind.contacts->count, 2000 * blind.harmed.value, 1e-9);

    bevel_simulation_options options = trials(60, 0);
    options.paths = 100;
    options.hand_off = 1;
    const bevel_simulation s = simulated(controller, options);
    CHECK(s.hit.value > 0.95 && s.error_90 < 1 && s.path_count == 60);
    CHECK(s.hand_off_position > 0.5 && s.hand_off_position < 2.5 && s.hand_off_angle > 0.03 &&
          s.hand_off_angle < 1);
    const double *end = s.paths[7].points + 3 * (s.paths[7].point_count - 1);
    CHECK(s.paths[7].ending == BEVEL_ENDING_HIT);
    CHECK(bv_distance(bv_vec_from(end), bv_vec_from(query.goal.position)) <= 1);

    options = trials(40, 0);
    options.noise = 8;
    const bevel_simulation wild = simulated(controller, options);
    CHECK(wild.stops[BEVEL_CAUSE_READING] >= 38 && wild.harmed.value == 0 && isnan(wild.cost));

    bevel_simulation out = {.size = sizeof out};
    options.trials = 0;
    CHECK_FAILS(bevel_controller_simulate(controller, &options, &out, &why), ARGUMENT, "trials");
    CHECK_FAILS(bevel_controller_simulate(NULL, NULL, &out, &why), ARGUMENT, "controller");
    CHECK_FAILS(bevel_controller_simulate(controller, NULL, NULL, &why), ARGUMENT, "simulation");
    bevel_controller_destroy(controller);
    bevel_world_release(world);
}

static bool is_solid(bv_vec p) {
    (void)p;
    return true;
}

/* The wall's farthest voxels that the needle meets are 2.8 mm from the start, so the clearing takes
 * them only if the needle does not go in too far back. The forecast is held against another
 * simulator. */
static void test_forecast_at_a_clearing(void) {
    bevel_world *world = new_world();
    bevel_volume wall = slab(0.4, 2.4, is_solid);
    wall.entry_clearing = 3;
    CHECK_OK(bevel_world_add_mask(world, &wall, &why));
    bevel_query query = short_query();
    query.goal = (bevel_goal){.position = {0, 0, 14}, .tolerance = 1};
    const bevel_result plan = {.size = sizeof plan,
                               .status = BEVEL_STATUS_SOLVED,
                               .arcs = &(bevel_arc){0, 0, 14},
                               .arc_count = 1};
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(finished(world), &query, &plan, NULL, &controller, &why));
    bevel_forecast forecast;
    CHECK_OK(bevel_controller_forecast(controller, &forecast, &why));
    CHECK(forecast.acceptable && forecast.hit.high < 0.9);
    CHECK(simulated(controller, trials(400, 1)).harmed.low > 0.08);
    double hits = 0, harms = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        rig r = new_rig(&query, seed, 1);
        bevel_controller_begin(controller);
        hits += steer(controller, &r, MOST_STEPS).action == BEVEL_ACTION_ARRIVED;
        bool harmed = false;
        for (int i = -5; i <= 5; i++)
            for (int j = -5; j <= 5; j++) {
                const double voxel[3] = {i / 2.0, j / 2.0, 2.4};
                harmed |= bv_distance(bv_vec_from(voxel), bv_vec_from(r.start.position)) >= 3 &&
                          true_distance(&r, voxel) < 1 + sqrt(3) / 4;
            }
        harms += harmed;
    }
    CHECK_NEAR(hits / 300, forecast.hit.value, 0.09);
    CHECK_THAT(harms <= 7, "%g", harms);
    bevel_controller_destroy(controller);
    bevel_world_release(world);
}

int main(void) {
    test_known_distribution();
    test_open_and_closed_loop();
    test_forecast_at_a_clearing();
    return 0;
}
