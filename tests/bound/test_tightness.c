/* Pins how much of a plan's cost the bound proves within a budget of nodes. Each figure is a little
 * under what the engine reaches, so a change that loses tightness or efficiency fails here. */
#include "planner/solver/solver.h"
#include "tests/bound/scenes.h"

enum { SIDE = 64, TUBES = 260, NODES = 400000 };

static const bv_vec GOAL = {7, 3, 44};

/* Thin dear tubes in a cheap background, as in a lung, with voxels of 0.8 mm. */
static void add_tubes(bv_world *world) {
    static float voxels[SIDE][SIDE][SIDE];
    const double affine[3][4] = {{0.8, 0, 0, -22}, {0, 0.8, 0, -24}, {0, 0, 0.8, -2}};
    bv_volume volume = {.name = "tubes",
                        .data = voxels,
                        .type = BV_FLOAT32,
                        .strides = {4, 4 * SIDE, 4 * SIDE * SIDE},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (const int[3]){SIDE, SIDE, SIDE}, affine));
    uint64_t seed = 3;
    memset(voxels, 0, sizeof voxels);
    for (int tube = 0; tube < TUBES; tube++) {
        double middle[3];
        for (int a = 0; a < 3; a++)
            middle[a] = random_between(&seed, 0, SIDE);
        const bv_vec way = random_direction(&seed);
        for (int step = -2 * SIDE; step < 2 * SIDE; step++) {
            const bv_vec p = bv_add_scaled(bv_vec_from(middle), way, step / 2.0);
            if (bv_min(p.x, bv_min(p.y, p.z)) >= 0 && bv_max(p.x, bv_max(p.y, p.z)) < SIDE)
                voxels[(int)p.z][(int)p.y][(int)p.x] = 1;
        }
    }
    CHECK(bv_world_add_map_cost(world, 1, &volume, 0.02, NULL) == BV_OK);
}

static bv_world *tube_world(bool is_sum) {
    bv_world *world = new_world();
    add_tubes(world);
    if (is_sum) {
        add_ball(world, "ball", (bv_vec){1, 0, 24}, 2);
        bv_world_add_length_cost(world, 0.01);
        CHECK(bv_world_add_clearance_cost(world, 0.1, 5, NULL) == BV_OK);
    }
    finish_world(world);
    return world;
}

static void expect(const char *name, const bv_world *world, bv_query query, double least) {
    bv_settings settings = bv_default_settings();
    settings.gap = 0;
    bv_solver solver;
    CHECK(bv_solver_init(&solver, world, &query, &settings, NULL, NULL) == BV_OK);
    CHECK(bv_solver_run(&solver, INFINITY, NODES) == BV_OK);
    const double share = solver.run.lower_bound / solver.run.best.cost;
    printf("%s: %.3f of %.3f\n", name, share, solver.run.best.cost);
    CHECK_THAT(share >= least && share <= 1, "%s: %g", name, share);
    bv_solver_destroy(&solver);
}

static void test_map(void) {
    bv_world *world = tube_world(false);
    expect("map", world, plain_query(GOAL), 0.945);

    bv_query directed = plain_query(GOAL);
    directed.goal.directed = true;
    directed.goal.direction = bv_unit((bv_vec){0.45, 0, 1});
    directed.goal.direction_tolerance = 0.05;
    expect("goal direction", world, directed, 0.95);

    /* Even at the least density, a loop is dearer than the best plan. */
    bv_query looping = plain_query(GOAL);
    looping.max_length = 1000;
    looping.max_turn = BV_PI;
    expect("dear loop", world, looping, 0.945);
    bv_world_release(world);
}

static void test_sum(void) {
    bv_world *world = tube_world(true);
    expect("sum", world, plain_query(GOAL), 0.905);
    bv_world_release(world);
}

/* The least density is far away, so the first bound is about a hundredth of the cost. */
static void test_turning_back(void) {
    static const float voxels[4] = {0.01F, 1, 1, 2};
    const double affine[3][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 100, -200}};
    bv_volume volume = {
        .name = "slope", .data = voxels, .type = BV_FLOAT32, .strides = {4, 4, 4}, .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (const int[3]){1, 1, 4}, affine));
    bv_world *world = new_world();
    CHECK(bv_world_add_map_cost(world, 1, &volume, 0.01, NULL) == BV_OK);
    finish_world(world);
    bv_query query = plain_query(GOAL);
    query.min_radius = 10;
    query.max_length = 150;
    query.max_turn = BV_PI;
    expect("cheap loop", world, query, 0.79);
    query.goal.position = (bv_vec){40, 0, 12};
    expect("start 73 degrees off", world, query, 0.68);
    query.goal.position = (bv_vec){40, 0, -40};
    expect("start 135 degrees off", world, query, 0.58);
    bv_world_release(world);
}

int main(void) {
    test_map();
    test_sum();
    test_turning_back();
    return 0;
}
