/* Costs where nearly all of the integral comes from a short stretch that samples would miss. */
#include "tests/verify/brute.h"

enum { SIDE = 12, NODE = 6 };
static const double FLOOR = 0.01;

typedef struct dear_map {
    bevel_volume volume;
    float values[SIDE * SIDE * SIDE];
} dear_map;

static double map_density(const void *context, bv_vec point) {
    return fmax(FLOOR, trilinear(&((const dear_map *)context)->volume, point));
}

/* One arc that is at `touch` after `before` of its `length`. */
static trial arc_through(bv_frame touch, double curvature, double before, double length) {
    const bv_frame start = bv_curve_frame(&(bv_curve){touch, curvature, 0}, -before);
    const bv_pose pose = bv_pose_from_frame(&start);
    trial t = single_arc(curvature, length);
    t.query.min_radius = 1 / curvature;
    memcpy(&t.query.start, &pose, sizeof pose);
    return t;
}

static double cost_on_map(const dear_map *map, const trial *t) {
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_map_cost(world, 1, &map->volume, FLOOR, &why));
    const double cost = verdict_on(finished(world), t).cost;
    bevel_world_release(world);
    return cost;
}

/* Beyond the face through voxel NODE, or the edge, the voxels are dear. Some are as far below 0. */
static void fill(uint64_t *seed, dear_map *map, bool edge, bool signs) {
    const double dear = pow(10, random_between(seed, 0, 7));
    map->volume = random_grid(seed, SIDE, random_between(seed, 0.5, 4), random_below(seed, 2));
    map->volume.type = BEVEL_VOXEL_FLOAT32;
    map->volume.data = map->values;
    for (int v = 0; v < SIDE * SIDE * SIDE; v++) {
        const bool beyond = v % SIDE > NODE && (!edge || v / SIDE % SIDE > NODE);
        map->values[v] = (float)(beyond ? dear * random_between(seed, signs ? -1 : 0, 1) : 0);
    }
}

/* The arc touches a face or an edge, or passes it by a hair either way, bending toward it or away.
 */
static void test_grazes(void) {
    static dear_map map;
    for (uint64_t round = 0; round < 300; round++) {
        uint64_t seed = round;
        const bool edge = round % 3 == 0;
        fill(&seed, &map, edge, round % 5 == 0);
        const double hair = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -9, -2));
        const bv_vec along = bv_add_scaled(column_of(&map.volume, 2), column_of(&map.volume, 1),
                                           edge ? 0 : random_between(&seed, -1, 1));
        const bv_vec point = voxel_centre(&map.volume, NODE + (round % 4 ? hair : 0), NODE,
                                          NODE + random_between(&seed, 0, 1));
        const bv_frame upright = bv_frame_toward(point, bv_unit(along));
        const double length = random_between(&seed, 0.5, 5);
        const trial t =
            arc_through(bv_frame_rolled(&upright, random_between(&seed, 0, 7)),
                        1 / random_between(&seed, 5, 100),
                        length * (round % 2 ? 0.5 : random_between(&seed, 0, 1)), length);
        const double truth = integral_along(&t, map_density, &map, length / 8000);
        const double cost = cost_on_map(&map, &t);
        CHECK_THAT(fabs(cost - truth) <= 2e-4 * truth, "round %d: %g, not %g", (int)round, cost,
                   truth);
    }
}

/* The density is the floor plus `dear` times the depth beyond x = 0, where the arc has its apex. */
static void test_apex_on_a_face(void) {
    static dear_map map;
    bevel_volume_init(&map.volume, sizeof map.volume);
    const double affine[3][4] = {{1, 0, 0, -NODE}, {0, 1, 0, -NODE}, {0, 0, 1, -NODE - 0.5}};
    memcpy(map.volume.affine, affine, sizeof affine);
    map.volume.shape[0] = map.volume.shape[1] = map.volume.shape[2] = SIDE;
    map.volume.type = BEVEL_VOXEL_FLOAT32;
    map.volume.data = map.values;
    const double dear = 1e6, radius = 50, half = 0.4;
    for (int v = 0; v < SIDE * SIDE * SIDE; v++)
        map.values[v] = (float)(v % SIDE < NODE ? dear : FLOOR);
    const bv_frame apex = {{0, 0, 0}, {0, 0, 1}, {-1, 0, 0}};
    const trial t = arc_through(apex, 1 / radius, half, 2 * half);
    const double truth =
        2 * half * FLOOR + 2 * dear * radius * (half - radius * sin(half / radius));
    CHECK_NEAR(cost_on_map(&map, &t), truth, 1e-4 * truth);
}

typedef struct speck {
    bv_vec centre;
    double body, reach;
} speck;

static double speck_density(const void *context, bv_vec point) {
    const speck *s = context;
    return 1 / bv_clamp(bv_distance(point, s->centre) - s->body, 0.1, s->reach);
}

/* A thin needle is within a short reach of a speck for less than the first samples' spacing. */
static void test_clearance_dips(void) {
    for (uint64_t seed = 0, round = 0; round < 200; round++) {
        trial t = single_arc(0.02, random_between(&seed, 0.8, 1));
        t.query.diameter = 0.002;
        speck s = {.body = 0.002, .reach = random_between(&seed, 0.105, 0.2)};
        s.centre = (bv_vec){0, s.reach * random_between(&seed, 0, 1), random_between(&seed, 0, 1)};
        bevel_world *world = new_world();
        const double centre[3] = {s.centre.x, s.centre.y, s.centre.z};
        CHECK_OK(bevel_world_add_sphere(world, NULL, centre, 0.001, &why));
        CHECK_OK(bevel_world_add_clearance_cost(world, 1, s.reach, &why));
        const double truth = integral_along(&t, speck_density, &s, 2e-4);
        CHECK_NEAR(verdict_on(finished(world), &t).cost, truth, 2e-3 * truth);
        bevel_world_release(world);
    }
}

int main(void) {
    test_grazes();
    test_apex_on_a_face();
    test_clearance_dips();
    return 0;
}
