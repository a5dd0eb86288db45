/* Maps of reach whose answers are known, and what their calls refuse. */
#include "tests/support/wall.h"

#include <stdbool.h>

static bevel_reach *create(bevel_world *world, const bevel_query *query, double spacing,
                           const bevel_options *options) {
    const bevel_reach_options grid = {.size = sizeof grid, .spacing = spacing};
    bevel_reach *reach = NULL;
    CHECK_OK(bevel_reach_create(world, query, &grid, options, &reach, &why));
    return reach;
}

static bevel_reach_map run(bevel_reach *reach, uint64_t nodes) {
    bevel_reach_map map = {.size = sizeof map};
    CHECK_OK(bevel_reach_run(reach, INFINITY, nodes, &why));
    CHECK_OK(bevel_reach_get(reach, &map, &why));
    return map;
}

static int label_at(const bevel_reach_map *map, double x, double y, double z) {
    const double point[3] = {x, y, z};
    size_t voxel = 0;
    for (int a = 3; a-- > 0;)
        voxel = voxel * map->shape[a] +
                (size_t)lround((point[a] - map->affine[a][3]) / map->affine[a][a]);
    return map->labels[voxel];
}

/* The public check passes every plan, with its voxel's centre as the goal. */
static void check_plans(bevel_world *world, bevel_query query, const bevel_reach *reach,
                        const bevel_reach_map *map) {
    uint64_t plans = 0;
    for (size_t v = 0; v < map->shape[0] * map->shape[1] * map->shape[2]; v++) {
        if (map->labels[v] != BEVEL_REACH_REACHABLE)
            continue;
        const size_t voxel[3] = {v % map->shape[0], v / map->shape[0] % map->shape[1],
                                 v / map->shape[0] / map->shape[1]};
        for (int a = 0; a < 3; a++)
            query.goal.position[a] = map->affine[a][a] * (double)voxel[a] + map->affine[a][3];
        bevel_arc arcs[200];
        size_t count = 0;
        bevel_verdict verdict = {.size = sizeof verdict};
        CHECK_OK(bevel_reach_plan(reach, voxel, arcs, 200, &count, &why));
        CHECK_OK(bevel_check(world, &query, arcs, count, &verdict, &why));
        CHECK_THAT(verdict.valid, "%s", verdict.reason);
        if (count > 1)
            CHECK_FAILS(bevel_reach_plan(reach, voxel, arcs, 1, &count, &why), LIMIT, "capacity");
        plans++;
    }
    CHECK(plans == map->reachable && plans > 0);
}

/* The hole leaves the centre line 1.1 mm each way, or with the wall's margin none. */
static void walls(void) {
    const bevel_query query = wall_query();
    for (int margin = 0; margin <= 2; margin += 2) {
        bevel_world *world = finished(with_wall(new_world(), "wall", 3, margin));
        bevel_reach *reach = create(world, &query, 2, NULL);
        const bevel_reach_map map = run(reach, 1100000);
        CHECK(label_at(&map, 2, 0, 14) == BEVEL_REACH_REACHABLE);
        CHECK(label_at(&map, 0, 0, 38) ==
              (margin ? BEVEL_REACH_UNREACHABLE : BEVEL_REACH_REACHABLE));
        /* In the needle's range and in free space, but in the wall's shadow. */
        CHECK(label_at(&map, 6, 0, 24) == BEVEL_REACH_UNREACHABLE);
        CHECK(label_at(&map, 6, 0, 10) == BEVEL_REACH_UNREACHABLE && map.tolerance == 1);
        CHECK(margin == 0 || (map.undecided == 0 && map.stopped == BEVEL_STOP_GAP));
        check_plans(world, query, reach, &map);
        bevel_reach_destroy(reach);
        bevel_world_release(world);
    }
}

static int bends_toward_x(void *user, const bevel_pose *start, const bevel_arc *arcs, size_t count,
                          int *accepted) {
    bevel_pose end;
    CHECK_OK(bevel_pose_along(start, arcs, count, INFINITY, &end, &why));
    *accepted = end.position[0] > 0;
    return *(const int *)user;
}

static void limits_and_filters(bevel_world *world) {
    bevel_query query = wall_query();
    query.max_arcs = 2;
    query.min_arc_length = 5;
    query.max_total_roll = 1;
    int fails = 0;
    query.plan_filter = bends_toward_x;
    query.plan_filter_user = &fails;
    bevel_reach *reach = create(world, &query, 4, NULL);
    const bevel_reach_map map = run(reach, 20000);
    CHECK(label_at(&map, 4, 0, 36) == BEVEL_REACH_REACHABLE);
    CHECK(label_at(&map, -4, 0, 36) == BEVEL_REACH_UNDECIDED);
    check_plans(world, query, reach, &map);
    bevel_reach_destroy(reach);
    fails = 1;
    reach = create(world, &query, 4, NULL);
    CHECK_FAILS(bevel_reach_run(reach, INFINITY, 20000, &why), CALLBACK, "filter");
    bevel_reach_destroy(reach);
}

static void regions(bevel_world *world) {
    const bevel_volume plane = wall_volume("plane", 0, 0), ring = wall_volume("ring", 100, 0);
    bevel_goal_def goal;
    bevel_goal_def_init(&goal, sizeof goal);
    bevel_mask *empty = NULL;
    CHECK_OK(bevel_mask_create(&ring, &empty, &why));
    wall_volume("plane", 0, 0);
    CHECK_OK(bevel_mask_create(&plane, &goal.mask, &why));
    bevel_query query = wall_query();
    query.goal_defs = &goal;
    query.goal_def_count = 1;
    bevel_reach_options grid = {.size = sizeof grid, .spacing = 2, .within = goal.mask};
    bevel_reach *reach = NULL;
    CHECK_OK(bevel_reach_create(world, &query, &grid, NULL, &reach, &why));
    const bevel_reach_map map = run(reach, 50000);
    /* At z = 20 the centres within 5.2 mm of the axis are within 1 mm of the needle's range. */
    CHECK(map.reachable == 21 && map.unreachable == 21 * 21 - 21 && map.tolerance == 1);
    CHECK(label_at(&map, 0, 0, 22) == BEVEL_REACH_UNASKED);
    bevel_reach_destroy(reach);
    grid.within = empty;
    CHECK_FAILS(bevel_reach_create(world, &query, &grid, NULL, &reach, &why), ARGUMENT, "in ring");

    bevel_start_def start;
    bevel_start_def_init(&start, sizeof start);
    start.surface = goal.mask;
    query.start_defs = &start;
    query.start_def_count = 1;
    CHECK_FAILS(bevel_reach_create(world, &query, NULL, NULL, &reach, &why), ARGUMENT, "surface");
    bevel_mask_release(goal.mask);
    bevel_mask_release(empty);
}

static void blocked_start(void) {
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_sphere(world, "rib", (double[]){0, 0, 0}, 1, &why));
    const bevel_query query = wall_query();
    bevel_reach *reach = create(finished(world), &query, 4, NULL);
    const bevel_reach_map map = run(reach, 1);
    CHECK(map.reachable + map.undecided == 0);
    CHECK_CONTAINS(map.reason, "rib");
    bevel_reach_destroy(reach);
    bevel_world_release(world);
}

static int run_again(void *reach) {
    CHECK_FAILS(bevel_reach_run(*(bevel_reach **)reach, 1, 0, &why), STATE, "running");
    return 1;
}

static void stops(bevel_world *world) {
    const bevel_query query = wall_query();
    bevel_reach *reach = create(world, &query, 2, NULL);
    bevel_reach_cancel(reach);
    CHECK(run(reach, 0).stopped == BEVEL_STOP_CANCELLED);
    CHECK(run(reach, 1).stopped == BEVEL_STOP_NODES);
    bevel_reach_destroy(reach);
    bevel_options options = default_options();
    options.poll = run_again;
    options.user = &reach;
    reach = create(world, &query, 2, &options);
    CHECK(run(reach, 0).stopped == BEVEL_STOP_CANCELLED);
    bevel_reach_destroy(reach);
    options = default_options();
    options.memory_limit = 600000;
    reach = create(world, &query, 4, &options);
    CHECK(run(reach, 0).stopped == BEVEL_STOP_MEMORY);
    bevel_reach_destroy(reach);
}

static void refusals(bevel_world *world) {
    bevel_query query = wall_query();
    bevel_reach_options grid;
    bevel_reach_options_init(&grid, sizeof grid);
    bevel_reach *reach = NULL;
    CHECK_FAILS(bevel_reach_create(world, &query, NULL, NULL, NULL, &why), ARGUMENT,
                "reach is NULL");
    CHECK_FAILS(bevel_reach_create(NULL, &query, NULL, NULL, &reach, &why), ARGUMENT, "world");
    CHECK_FAILS(bevel_reach_create(world, NULL, NULL, NULL, &reach, &why), ARGUMENT, "query");
    CHECK_FAILS(bevel_reach_create(world, &query, NULL, &(bevel_options){0}, &reach, &why),
                ARGUMENT, "options.size");
    CHECK_FAILS(bevel_reach_create(world, &query, &(bevel_reach_options){0}, NULL, &reach, &why),
                ARGUMENT, "reach_options.size");
    grid.spacing = NAN;
    CHECK_FAILS(bevel_reach_create(world, &query, &grid, NULL, &reach, &why), ARGUMENT, "spacing");
    grid.spacing = 0.05;
    CHECK_FAILS(bevel_reach_create(world, &query, &grid, NULL, &reach, &why), LIMIT, "spacing");
    grid.tolerance = -1;
    CHECK_FAILS(bevel_reach_create(world, &query, &grid, NULL, &reach, &why), ARGUMENT,
                "tolerance");
    reach = create(world, &query, 8, NULL);
    size_t count;
    CHECK_FAILS(bevel_reach_plan(reach, (size_t[]){0, 0, 0}, NULL, 0, &count, &why), STATE,
                "unreachable");
    CHECK_FAILS(bevel_reach_plan(reach, (size_t[]){0, 99, 0}, NULL, 0, &count, &why), ARGUMENT,
                "99");
    CHECK_FAILS(bevel_reach_plan(reach, (size_t[]){0, 0, 0}, NULL, 1, &count, &why), ARGUMENT,
                "arcs");
    CHECK_FAILS(bevel_reach_plan(reach, NULL, NULL, 0, &count, &why), ARGUMENT, "voxel");
    CHECK_FAILS(bevel_reach_plan(NULL, NULL, NULL, 0, &count, &why), ARGUMENT, "reach");
    CHECK_FAILS(bevel_reach_run(reach, -1, 0, &why), ARGUMENT, "seconds");
    CHECK_FAILS(bevel_reach_run(NULL, 1, 0, &why), ARGUMENT, "reach");
    CHECK_FAILS(bevel_reach_get(NULL, NULL, &why), ARGUMENT, "reach");
    bevel_reach_destroy(reach);
    query.more_starts = &query.start;
    query.more_start_count = 1;
    CHECK_FAILS(bevel_reach_create(world, &query, NULL, NULL, &reach, &why), ARGUMENT, "several");
    bevel_reach_cancel(NULL);
    CHECK(!reach && !bevel_reach_label_name((bevel_reach_label)4));
}

int main(void) {
    walls();
    blocked_start();
    bevel_world *world = finished(new_world());
    limits_and_filters(world);
    regions(world);
    stops(world);
    refusals(world);
    bevel_world_release(world);
    return 0;
}
