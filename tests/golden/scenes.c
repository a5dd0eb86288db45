#include "tests/golden/scenes.h"

enum { WIDE = 36, DEEP = 72, VOXELS = WIDE * WIDE * DEEP, BALLS = 3 };

static const double BALL_CENTRES[BALLS][3] = {{0.5, 0.5, 28}, {7, 1, 42}, {-4, -5, 35}};
static const double BALL_RADIUS = 2.5;

static double distance_to_balls(const double point[3]) {
    double least = INFINITY;
    for (int b = 0; b < BALLS; b++) {
        const double *c = BALL_CENTRES[b];
        const double x = point[0] - c[0], y = point[1] - c[1], z = point[2] - c[2];
        least = fmin(least, sqrt(x * x + y * y + z * z) - BALL_RADIUS);
    }
    return least;
}

static double in_a_ball(const double point[3]) {
    return distance_to_balls(point) < -0.5;
}

static double in_the_organ(const double point[3]) {
    return point[2] > 0 && point[0] * point[0] + point[1] * point[1] < 12 * 12;
}

static double risk(const double point[3]) {
    return 0.02 + fabs(sin(0.4 * point[0] + 0.1 * point[2]) * cos(0.5 * point[1] - 0.2 * point[2]));
}

static bevel_volume volume_of(double (*value)(const double[3]), double spacing, float *voxels) {
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = voxels;
    volume.type = BEVEL_VOXEL_FLOAT32;
    for (int a = 0; a < 3; a++) {
        volume.shape[a] = a < 2 ? WIDE : DEEP;
        volume.affine[a][a] = spacing;
        volume.affine[a][3] = a < 2 ? -spacing * WIDE / 2 : -4;
    }
    for (int n = 0; n < VOXELS; n++) {
        const int index[3] = {n % WIDE, n / WIDE % WIDE, n / WIDE / WIDE};
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] = spacing * index[a] + volume.affine[a][3];
        voxels[n] = (float)value(point);
    }
    return volume;
}

static int distances(void *user, const double *points, size_t count, double *answers) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        answers[i] = distance_to_balls(points + 3 * i);
    return 0;
}

static int are_free(void *user, const bevel_pose *poses, size_t count, uint8_t *answers) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        answers[i] = distance_to_balls(poses[i].position) > 1;
    return 0;
}

static int densities(void *user, const bevel_pose *poses, size_t count, double *answers) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        answers[i] = 1.5 + sin(0.2 * poses[i].position[0]);
    return 0;
}

static void add_obstacles(bevel_world *world, obstacles kind, float *voxels) {
    if (kind == MASKS) {
        bevel_volume mask = volume_of(in_a_ball, 0.9, voxels);
        CHECK_OK(bevel_world_add_mask(world, &mask, &why));
        mask = volume_of(in_the_organ, 1, voxels);
        mask.entry_clearing = 4;
        CHECK_OK(bevel_world_add_inside(world, &mask, &why));
    } else if (kind == SHAPES) {
        const bevel_pose box = {{-4, -5, 35}, {0.9, 0.1, 0.3, 0}};
        CHECK_OK(bevel_world_add_sphere(world, NULL, BALL_CENTRES[0], BALL_RADIUS, &why));
        CHECK_OK(bevel_world_add_capsule(world, NULL, BALL_CENTRES[1], (double[3]){7, 9, 40}, 1.5,
                                         &why));
        CHECK_OK(bevel_world_add_box(world, NULL, &box, (double[3]){2, 2, 3}, &why));
    } else {
        bevel_obstacle obstacle;
        bevel_obstacle_init(&obstacle, sizeof obstacle);
        obstacle.distance = kind == DISTANCE ? distances : NULL;
        obstacle.is_free = kind == YES_NO ? are_free : NULL;
        obstacle.distance_is_exact = 1;
        CHECK_OK(bevel_world_add_obstacle(world, &obstacle, &why));
    }
}

static void add_cost(bevel_world *world, cost kind, float *voxels) {
    if (kind == MAP || kind == SUM) {
        const bevel_volume map = volume_of(risk, 1.1, voxels);
        CHECK_OK(bevel_world_add_map_cost(world, 1, &map, 0.05, &why));
    }
    if (kind == CLEARANCE || kind == SUM)
        CHECK_OK(bevel_world_add_clearance_cost(world, 0.5, 2, &why));
    if (kind == SUM)
        CHECK_OK(bevel_world_add_length_cost(world, 0.1, &why));
    if (kind == CALLBACK) {
        bevel_density density;
        bevel_density_init(&density, sizeof density);
        density.density = densities;
        density.floor = 0.5;
        density.lipschitz = 0.2;
        CHECK_OK(bevel_world_add_density_cost(world, 1, &density, &why));
    }
}

bevel_world *golden_world(obstacles obstacle_kind, cost cost_kind) {
    float *voxels = malloc(VOXELS * sizeof *voxels);
    CHECK(voxels);
    bevel_world *world = new_world();
    add_obstacles(world, obstacle_kind, voxels);
    add_cost(world, cost_kind, voxels);
    free(voxels);
    return finished(world);
}
