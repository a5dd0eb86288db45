/* `auto` finds a plan that is known to exist: through holes and tunnels, under any cost, and at any
 * scale. */
#include "tests/solver/thicket.h"

static bevel_result first_plan(bevel_world *world, const bevel_query *query, uint64_t nodes) {
    bevel_options options = default_options();
    options.gap = 1e6;
    bevel_search *search = search_for(world, query, &options, nodes);
    const bevel_result result = result_of(search);
    CHECK_THAT(result.status == BEVEL_STATUS_SOLVED, "no plan in %llu nodes",
               (unsigned long long)nodes);
    bevel_search_destroy(search);
    bevel_world_release(world);
    return result;
}

/* A wide wall across z, of four boxes round a square hole. */
static void add_wall(bevel_world *world, bv_vec hole, double half_hole, double scale) {
    for (int side = 0; side < 4; side++) {
        bevel_pose centre = {{scale * hole.x, scale * hole.y, scale * hole.z}, {1, 0, 0, 0}};
        double half_extents[3] = {400 * scale, 400 * scale, scale};
        centre.position[side / 2] += (side % 2 ? 1 : -1) * (200 + half_hole) * scale;
        half_extents[side / 2] /= 2;
        CHECK_OK(bevel_world_add_box(world, NULL, &centre, half_extents, &why));
    }
}

static bevel_query scaled_query(double depth, double length, double scale) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.min_radius *= scale;
    query.diameter *= scale;
    query.max_length = length * scale;
    query.goal = (bevel_goal){.position = {0, 0, depth * scale}, .tolerance = scale};
    return query;
}

static void threads_holes_at_any_scale(void) {
    const double scales[] = {1, 0.02, 30};
    double lengths[3];
    for (int i = 0; i < 3; i++) {
        bevel_world *world = new_world();
        add_wall(world, (bv_vec){-8, 7, 60}, 1.5, scales[i]);
        add_wall(world, (bv_vec){9, -3, 140}, 1.5, scales[i]);
        const bevel_query query = scaled_query(200, 230, scales[i]);
        lengths[i] = first_plan(finished(world), &query, 150000).length / scales[i];
        CHECK_NEAR(lengths[i], lengths[0], 5);
    }
}

static void ignores_a_slow_cost_at_first(void) {
    bevel_world *world = new_world();
    add_wall(world, (bv_vec){6, -7, 50}, 1.2, 1);
    CHECK_OK(bevel_world_add_clearance_cost(world, 1, 4, &why));
    const bevel_query query = scaled_query(100, 140, 1);
    first_plan(finished(world), &query, 25000);
}

/* The tunnel winds through slices that are too thick for the distance table. */
static void follows_a_winding_tunnel(void) {
    enum { WIDE = 50, DEEP = 40, POINTS = 700 };
    static uint8_t open[DEEP][WIDE][WIDE];
    bevel_query query = scaled_query(0, 190, 1);
    query.min_radius = 10;
    query.diameter = 1;
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = open;
    for (int a = 0; a < 3; a++) {
        volume.shape[a] = a < 2 ? WIDE : DEEP;
        volume.affine[a][a] = a < 2 ? 0.8 : 4;
        volume.affine[a][3] = a < 2 ? -20 : -8;
    }
    for (int n = 0; n < POINTS; n++) {
        const double z = 0.2 * n, swing = 6 * (1 - exp(-z * z / 900));
        const bv_vec point = {swing * sin(z / 9), swing * cos(z / 11), z};
        bv_vec_store(point, query.goal.position);
        for (int k = (int)(z / 4) + 1; k < (int)(z / 4) + 5; k++)
            for (int at = 0; at < WIDE * WIDE; at++) {
                const int i = at % WIDE, j = at / WIDE;
                open[k][j][i] |=
                    bv_distance(point, (bv_vec){0.8 * i - 20, 0.8 * j - 20, 4 * k - 8}) < 3;
            }
    }
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_inside(world, &volume, &why));
    first_plan(finished(world), &query, 60000);
}

/* A helix of a lap and a half, which takes all of the needle's curvature. */
static void follows_a_tunnel_on_the_curvature_limit(void) {
    enum { WIDE = 70, POINTS = 1000 };
    static uint8_t open[WIDE][WIDE][WIDE];
    const double side = 0.5, radius = 10, rise = 2, speed = hypot(radius, rise);
    bevel_query query = scaled_query(0, 110, 1);
    query.min_radius = speed * speed / radius;
    query.max_turn = BV_PI;
    query.diameter = 1;
    const bv_frame start =
        bv_frame_toward((bv_vec){radius, 0, 0}, bv_unit((bv_vec){0, radius, rise}));
    const bv_pose pose = bv_pose_from_frame(&start);
    memcpy(&query.start, &pose, sizeof query.start);
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = open;
    const bv_vec corner = {-15, -15, -5};
    for (int a = 0; a < 3; a++) {
        volume.shape[a] = WIDE;
        volume.affine[a][a] = side;
        volume.affine[a][3] = a < 2 ? corner.x : corner.z;
    }
    for (int n = 0; n < POINTS; n++) {
        const double angle = 3 * BV_PI * n / POINTS;
        const bv_vec point = {radius * cos(angle), radius * sin(angle), rise * angle};
        const bv_vec index = bv_scale(bv_sub(point, corner), 1 / side);
        bv_vec_store(point, query.goal.position);
        for (int at = 0; at < 6 * 6 * 6; at++) {
            const int i = (int)index.x - 2 + at % 6, j = (int)index.y - 2 + at / 6 % 6,
                      k = (int)index.z - 2 + at / 36;
            open[k][j][i] |= side * bv_distance(index, (bv_vec){i, j, k}) < 0.96;
        }
    }
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_inside(world, &volume, &why));
    first_plan(finished(world), &query, 100000);
}

int main(void) {
    threads_holes_at_any_scale();
    ignores_a_slow_cost_at_first();
    follows_a_winding_tunnel();
    follows_a_tunnel_on_the_curvature_limit();
    return 0;
}
