/* The two trees meet, and their joined route is nearly a plan. */
#include "capi/core/convert.h"
#include "planner/task/goal.h"
#include "planner/tree/bidirectional.h"
#include "tests/support/ball.h"
#include "tests/support/plans.h"

/* A pipe along x, of four boxes, whose mouth is to the side of the start. */
static bevel_world *world_with_pipe(void) {
    bevel_world *world = new_world();
    for (int side = 0; side < 4; side++) {
        bevel_pose centre = {{70, 0, 60}, {1, 0, 0, 0}};
        centre.position[1 + side / 2] += side % 2 ? 4.5 : -4.5;
        double half_extents[3] = {25, 7, 7};
        half_extents[1 + side / 2] = 2.5;
        CHECK_OK(bevel_world_add_box(world, NULL, &centre, half_extents, &why));
    }
    return finished(world);
}

static bv_frame end_of(const bv_task *task, const bv_path *route) {
    bv_frame frame = task->start;
    for (int i = 0; i < route->count; i++) {
        const bv_curve curve = bv_link_follow(&route->links[i], &frame, NULL);
        CHECK(curve.curvature <= 1.3 * task->curvature);
    }
    CHECK(bv_path_length(route) <= task->length);
    return frame;
}

/* Every route ends in the goal, though it may bend a little too tightly. */
static void meets_in_a_pipe(bool directed) {
    bevel_world *world = world_with_pipe();
    bv_query query = plain_query((bv_vec){85, 0, 60});
    query.min_radius = 25;
    query.max_length = 150;
    query.max_turn = 2;
    query.goal.directed = directed;
    query.goal.direction = (bv_vec){1, 0, 0};
    query.goal.direction_tolerance = 0.05;
    const bv_settings settings = bv_default_settings();
    bv_run run;
    CHECK(bv_run_init(&run, bv_world_of(world), &query, &settings, NULL, NULL) == BV_OK);
    bv_run_allow(&run, INFINITY, 100000);
    bv_bidirectional *search;
    CHECK(bv_bidirectional_create(&run, &search) == BV_OK);
    int arrivals = 0;
    while (arrivals < 3 && bv_run_spend(&run, 0)) {
        bv_path route;
        CHECK(bv_bidirectional_advance(search, &run, &route) == BV_OK);
        if (route.count == 0)
            continue;
        const bv_frame end = end_of(&run.task, &route);
        CHECK(bv_goal_reached(&run.task, &end));
        arrivals++;
    }
    CHECK_THAT(arrivals == 3, "%d routes arrive", arrivals);
    bv_bidirectional_destroy(search);
    bv_run_destroy(&run);
    bevel_world_release(world);
}

int main(void) {
    meets_in_a_pipe(false);
    meets_in_a_pipe(true);
    return 0;
}
