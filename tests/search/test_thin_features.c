/* A search that runs out must not have lost its cheapest plan to a midpoint sum. */
#include "planner/verify/integral.h"
#include "tests/search/trial.h"

/* The straight plan is the cheapest, but the one sample that falls on a thin sheet across it, at
 * this depth, makes it look the dearest. The plans that bend toward +x pass beside the sheet. */
typedef struct sheet {
    double depth, half_width, height;
} sheet;

static double density_at(const sheet *thin, double x, double z) {
    const double across = bv_clamp(1 - x, 0, 1);
    const double peak = bv_max(0, 1 - fabs(z - thin->depth) / thin->half_width);
    return 0.1 + 0.1 * (1 - across) + thin->height * across * peak;
}

static int evaluate_sheet(void *user, const bv_pose *poses, size_t count, double *densities) {
    for (size_t i = 0; i < count; i++)
        densities[i] = density_at(user, poses[i].position[0], poses[i].position[2]);
    return 0;
}

static void add_sheet_as_callback(trial *problem, sheet *thin) {
    *thin = (sheet){20 * 24.5 / 33, 0.15, 8};
    const bv_density density = {
        .user = thin, .evaluate = evaluate_sheet, .floor = 0.1, .lipschitz = 70};
    CHECK(bv_world_add_density_cost(problem->world, 1, "sheet", density, NULL) == BV_OK);
}

/* Voxels far thinner than the finest spacing of the search's samples. */
static void add_sheet_as_map(trial *problem, sheet *thin) {
    *thin = (sheet){20 * 150.5 / 201, 0.01, 60};
    float values[2 * 3];
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 2; i++)
            values[2 * k + i] = (float)density_at(thin, i, thin->depth + (k - 1) * 0.01);
    const double affine[3][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 0.01, thin->depth - 0.01}};
    const ptrdiff_t size = sizeof *values;
    bv_volume volume = {.name = "sheet",
                        .data = values,
                        .type = BV_FLOAT32,
                        .strides = {size, 2 * size, 2 * size},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (int[]){2, 1, 3}, affine));
    CHECK(bv_world_add_map_cost(problem->world, 1, &volume, 0.01, NULL) == BV_OK);
}

static void note_first_pass(void *context, const bv_event *event) {
    trial *problem = ((void **)context)[0];
    if (event->kind == BV_EVENT_RESTART)
        *(double *)((void **)context)[1] = problem->run.best.cost;
}

static void check_sheet(void (*add_sheet)(trial *, sheet *)) {
    trial problem;
    sheet thin;
    trial_init(&problem, (bv_vec){3.5, 0, 40}, 4, 50, 45);
    add_sheet(&problem, &thin);
    problem.settings.min_step = 20;
    trial_start(&problem);
    double by_midpoints = 0;
    bv_rcs_listen(problem.search, note_first_pass, (void *[]){&problem, &by_midpoints});
    CHECK_THAT(trial_run(&problem, 0) == BV_OK, "%s", problem.run.task.fault->why);
    CHECK(bv_rcs_exhausted(problem.search) && bv_rcs_keeps_guarantee(problem.search));
    const double straight = 0.1 * 40 + thin.height * thin.half_width;
    CHECK_THAT(by_midpoints > 1.05 * straight, "%g against %g", by_midpoints, straight);
    CHECK(problem.run.best.cost <= 1.0002 * straight);
    trial_destroy(&problem);
}

/* Every node of the tree that earns the label costs what the certifier says of the way to it. */
static void check_costs_of_last_pass(void) {
    uint64_t seed = 5;
    trial problem;
    trial_init_small(&problem, &seed, false);
    CHECK(bv_world_add_clearance_cost(problem.world, 1, 5, NULL) == BV_OK);
    trial_start(&problem);
    CHECK(trial_run(&problem, 0) == BV_OK && isfinite(problem.run.best.cost));
    CHECK(bv_rcs_exhausted(problem.search) && problem.search->node_count > 5);
    for (uint32_t id = 1; id < problem.search->node_count; id++) {
        bv_arc arcs[8];
        size_t first = 8;
        for (uint32_t at = id; at != 0; at = bv_rcs_node(problem.search, at)->parent)
            arcs[--first] =
                bv_motion_arc(&problem.search->motions, bv_rcs_node(problem.search, at)->primitive);
        double cost = 0;
        CHECK(bv_plan_cost(problem.world, &problem.query, arcs + first, 8 - first, &cost, NULL) ==
              BV_OK);
        CHECK_NEAR(bv_rcs_node(problem.search, id)->cost, cost, 1e-7);
    }
    trial_destroy(&problem);
}

static int fail_when_told(void *user, const bv_pose *poses, size_t count, double *densities) {
    (void)poses;
    for (size_t i = 0; i < count; i++)
        densities[i] = 1;
    return *(bool *)user;
}

static void fail_from_restart(void *context, const bv_event *event) {
    *(bool *)context |= event->kind == BV_EVENT_RESTART;
}

static void check_failure_in_last_pass(void) {
    trial problem;
    bool failing = false;
    trial_init(&problem, (bv_vec){3.5, 0, 40}, 4, 50, 45);
    const bv_density density = {.user = &failing, .evaluate = fail_when_told, .floor = 0.5};
    CHECK(bv_world_add_density_cost(problem.world, 1, "frail", density, NULL) == BV_OK);
    problem.settings.min_step = 20;
    trial_start(&problem);
    bv_rcs_listen(problem.search, fail_from_restart, &failing);
    CHECK(trial_run(&problem, 0) == BV_BAD_CALLBACK && !bv_rcs_exhausted(problem.search));
    trial_destroy(&problem);
}

int main(void) {
    check_sheet(add_sheet_as_map);
    check_sheet(add_sheet_as_callback);
    check_costs_of_last_pass();
    check_failure_in_last_pass();
    return 0;
}
