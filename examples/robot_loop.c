/* Drives a needle past a vessel in closed loop. To use a real robot, replace read_tracker and
 * carry_out: here they stand in for a needle that starts off to one side and bends 12% too little.
 */
#include <bevel/bevel.h>
#include <math.h>
#include <stdio.h>

typedef struct robot {
    bevel_pose tip;
} robot;

static bevel_pose read_tracker(const robot *r) {
    return r->tip;
}

static void carry_out(robot *r, bevel_arc arc) {
    arc.curvature *= 0.88;
    bevel_pose_along(&r->tip, &arc, 1, INFINITY, &r->tip, NULL);
}

static bevel_error drive(bevel_controller *controller, bevel_command *command, bevel_message *why) {
    robot r = {{{0.2, -0.1, 0}, {1, 0, 0, 0}}};
    for (;;) {
        const bevel_pose reading = read_tracker(&r);
        const bevel_error error = bevel_controller_step(controller, &reading, command, why);
        if (error || command->action != BEVEL_ACTION_INSERT)
            return error;
        carry_out(&r, command->arc);
    }
}

static bevel_error plan(bevel_world *world, bevel_controller **controller, bevel_message *why) {
    const double degree = 3.14159265358979 / 180;
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal = (bevel_goal){.position = {10, 0, 80}, .tolerance = 1};
    query.uncertainty = (bevel_uncertainty){0.2, degree, 0.08, 0.1 * degree, 0.25, 0.5 * degree};

    bevel_search *search = NULL;
    bevel_result result = {.size = sizeof result};
    bevel_error error = bevel_search_create(world, &query, NULL, &search, why);
    if (!error)
        error = bevel_search_run(search, INFINITY, 200000, why);
    if (!error)
        error = bevel_search_result(search, &result, why);
    if (!error)
        error = bevel_controller_create(world, &query, &result, NULL, controller, why);
    if (!error)
        printf("Forecast: a hit in %.0f to %.0f%% of insertions.\n", 100 * result.forecast.hit.low,
               100 * result.forecast.hit.high);
    bevel_search_destroy(search);
    return error;
}

int main(void) {
    bevel_world *world = NULL;
    bevel_controller *controller = NULL;
    bevel_command last = {.size = sizeof last};
    bevel_message why;
    if (bevel_world_create(NULL, &world, &why) ||
        bevel_world_add_sphere(world, "vessel", (double[]){3, 0, 40}, 3, &why) ||
        bevel_world_finish(world, &why) || plan(world, &controller, &why) ||
        drive(controller, &last, &why))
        fprintf(stderr, "%s\n", why.text);
    else
        printf("Stopped as %s. The needle bends %.2f times as much as it is told to.\n",
               bevel_action_name(last.action), last.gain);
    bevel_controller_destroy(controller);
    bevel_world_release(world);
    return last.action == BEVEL_ACTION_ARRIVED ? 0 : 1;
}
