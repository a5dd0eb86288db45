/* Planning under uncertainty, steering and simulating, with each request refused in turn. */
#include "tests/faults/failing.h"
#include "tests/support/ball.h"

#define THEN(call) (error = error ? error : (call))

static bevel_query near_query(void) {
    bevel_query query = ball_query();
    query.goal = (bevel_goal){.position = {0.5, 0, 12}, .tolerance = 1};
    return query;
}

static bevel_error plan(void *world, bevel_message *why) {
    bevel_query query = near_query();
    query.uncertainty.tracker_position = 0.1;
    query.max_arcs = 1;
    bevel_options options = default_options();
    options.gap = 0.5;
    bevel_search *search = NULL;
    bevel_error error = bevel_search_create(world, &query, &options, &search, why);
    THEN(bevel_search_run(search, INFINITY, 3000, why));
    CHECK(error || result_of(search).forecast.trials > 0);
    bevel_search_destroy(search);
    return error;
}

static bevel_error steer(void *world, bevel_message *why) {
    const bevel_query query = near_query();
    const bevel_arc arc = {0, 0.0002, 12};
    const bevel_result given = {
        .size = sizeof given,
        .status = BEVEL_STATUS_SOLVED,
        .arcs = &arc,
        .arc_count = 1,
        .forecast = {.trials = 1, .acceptable = 1, .max_harm = 0.01, .step = 2}};
    bevel_options options = default_options();
    options.threads = 2;
    const bevel_simulation_options how = {.size = sizeof how, .trials = 4, .paths = 2};
    bevel_simulation simulation = {.size = sizeof simulation};
    bevel_controller *controller = NULL;
    bevel_error error = bevel_controller_create(world, &query, &given, &options, &controller, why);
    THEN(bevel_controller_simulate(controller, &how, &simulation, why));
    CHECK(error || simulation.hit.value == 1);
    THEN(bevel_controller_move_goal(controller, (double[]){0, 0, 40}, why));
    THEN(bevel_controller_move_goal(controller, (double[]){0, 20, 12}, why));
    bevel_controller_destroy(controller);
    bevel_arc steps[50];
    size_t count = 0;
    THEN(bevel_duty_cycle_min_step(world, &query, &arc, 1, 1, 1, steps, 50, &count, NULL, why));
    return error;
}

int main(void) {
    bevel_world *world = ball_world();
    CHECK(fail_each_request("planning", plan, world).allocations > 20);
    CHECK(fail_each_request("steering", steer, world).threads == 1);
    bevel_world_release(world);
    return 0;
}
