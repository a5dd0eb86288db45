/* What a probe says of its goal. */
#include "tests/support/calls.h"

static void test_a_ball_is_its_own_inner_and_outer_ball(bevel_world *world) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal = (bevel_goal){{0, 0, 70}, 2, {0, 0, 3}, 0.1};
    bevel_probe *probe = NULL;
    bevel_goal inner, outer;
    double distance = 0;
    CHECK_OK(bevel_probe_create(world, &query, &probe, &why));
    CHECK_OK(bevel_probe_goal(probe, (double[]){0, 0, 69.5}, &distance, &inner, &outer, &why));
    CHECK(distance == -1.5 && inner.tolerance == 2 && outer.position[2] == 70);
    CHECK(inner.direction[2] == 1 && outer.direction_tolerance == 0.1);
    CHECK_OK(bevel_probe_goal(probe, query.start.position, NULL, NULL, NULL, &why));
    CHECK_FAILS(bevel_probe_goal(probe, NULL, NULL, NULL, NULL, &why), ARGUMENT, "point");
    CHECK_FAILS(bevel_probe_goal(NULL, NULL, NULL, NULL, NULL, &why), ARGUMENT, "probe");
    bevel_probe_destroy(probe);
}

/* A bar of 4 by 4 by 20 voxels, each a millimetre wide, from the origin. */
static void test_a_mask_lies_between_its_balls(bevel_world *world) {
    uint8_t voxels[4 * 4 * 20];
    memset(voxels, 1, sizeof voxels);
    const bevel_volume volume = {
        sizeof volume,       "bar",      voxels,
        .shape = {4, 4, 20}, .slope = 1, .affine = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    bevel_goal_def goal;
    bevel_goal_def_init(&goal, sizeof goal);
    CHECK_OK(bevel_mask_create(&volume, &goal.mask, &why));
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal_defs = &goal;
    query.goal_def_count = 1;
    bevel_probe *probe = NULL;
    bevel_goal inner, outer;
    double distance = 0;
    CHECK_OK(bevel_probe_create(world, &query, &probe, &why));
    CHECK_OK(bevel_probe_goal(probe, (double[]){1.5, 1.5, 30}, &distance, &inner, &outer, &why));
    CHECK(distance > 8 && distance <= 10.5 && outer.tolerance >= 10);
    CHECK(inner.tolerance <= 2 && inner.position[2] > 15 && inner.direction[2] == 0);
    CHECK(bevel_mask_contains(goal.mask, inner.position));
    bevel_probe_destroy(probe);
    bevel_mask_release(goal.mask);
}

int main(void) {
    bevel_world *world = finished(new_world());
    test_a_ball_is_its_own_inner_and_outer_ball(world);
    test_a_mask_lies_between_its_balls(world);
    bevel_world_release(world);
    return 0;
}
