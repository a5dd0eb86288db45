/* The axes of the cones: tabulated normals against their definition, and an airway's centre lines.
 */
#include "capi/core/mask.h"
#include "planner/surface/normals.h"
#include "planner/surface/start_check.h"
#include "tests/surface/organ.h"

static double lumpy(const void *context, bv_vec p) {
    (void)context;
    return sin(p.x / 2) + sin(p.y / 3) * cos(p.z / 2) > 0.2;
}

/* The mask reaches every edge of its grid, and the last kernel's rows span more than one word. */
static void test_normals(void) {
    for (uint64_t round = 0; round < 4; round++) {
        uint64_t seed = round;
        bevel_volume grid = random_grid(&seed, 21, 1, round % 2);
        for (int row = 0; round == 3 && row < 3; row++)
            grid.affine[row][0] /= 8;
        grid.shape[0] = round == 3 ? 90 : 21;
        bevel_mask *mask = mask_of(grid, "lumps", lumpy, NULL);
        const bv_surface surface = {&mask->voxels, .smoothing = 1.2, .within.radius = INFINITY};
        bv_normal_kernel kernel;
        CHECK(bv_normal_kernel_init(&kernel, &surface, NULL) == BV_OK);
        bv_voxel sites[BV_BRICK_VOXELS];
        for (int slot = 0; slot < bv_mask_slots(surface.mask); slot++)
            for (int s = bv_brick_sites(&surface, slot, sites) - 1; s >= 0; s -= 37) {
                bv_vec axis;
                CHECK(bv_surface_axis(&surface, bv_voxel_centre(surface.mask, sites[s]), &axis,
                                      NULL));
                CHECK(bv_angle_between(axis, bv_normal_sum(&kernel, surface.mask, sites[s])) <
                      1e-9);
            }
        bv_normal_kernel_destroy(&kernel);
        bevel_mask_release(mask);
    }
}

/* A trachea of 9 mm runs down z and forks. One branch is 6 mm wide. The other narrows to 2 mm, and
 * then widens to 6 mm again. */
static const struct tube {
    bv_vec from, to;
    double radius;
} TUBES[] = {{{0, 0, 22}, {0, 0, 2}, 4.5},
             {{0, 0, 2}, {18, 4, -18}, 3},
             {{0, 0, 2}, {-9, 0, -7}, 1},
             {{-11, 0, -9}, {-19, 0, -17}, 3}};

static double share_along(const struct tube *tube, bv_vec p) {
    const bv_vec axis = bv_sub(tube->to, tube->from);
    return bv_clamp(bv_dot(bv_sub(p, tube->from), axis) / bv_dot(axis, axis), 0, 1);
}

static bool in_tube(const struct tube *tube, bv_vec p) {
    const bv_vec axis = bv_sub(tube->to, tube->from);
    return bv_distance(p, bv_add_scaled(tube->from, axis, share_along(tube, p))) <= tube->radius;
}

static double in_tree(const void *context, bv_vec p) {
    (void)context;
    return in_tube(TUBES, p) || in_tube(TUBES + 1, p) || in_tube(TUBES + 2, p) ||
           in_tube(TUBES + 3, p);
}

/* The sites on the middle of a tube, each of which must head along it, or against it. */
static int sites_on(const bevel_start_def *start, const struct tube *tube, double way) {
    enum { MOST = 2000 };
    static bevel_pose poses[MOST];
    size_t count, total;
    CHECK_OK(bevel_start_sites(start, poses, MOST, &count, &total, &why));
    CHECK(count == total);
    int found = 0;
    for (size_t s = 0; s < count; s++) {
        const bv_vec p = bv_vec_from(poses[s].position);
        if (!in_tube(tube, p) || fabs(share_along(tube, p) - 0.6) > 0.15)
            continue;
        double heading[3];
        CHECK_OK(bevel_pose_direction(&poses[s], heading, &why));
        const double off =
            bv_angle_between(bv_vec_from(heading), bv_scale(bv_sub(tube->to, tube->from), way));
        CHECK_THAT(off < 0.3, "%g rad at (%g, %g, %g)", off, p.x, p.y, p.z);
        found++;
    }
    return found;
}

static void test_bronchoscope(organ *o, const bevel_volume *tree) {
    o->world = new_world();
    CHECK_OK(bevel_world_add_mask(o->world, tree, &why));
    bevel_goal_def_init(&o->goal, sizeof o->goal);
    bv_vec_store((bv_vec){30, 0, -15}, o->goal.position);
    bevel_query_init(&o->query, sizeof o->query);
    o->query.start_defs = &o->start;
    o->query.goal_defs = &o->goal;
    o->query.start_def_count = o->query.goal_def_count = 1;
    bevel_search *search = search_organ(o, NULL, 20000);
    const bevel_result result = result_of(search);
    CHECK(result.status == BEVEL_STATUS_SOLVED && verdict_of(o->world, o->query, &result).valid);
    CHECK(in_tube(TUBES + 1, bv_vec_from(result.start.position)));
    o->start.scope_diameter = 7;
    CHECK_CONTAINS(verdict_of(o->world, o->query, &result).reason,
                   "bronchoscope of 7 mm cannot go");
    bevel_search_destroy(search);
}

static void test_airway(void) {
    bevel_volume tree = sampled(plain_grid(), "tree", in_tree, NULL);
    tree.entry_clearing = 5;
    organ o;
    bevel_start_def_init(&o.start, sizeof o.start);
    o.start.heading = BEVEL_HEADING_AIRWAY;
    o.start.max_angle = 0.8;
    CHECK_OK(bevel_mask_create_airway(&tree, (double[]){18, 4, -18}, &o.start.surface, &why));
    CHECK(sites_on(&o.start, TUBES + 1, -1) > 50);
    bevel_mask_release(o.start.surface);
    CHECK_FAILS(bevel_mask_create_airway(&tree, (double[]){0, 50, 0}, &o.start.surface, &why),
                ARGUMENT, "mm outside tree");

    CHECK_OK(bevel_mask_create_airway(&tree, NULL, &o.start.surface, &why));
    CHECK(sites_on(&o.start, TUBES + 3, 1) > 20);
    o.start.scope_diameter = 7;
    CHECK(sites_on(&o.start, TUBES, 1) > 20 && sites_on(&o.start, TUBES + 1, 1) == 0);
    o.start.scope_diameter = 12;
    size_t count, total;
    CHECK_FAILS(bevel_start_sites(&o.start, NULL, 0, &count, &total, &why), ARGUMENT,
                "the widest that does is 9.0");
    o.start.scope_diameter = 4;
    CHECK(sites_on(&o.start, TUBES + 1, 1) > 50 && sites_on(&o.start, TUBES + 3, 1) == 0);
    test_bronchoscope(&o, &tree);
    close_organ(&o);
    free((void *)tree.data);
}

int main(void) {
    test_normals();
    test_airway();
    return 0;
}
