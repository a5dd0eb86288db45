#include "tests/verify/brute.h"

enum { SIDE = 20, SPECKS = 40 };
static const double FLOOR = 0.01, REACH = 4, ACCURACY = 2e-4;

typedef struct scene {
    bevel_volume map, mask;
    float values[SIDE * SIDE * SIDE];
    uint8_t voxels[SIDE * SIDE * SIDE];
    bv_vec specks[SPECKS];
} scene;

static double map_density(const void *context, bv_vec point) {
    return fmax(FLOOR, trilinear(&((const scene *)context)->map, point));
}

static double clearance_density(const void *context, bv_vec point) {
    const scene *s = context;
    double least = INFINITY;
    for (int i = 0; i < SPECKS; i++)
        least = bv_min(least, bv_distance(point, s->specks[i]));
    const double ball = bv_distance(point, (bv_vec){6, 0, 0}) - 2;
    return 1 / bv_clamp(bv_min(ball, least - voxel_radius(&s->mask)) - 1, 0.1, REACH);
}

/* With a kink and a jump. */
static double own_density(const void *context, bv_vec point) {
    (void)context;
    return 0.2 + fabs(sin(2 * point.x)) + (point.y > 3 ? 2 : 0);
}

static int own_densities(void *user, const bevel_pose *poses, size_t count, double *densities) {
    for (size_t i = 0; i < count; i++)
        densities[i] = own_density(user, bv_vec_from(poses[i].position));
    return 0;
}

/* Noise is the hardest map: all of it, rare spikes, or mostly under the floor. */
static void fill(uint64_t *seed, scene *s, int kind) {
    s->map = random_grid(seed, SIDE, random_between(seed, 0.4, 2), random_below(seed, 2));
    s->map.type = BEVEL_VOXEL_FLOAT32;
    s->map.data = s->values;
    for (int v = 0; v < SIDE * SIDE * SIDE; v++) {
        const double noise = random_between(seed, 0, 1);
        s->values[v] = (float)(kind == 0 ? noise : kind == 1 ? noise > 0.97 : noise - 0.7);
    }
    s->mask = random_grid(seed, SIDE, 1.2, false);
    s->mask.data = s->voxels;
    memset(s->voxels, 0, sizeof s->voxels);
    for (int n = 0; n < SPECKS; n++) {
        const int v = random_below(seed, SIDE * SIDE * SIDE), j = v / SIDE % SIDE;
        const int k = v / (SIDE * SIDE);
        s->voxels[v] = 1;
        s->specks[n] = voxel_centre(&s->mask, v % SIDE, j, k);
    }
}

static bevel_world *world_of(const scene *s, const double weights[4]) {
    bevel_world *world = new_world();
    bevel_density own;
    bevel_density_init(&own, sizeof own);
    own.density = own_densities;
    own.floor = 0.2;
    if (weights[0] > 0)
        CHECK_OK(bevel_world_add_map_cost(world, weights[0], &s->map, FLOOR, &why));
    if (weights[1] > 0) {
        CHECK_OK(bevel_world_add_mask(world, &s->mask, &why));
        CHECK_OK(bevel_world_add_sphere(world, NULL, (double[]){6, 0, 0}, 2, &why));
        CHECK_OK(bevel_world_add_clearance_cost(world, weights[1], REACH, &why));
    }
    if (weights[2] > 0)
        CHECK_OK(bevel_world_add_density_cost(world, weights[2], &own, &why));
    if (weights[3] > 0)
        CHECK_OK(bevel_world_add_length_cost(world, weights[3], &why));
    return finished(world);
}

static void test_terms(const double weights[4], uint64_t rounds, double step) {
    static const point_fn DENSITIES[3] = {map_density, clearance_density, own_density};
    static scene s;
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t seed = round;
        fill(&seed, &s, (int)(round % 3));
        bevel_world *world = world_of(&s, weights);
        const trial t = random_trial(&seed, round % 4 ? round % 4 : 40, 16, round % 5 ? 50 : 3);
        double truth = weights[3] * t.length;
        for (int term = 0; term < 3; term++)
            if (weights[term] > 0)
                truth += weights[term] * integral_along(&t, DENSITIES[term], &s, step);
        CHECK_NEAR(verdict_on(world, &t).cost, truth, ACCURACY / 2 * truth);
        bevel_world_release(world);
    }
}

/* A curve that runs along a face of the cells, in a valley of the density, and leaves it slowly. */
static void test_valley(void) {
    static scene s;
    bevel_volume_init(&s.map, sizeof s.map);
    const double affine[3][4] = {{1, 0, 0, -9.999}, {0, 1, 0, -10}, {0, 0, 1, 0}};
    memcpy(s.map.affine, affine, sizeof affine);
    s.map.shape[0] = s.map.shape[1] = s.map.shape[2] = SIDE;
    s.map.type = BEVEL_VOXEL_FLOAT32;
    s.map.data = s.values;
    for (int v = 0; v < SIDE * SIDE * SIDE; v++)
        s.values[v] = v % SIDE == 10 ? 0.011F : 5;
    bevel_world *world = world_of(&s, (double[]){1, 0, 0, 0});
    const trial t = single_arc(1e-5, 30);
    const double truth = integral_along(&t, map_density, &s, 1e-3);
    CHECK_NEAR(verdict_on(world, &t).cost, truth, ACCURACY / 2 * truth);
    bevel_world_release(world);
}

static int height_of_tangent(void *user, const bevel_pose *poses, size_t count, double *densities) {
    for (size_t i = 0; i < count; i++) {
        double direction[3];
        CHECK_OK(bevel_pose_direction(&poses[i], direction, &why));
        densities[i] = direction[2];
    }
    (void)user;
    return 0;
}

static void test_direction_and_floor(void) {
    bevel_density density;
    bevel_density_init(&density, sizeof density);
    density.density = height_of_tangent;
    density.uses_direction = 1;
    density.floor = 0.5;
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_density_cost(world, 1, &density, &why));
    finished(world);
    const trial t = single_arc(0.02, 50), longer = single_arc(0.02, 60);
    CHECK_NEAR(verdict_on(world, &t).cost, 50 * sin(1), 1e-6);
    bevel_verdict verdict = {.size = sizeof verdict};
    bevel_message why;
    CHECK(bevel_check(world, &longer.query, longer.arcs, 1, &verdict, &why) ==
          BEVEL_ERROR_CALLBACK);
    CHECK_CONTAINS(why.text, "floor");
    bevel_world_release(world);
}

int main(void) {
    test_terms((double[]){1, 0, 0, 0}, 120, 1e-3);
    test_terms((double[]){0, 1, 0, 0}, 40, 2e-3);
    test_terms((double[]){0, 0, 1, 0}, 20, 2e-4);
    test_terms((double[]){3, 0.5, 0.1, 0.2}, 6, 1e-3);
    test_valley();
    test_direction_and_floor();
    return 0;
}
