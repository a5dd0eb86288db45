/* Goal masks on every kind of grid, against the contract's definition worked out voxel by voxel. */
#include "capi/core/volume.h"
#include "planner/task/goal.h"
#include "planner/verify/approach.h"
#include "planner/verify/goal_miss.h"
#include "planner/world/volume.h"
#include "tests/planner/fixture.h"

enum { SIDE = 20 };

typedef struct target {
    bevel_volume volume;
    uint8_t voxels[SIDE * SIDE * SIDE];
    double depth;
    bv_goal_mask *mask;
    bv_goal goal;
} target;

static bool is_set(const target *t, int i, int j, int k) {
    const size_t *shape = t->volume.shape;
    return (size_t)i < shape[0] && (size_t)j < shape[1] && (size_t)k < shape[2] &&
           t->voxels[(k * shape[1] + j) * shape[0] + i];
}

static bool truly_contains(const target *t, bv_vec point) {
    const bv_vec index = voxel_index(&t->volume, point);
    const int i = (int)rint(index.x), j = (int)rint(index.y), k = (int)rint(index.z);
    bool deep = is_set(t, i, j, k);
    for (int n = 0; n < 11 * 11 * 11 && deep; n++) {
        const int x = i + n % 11 - 5, y = j + n / 11 % 11 - 5, z = k + n / 121 - 5;
        deep =
            is_set(t, x, y, z) || bv_distance(voxel_centre(&t->volume, x, y, z), point) >= t->depth;
    }
    return deep;
}

static bv_status prepare(target *t, char *text) {
    bv_volume volume;
    bv_mask mask;
    t->volume.data = t->voxels;
    CHECK_OK(bv_read_volume(&t->volume, "tumour", &volume, &why));
    CHECK(bv_mask_from_volume(&mask, &volume, NULL) == BV_OK);
    const bv_status status = bv_goal_mask_create(&mask, t->depth, &t->mask, text);
    bv_mask_destroy(&mask);
    if (status == BV_OK)
        t->goal = bv_goal_from_mask(t->mask);
    return status;
}

/* Two lumps, which the grid's edges may cut. */
static void paint(uint64_t *seed, target *t, bv_vec centre) {
    t->volume = any_grid(seed, centre, SIDE, 1);
    t->depth = PICK(seed, 0, 0.3, 1, 2);
    const bv_vec other = random_point(seed, centre, 9);
    for (size_t n = 0; n < voxel_count(&t->volume); n++) {
        const bv_vec at = nth_voxel_centre(&t->volume, n);
        t->voxels[n] = bv_distance(at, centre) < 5 || bv_distance(at, other) < 3;
    }
}

static bool certified(const bv_goal *goal, bv_vec point) {
    const bv_tip tip = bv_tip_at(&(bv_pose){{point.x, point.y, point.z}, {1, 0, 0, 0}});
    return bv_goal_miss(goal, &tip) <= BV_ALLOWANCE;
}

static bool check_point(uint64_t *seed, const target *t, bv_vec point) {
    const bool truth = truly_contains(t, point);
    CHECK(certified(&t->goal, point) == truth);
    CHECK(bv_goal_contains(&t->goal, point, 0) == truth);
    bv_vec gradient;
    const double distance = bv_goal_distance(&t->goal, point, &gradient);
    CHECK_NEAR(bv_norm(gradient), 1, 1e-9);
    const bv_vec way = bv_unit(bv_add_scaled(gradient, random_direction(seed), 0.3));
    CHECK(truly_contains(t, bv_add_scaled(point, way, -0.999 * distance)) == truth);

    const bv_sphere inner = bv_goal_inner_ball(&t->goal, point),
                    outer = bv_goal_outer_ball(&t->goal);
    CHECK(truly_contains(t, bv_add_scaled(inner.centre, random_direction(seed), inner.radius)));
    if (truth) {
        const bv_sphere *cover = bv_sphere_tree_nearest(&t->mask->cover, point, 0);
        CHECK(bv_distance(point, cover->centre) <= cover->radius);
        CHECK(bv_distance(point, outer.centre) <= outer.radius);
        CHECK(bv_distance(point, inner.centre) < inner.radius + 1.5);
    }
    return truth;
}

static void test_definition(void) {
    uint64_t seed = 1;
    int inside = 0;
    for (int trial = 0; trial < 24; trial++) {
        static target t;
        const bv_vec centre = random_point(&seed, (bv_vec){0, 0, 0}, PICK(&seed, 100, 9e5));
        paint(&seed, &t, centre);
        CHECK(prepare(&t, NULL) == BV_OK);
        for (int i = 0; i < 150; i++)
            inside +=
                check_point(&seed, &t, random_point(&seed, centre, PICK(&seed, 5, 5, 12, 60)));
        bv_goal_mask_destroy(t.mask);
    }
    CHECK_THAT(inside > 600, "%d", inside);
}

static void test_shrinking_and_refusals(void) {
    static target t;
    uint64_t seed = 2;
    paint(&seed, &t, (bv_vec){0, 0, 0});
    t.depth = 1;
    CHECK(prepare(&t, NULL) == BV_OK && !bv_goal_is_ball(&t.goal));
    CHECK(!bv_goal_shrink(&t.goal, 20) && bv_goal_shrink(&t.goal, 1));
    t.depth = 2;
    for (int i = 0; i < 200; i++) {
        const bv_vec point = random_point(&seed, (bv_vec){0, 0, 0}, 6);
        const bv_sphere inner = bv_goal_ball_ahead(&t.goal, point, random_direction(&seed));
        CHECK(certified(&t.goal, point) == truly_contains(&t, point));
        CHECK(truly_contains(&t, random_point(&seed, inner.centre, inner.radius)));
    }
    bv_goal_mask_destroy(t.mask);

    char text[BV_MESSAGE_SIZE];
    t.depth = 9;
    CHECK(prepare(&t, text) == BV_BAD_ARGUMENT && !t.mask);
    CHECK_CONTAINS(text, "tumour: no voxel of the goal's mask is 9 mm from");
    memset(t.voxels, 0, sizeof t.voxels);
    CHECK(prepare(&t, text) == BV_BAD_ARGUMENT);
    CHECK_CONTAINS(text, "has no set voxel");

    t.voxels[0] = 1;
    t.depth = 0;
    CHECK(prepare(&t, text) == BV_OK);
    CHECK(truly_contains(&t, bv_goal_inner_ball(&t.goal, (bv_vec){NAN, 0, 0}).centre));
    bv_goal_mask_destroy(t.mask);
}

int main(void) {
    test_definition();
    test_shrinking_and_refusals();
    return 0;
}
