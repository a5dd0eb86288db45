/* Meshes and hulls against shapes whose distance is known in closed form. The corners lie on a
 * lattice, as do many of the points asked, so that rays graze edges and simplices fall flat. */
#include "scene/mesh/solid.h"
#include "tests/support/check.h"

enum { MAX_BOXES = 12, POINTS = 400, SEGMENT_STEPS = 60 };

typedef struct scene {
    bv_vec low[MAX_BOXES], high[MAX_BOXES]; /* in the frame below */
    int count;
    bv_vec axes[3], origin;
    bv_vec vertices[8 * MAX_BOXES];
    uint32_t triangles[12 * MAX_BOXES][3];
    bvs_mesh mesh;
} scene;

static bv_vec random_vector(uint64_t *seed, double size, bool on_lattice) {
    const bv_vec v = {random_between(seed, -size, size), random_between(seed, -size, size),
                      random_between(seed, -size, size)};
    return on_lattice ? (bv_vec){round(v.x), round(v.y), round(v.z)} : v;
}

static bv_vec to_world(const scene *s, bv_vec p) {
    const bv_vec turned =
        bv_add_scaled(bv_add_scaled(bv_scale(s->axes[0], p.x), s->axes[1], p.y), s->axes[2], p.z);
    return bv_add(turned, s->origin);
}

static void begin_scene(scene *s, uint64_t *seed, bool turned) {
    *s = (scene){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    s->origin = random_vector(seed, 1500, true);
    if (turned) {
        s->axes[0] = bv_unit(random_vector(seed, 1, false));
        s->axes[1] = bv_unit(bv_cross(s->axes[0], random_vector(seed, 1, false)));
        s->axes[2] = bv_cross(s->axes[0], s->axes[1]);
    }
    s->mesh = (bvs_mesh){.vertices = s->vertices, .triangles = s->triangles};
}

static void add_box(scene *s, bv_vec low, bv_vec high) {
    static const uint32_t faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                         {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    const uint32_t first = (uint32_t)s->mesh.vertex_count;
    s->low[s->count] = low;
    s->high[s->count++] = high;
    for (int c = 0; c < 8; c++) {
        s->vertices[s->mesh.vertex_count++] = to_world(
            s, (bv_vec){c & 1 ? high.x : low.x, c & 2 ? high.y : low.y, c & 4 ? high.z : low.z});
    }
    for (int n = 0; n < 12; n++) {
        uint32_t *triangle = s->triangles[s->mesh.triangle_count++];
        triangle[0] = first + faces[n / 2][0];
        triangle[1] = first + faces[n / 2][1 + n % 2];
        triangle[2] = first + faces[n / 2][2 + n % 2];
    }
}

static void add_random_box(scene *s, uint64_t *seed) {
    const bv_vec a = random_vector(seed, 6, true), b = bv_add(a, random_vector(seed, 5, true));
    add_box(s, bvs_lower_corner(a, b), bvs_upper_corner(a, b));
}

static void turn_over(uint32_t triangle[3]) {
    const uint32_t held = triangle[0];
    triangle[0] = triangle[1];
    triangle[1] = held;
}

static double box_distance(const scene *s, int box, bv_vec p) {
    return bv_distance(p, bvs_lower_corner(bvs_upper_corner(p, s->low[box]), s->high[box]));
}

/* The distance to one box is convex along a segment. */
static double true_distance(const scene *s, bv_vec from, bv_vec to) {
    double least = INFINITY;
    for (int box = 0; box < s->count; box++) {
        bv_vec a = from, b = to;
        for (int step = 0; step < SEGMENT_STEPS && bv_distance(a, b) > 0; step++) {
            const bv_vec near = bv_add_scaled(a, bv_sub(b, a), 1.0 / 3);
            const bv_vec far = bv_add_scaled(a, bv_sub(b, a), 2.0 / 3);
            if (box_distance(s, box, near) < box_distance(s, box, far)) {
                b = far;
            } else {
                a = near;
            }
        }
        least = bv_min(least, box_distance(s, box, a));
    }
    return least;
}

static double distance_at(bvs_solid *solid, bv_vec point) {
    double distance;
    CHECK(bvs_solid_distances(solid, (double[]){point.x, point.y, point.z}, 1, &distance) == 0);
    return distance;
}

static bool is_free(bvs_solid *solid, bv_vec a, bv_vec b, double radius) {
    uint8_t answer;
    CHECK(!bvs_solid_capsules(solid, (double[]){a.x, a.y, a.z, b.x, b.y, b.z, radius}, 1, &answer));
    return answer;
}

static void check_solid(const scene *s, bvs_solid *solid, uint64_t *seed) {
    double points[3 * POINTS], distances[POINTS];
    bv_vec local[POINTS];
    for (int i = 0; i < POINTS; i++) {
        local[i] = i % 4 < 2
                       ? random_vector(seed, 9, i % 4 == 0)
                       : bv_add(local[i - 2], random_vector(seed, i % 8 < 4 ? 1e-5 : 1, false));
        bv_vec_store(to_world(s, local[i]), points + 3 * i);
    }
    CHECK(bvs_solid_distances(solid, points, POINTS, distances) == 0);
    for (int i = 0; i < POINTS; i++) {
        const bv_vec point = bv_vec_from(points + 3 * i);
        const double excess = bv_max(distances[i], 0) - true_distance(s, local[i], local[i]);
        CHECK_THAT(excess <= 1e-10 && excess >= -1e-6, "%g", excess);
        CHECK(distances[i] == distance_at(solid, point));
        if (i % 5 == 0) {
            const bv_vec end = bv_add(local[i], random_vector(seed, i % 3 * 3, i % 2));
            const double gap = true_distance(s, local[i], end);
            CHECK(!is_free(solid, point, to_world(s, end), gap + 1e-9));
            CHECK(gap > 1e-9 || !is_free(solid, point, to_world(s, end), 1e-7));
            CHECK_THAT(gap < 2e-4 || is_free(solid, point, to_world(s, end), gap - 1e-4), "%g",
                       gap);
        }
    }
    bvs_solid_destroy(solid);
}

static bvs_solid *solid_of(const scene *s, bool surface_only) {
    bvs_solid *solid;
    bvs_error error;
    CHECK_THAT(bvs_solid_from_mesh(&s->mesh, surface_only, "m", &solid, &error), "%s", error.text);
    return solid;
}

static void test_overlapping_boxes(uint64_t *seed, bool turned) {
    scene s;
    begin_scene(&s, seed, turned);
    while (s.count < MAX_BOXES) {
        add_random_box(&s, seed);
    }
    check_solid(&s, solid_of(&s, false), seed);
}

static void test_triangles_facing_any_way(uint64_t *seed, bool turned) {
    scene s;
    begin_scene(&s, seed, turned);
    add_box(&s, (bv_vec){-6, -5, -4}, (bv_vec){0, 5, 4});
    add_box(&s, (bv_vec){2, -3, -7}, (bv_vec){6, 3, 7});
    for (size_t i = 0; i < s.mesh.triangle_count; i += 1 + (size_t)random_below(seed, 3)) {
        turn_over(s.triangles[i]);
    }
    check_solid(&s, solid_of(&s, false), seed);
}

/* The box may be flat, a line or a point. Further points lie on it and in it. */
static void test_hull(uint64_t *seed, bool turned) {
    scene s;
    begin_scene(&s, seed, turned);
    add_random_box(&s, seed);
    const size_t count = 8 + (size_t)random_below(seed, 80);
    for (size_t i = 8; i < count; i++) {
        const bv_vec p = random_vector(seed, 9, i % 2);
        s.vertices[i] = to_world(&s, bvs_lower_corner(bvs_upper_corner(p, s.low[0]), s.high[0]));
    }
    bvs_solid *solid;
    bvs_error error;
    CHECK(bvs_solid_from_hull(s.vertices, count, "hull", &solid, &error));
    check_solid(&s, solid, seed);
}

static void test_cavities_and_holes(uint64_t *seed) {
    scene s;
    begin_scene(&s, seed, true);
    add_box(&s, (bv_vec){-9, -9, -9}, (bv_vec){9, 9, 9});
    add_box(&s, (bv_vec){-3, -3, -3}, (bv_vec){3, 3, 3});
    for (size_t i = 12; i < 24; i++) {
        turn_over(s.triangles[i]);
    }
    const bv_vec in_wall = to_world(&s, (bv_vec){5, 0, 0});
    bvs_solid *solid = solid_of(&s, false);
    CHECK_NEAR(distance_at(solid, s.origin), 3, 1e-9);
    CHECK_NEAR(distance_at(solid, in_wall), -2, 1e-9);
    CHECK(is_free(solid, s.origin, s.origin, 1) && !is_free(solid, in_wall, in_wall, 0));
    bvs_solid_destroy(solid);

    s.mesh.triangle_count--;
    bvs_error error;
    CHECK(!bvs_solid_from_mesh(&s.mesh, false, "m.stl", &solid, &error));
    CHECK_CONTAINS(error.text, "m.stl: the mesh is open, so it has no inside: 3 edges");
    solid = solid_of(&s, true);
    CHECK_NEAR(distance_at(solid, in_wall), 2, 1e-9);
    CHECK(is_free(solid, in_wall, in_wall, 1) && bvs_solid_summarise(solid).open_edges == 3);
    bvs_solid_destroy(solid);
}

/* Points on a sphere: the hull holds each of them, and lies between them and the centre. */
static void test_round_hull(uint64_t *seed) {
    enum { COUNT = 500 };
    bv_vec points[COUNT];
    for (int i = 0; i < COUNT; i++) {
        points[i] = bv_scale(bv_unit(random_vector(seed, 1, false)), 40);
    }
    bvs_solid *solid;
    bvs_error error;
    CHECK(bvs_solid_from_hull(points, COUNT, "hull", &solid, &error));
    for (int i = 0; i < COUNT; i++) {
        const double height = pow(10, random_between(seed, -5, 2));
        CHECK_NEAR(distance_at(solid, bv_scale(points[i], 1 + height / 40)), height, 1e-8);
        CHECK(distance_at(solid, bv_scale(points[i], 0.999)) == 0);
    }
    bvs_solid_destroy(solid);
}

/* However thin a triangle is, a point of it is at no distance from it. */
static void test_sliver(uint64_t *seed) {
    scene s;
    begin_scene(&s, seed, true);
    const double width = pow(10, random_between(seed, -9, -3));
    const bv_vec corners[3] = {{-150, 0, 0}, {150, 0, 0}, {40, width, 0}};
    for (uint32_t c = 0; c < 3; c++) {
        s.vertices[c] = to_world(&s, corners[c]);
        s.triangles[0][c] = c;
    }
    s.mesh.vertex_count = 3;
    s.mesh.triangle_count = 1;
    bvs_solid *solid = solid_of(&s, true);
    CHECK_NEAR(distance_at(solid, to_world(&s, (bv_vec){30, width / 2, 0})), 0, 1e-11);
    CHECK_NEAR(distance_at(solid, to_world(&s, (bv_vec){30, width / 2, 2})), 2, 1e-6);
    bvs_solid_destroy(solid);
}

int main(int count, char **arguments) {
    const long rounds = count > 1 ? strtol(arguments[1], NULL, 10) : 40;
    uint64_t seed = 1;
    for (long n = 0; n < rounds; n++) {
        test_overlapping_boxes(&seed, n % 2);
        test_triangles_facing_any_way(&seed, n % 2);
        test_hull(&seed, false);
        test_hull(&seed, true);
        test_sliver(&seed);
    }
    test_cavities_and_holes(&seed);
    test_round_hull(&seed);
    return 0;
}
