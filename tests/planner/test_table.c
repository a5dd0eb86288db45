/* The table of obstacles: each one's margin, the hierarchy over many solids, and overlays. The fast
 * checks and the certifier are both held to a plain loop over every obstacle. */
#include "planner/task/forbidden.h"
#include "planner/verify/clearance.h"
#include "planner/world/build.h"
#include "tests/planner/fixture.h"

enum { BALLS = 300, SPECKS = 3, OVERLAID = 2, ALL = BALLS + SPECKS + OVERLAID };

/* Whatever its kind, each obstacle forbids a ball. */
typedef struct crowd {
    bevel_world *world;
    bv_query query;
    bv_sphere solids[BALLS], forbidden[ALL];
    bv_obstacle overlay[OVERLAID];
} crowd;

static int ball_distances(void *user, const double *points, size_t count, double *distances) {
    const bv_sphere *ball = user;
    for (size_t i = 0; i < count; i++)
        distances[i] = bv_distance(bv_vec_from(points + 3 * i), ball->centre) - ball->radius;
    return 0;
}

static void add_solid(uint64_t *seed, crowd *c, int index) {
    bv_sphere *ball = &c->solids[index];
    *ball = (bv_sphere){random_point(seed, (bv_vec){0, 0, 0}, 60), random_between(seed, 0.1, 2)};
    const double margin = PICK(seed, 0, 0.5, 3);
    const bv_shape shape = bv_ball_obstacle(*ball).shape;
    const bv_custom custom = {.user = ball,
                              .distance = ball_distances,
                              .exact = true,
                              .bounded = index % 50 != 1,
                              .bounds = bv_shape_bounds(&shape)};
    bv_world *world = bv_world_of(c->world);
    CHECK((index % 2 ? bv_world_add_custom(world, "callback", margin, custom)
                     : bv_world_add_shape(world, "shape", margin, shape)) == BV_OK);
    c->forbidden[index] = (bv_sphere){ball->centre, ball->radius + margin};
}

/* One voxel each, of masks on one grid. */
static void add_speck(crowd *c, int index) {
    uint8_t voxels[40] = {0};
    voxels[15 * index] = 1;
    bv_volume volume = {.name = "speck",
                        .data = voxels,
                        .type = BV_UINT8,
                        .strides = {1, 40, 40},
                        .slope = 1,
                        .margin = index == 1 ? 5 : 0};
    CHECK(bv_grid_init(&volume.grid, (int[3]){40, 1, 1},
                       (const double[3][4]){{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}));
    CHECK(bv_world_add_mask(bv_world_of(c->world), &volume, NULL) == BV_OK);
    c->forbidden[BALLS + index] = (bv_sphere){{15 * index, 0, 0}, sqrt(3) / 2 + volume.margin};
}

static void gather(uint64_t *seed, crowd *c) {
    c->world = new_world();
    for (int i = 0; i < BALLS; i++) {
        add_solid(seed, c, i);
        if (i % 100 == 0)
            add_speck(c, i / 100);
    }
    for (int i = 0; i < OVERLAID; i++) {
        c->forbidden[BALLS + SPECKS + i] = (bv_sphere){{0, 20 + 9 * i, 0}, 3};
        c->overlay[i] = bv_ball_obstacle(c->forbidden[BALLS + SPECKS + i]);
    }
    c->query = (bv_query){.min_radius = 10,
                          .max_length = 200,
                          .max_turn = BV_PI,
                          .start = {{0, 0, 0}, {1, 0, 0, 0}},
                          .entry_direction = {0, 0, 1},
                          .overlay = {c->overlay, OVERLAID}};
}

static double curve_clearance(const void *context, const bv_curve *curve) {
    double least = INFINITY;
    for (int i = 0; i < ALL; i++) {
        const bv_sphere ball = ((const crowd *)context)->forbidden[i];
        least = bv_min(least, bv_curve_distance(curve, ball.centre) - ball.radius);
    }
    return least;
}

static void check_point(const crowd *c, const bv_task *task, bv_vec wanted) {
    const bv_points points = batch_of(task, wanted);
    const bv_vec point = bv_points_get(task, &points, 0);
    const bv_curve still = {bv_frame_toward(point, (bv_vec){0, 0, 1}), 0, 0};
    const double truth = curve_clearance(c, &still) - task->inflation;
    CHECK_NEAR(bv_nearest_contact(task, point, 8).clearance, bv_min(truth, 8), 1e-9);
    float bounds[BV_WIDEST];
    bv_clearance_bounds_within(task, &points, 1, 1, bounds);
    CHECK_THAT(bounds[0] <= truth && (truth < 0 || bounds[0] > bv_min(truth, 1) - 0.2),
               "%g, not %g", bounds[0], truth);
    size_t work = 0;
    const bool by_solid = bv_solids_forbid(task, &point, 1, (bv_sphere){point, 0}, 0.2, &work);
    const int obstacle = bv_forbidding_obstacle(task, point, 0.2);
    CHECK((obstacle >= 0) == (truth < -0.2));
    CHECK(by_solid == (obstacle >= 0) || (size_t)obstacle < bv_voxel_ball_sets(task));
}

static void check_certifier(const crowd *c, const bv_task *task, const bv_curve *curve) {
    bv_query query = task->query;
    query.start = bv_pose_from_frame(&curve->start);
    const bv_arc arc = {0, curve->curvature, curve->length};
    CHECK_NEAR(bv_least_clearance(task->world, &query, &arc, 1, NULL).clearance,
               curve_clearance(c, curve) - task->inflation, 0.01);
    const bv_sphere speck = c->forbidden[BALLS + 1];
    CHECK_NEAR(bv_least_clearance_of(task->world, &query, 1, &arc, 1, NULL).clearance,
               bv_curve_distance(curve, speck.centre) - speck.radius - task->inflation, 1e-6);
}

static void test_bad_bounds(void) {
    bevel_world *world = new_world();
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.distance = ball_distances;
    obstacle.bounds[0][1] = 1;
    CHECK_FAILS(bevel_world_add_obstacle(world, &obstacle, &why), ARGUMENT, "high corner");
    obstacle.bounds[0][1] = NAN;
    CHECK_FAILS(bevel_world_add_obstacle(world, &obstacle, &why), ARGUMENT, "low corner");
    bevel_world_release(world);
}

int main(void) {
    static crowd c;
    uint64_t seed = 1;
    gather(&seed, &c);
    bv_task task = task_for(c.world, c.query, 0.5);
    CHECK(task.world->layer_count == 2);
    CHECK_NEAR(bv_voxel_balls_of(&task, 1).radius, 5.5 + sqrt(3) / 2, 1e-12);
    CHECK_CONTAINS(bv_obstacle_name(task.world, ALL - 1), "laid over");
    int with_room = 0;
    for (int trial = 0; trial < 300; trial++) {
        const bv_sphere near =
            c.forbidden[trial % 2 ? random_below(&seed, ALL) : BALLS + trial % 5];
        const bv_vec point = random_point(&seed, near.centre, near.radius + 3);
        const bv_curve curve = random_curve_through(&seed, point, 0.05, PICK(&seed, 1, 12));
        check_point(&c, &task, point);
        check_certifier(&c, &task, &curve);
        with_room += check_curve(&seed, c.world, &c.query, &curve, curve_clearance, &c, 1e-3);
    }
    CHECK_THAT(with_room > 100, "%d", with_room);
    bv_task_destroy(&task);
    bevel_world_release(c.world);
    test_bad_bounds();
    return 0;
}
