/* Maps of reach and relaxations, with each request refused in turn. */
#include "tests/faults/failing.h"
#include "tests/support/wall.h"

#define THEN(call) (error = error ? error : (call))

/* No plan is short enough for two of the voxels, which no proof sees, so every stage is reached. */
static bevel_error reach(void *world, bevel_message *why) {
    bevel_query query = wall_query();
    query.max_length = 12;
    query.min_arc_length = 11;
    const bevel_reach_options grid = {.size = sizeof grid, .spacing = 4};
    bevel_options options = default_options();
    options.threads = 2;
    bevel_reach *made = NULL;
    bevel_reach_map map = {.size = sizeof map};
    bevel_error error = bevel_reach_create(world, &query, &grid, &options, &made, why);
    THEN(bevel_reach_run(made, INFINITY, 12000, why));
    THEN(bevel_reach_get(made, &map, why));
    CHECK(error || (map.reachable >= 2 && map.undecided == 2));
    bevel_reach_destroy(made);
    return error;
}

/* The start is within the margins of both walls, which share a table. */
static bevel_error relax(void *world, bevel_message *why) {
    bevel_query query = wall_query();
    query.start.position[2] = 20;
    const bevel_relax_options wanted = {sizeof wanted, 0.5, 3 << BEVEL_QUANTITY_OBSTACLE_MARGIN};
    bevel_relax *made = NULL;
    bevel_relaxation found = {.size = sizeof found};
    bevel_error error = bevel_relax_create(world, &query, &wanted, NULL, &made, why);
    THEN(bevel_relax_run(made, INFINITY, 20000, why));
    THEN(bevel_relax_get(made, 0, &found, why));
    CHECK(error || found.outcome == BEVEL_RELAX_CLOSED);
    bevel_relax_destroy(made);
    return error;
}

int main(void) {
    bevel_world *world = new_world();
    CHECK(fail_each_request("reach", reach, finished(world)).allocations > 30);
    bevel_world_release(world);
    world = finished(with_wall(with_wall(new_world(), "narrow", 3, 2), "wide", 6, 2));
    CHECK(fail_each_request("relax", relax, world).allocations > 30);
    bevel_world_release(world);
    return 0;
}
