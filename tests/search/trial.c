#include "tests/search/trial.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"
#include "planner/verify/certify.h"

void trial_init(trial *made, bv_vec goal, double tolerance, double radius, double length) {
    memset(made, 0, sizeof *made);
    CHECK(bv_world_create(1, BV_DEFAULT_REACH, &made->world) == BV_OK);
    made->query = (bv_query){.min_radius = radius,
                             .diameter = 2,
                             .max_length = length,
                             .max_turn = BV_PI / 2,
                             .start = {.quaternion = {1, 0, 0, 0}},
                             .goal = {.position = goal, .tolerance = tolerance},
                             .entry_direction = {0, 0, 1}};
    made->settings = bv_default_settings();
    made->settings.planner = BV_RCS_STAR;
    made->settings.check_invariants = true;
}

void trial_add_sphere(trial *made, bv_vec centre, double radius) {
    const bv_shape sphere = {.frame = bv_frame_toward(centre, (bv_vec){0, 0, 1}), .radius = radius};
    CHECK(bv_world_add_shape(made->world, "sphere", 0, sphere) == BV_OK);
}

void trial_add_hills(trial *made, uint64_t *seed) {
    enum { SIDE = 12 };
    float values[SIDE * SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE * SIDE; i++)
        values[i] = (float)random_between(seed, 0.5, 2);
    const double affine[3][4] = {{8, 0, 0, -45}, {0, 8, 0, -43}, {0, 0, 8, -3}};
    const ptrdiff_t size = sizeof *values;
    bv_volume volume = {.name = "hills",
                        .data = values,
                        .type = BV_FLOAT32,
                        .strides = {size, SIDE * size, SIDE * size * SIDE},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (int[]){SIDE, SIDE, SIDE}, affine));
    CHECK(bv_world_add_map_cost(made->world, 1, &volume, 0.01, NULL) == BV_OK);
}

static bv_vec random_point(uint64_t *seed, double aside, double near, double far) {
    const double x = random_between(seed, -aside, aside), y = random_between(seed, -aside, aside);
    return (bv_vec){x, y, random_between(seed, near, far)};
}

void trial_init_small(trial *made, uint64_t *seed, bool hilly) {
    trial_init(made, random_point(seed, 4, 19, 23), 1.5, 14, 26);
    made->settings.max_step = 10;
    made->settings.min_step = 5;
    made->settings.min_roll = 0.7;
    for (int i = 0; i < 3; i++)
        trial_add_sphere(made, random_point(seed, 4, 9, 16), 1.3);
    if (hilly)
        trial_add_hills(made, seed);
}

void trial_init_large(trial *made, uint64_t seed) {
    trial_init(made, (bv_vec){6, 3, 65}, 1, 50, 100);
    trial_add_sphere(made, (bv_vec){2, 1, 35}, 2.5);
    for (int i = 0; i < 3; i++)
        trial_add_sphere(made, random_point(&seed, 9, 20, 50), 2);
    trial_add_hills(made, &seed);
}

static void end_search(trial *made) {
    if (!made->search)
        return;
    bv_rcs_destroy(made->search);
    bv_run_destroy(&made->run);
    bv_pool_destroy(made->pool);
    CHECK(atomic_load(&made->ledger.used) == 0);
}

void trial_start(trial *made) {
    end_search(made);
    if (!made->world->finished)
        CHECK(bv_world_finish(made->world, NULL) == BV_OK);
    made->ledger.limit = made->settings.memory_limit;
    CHECK(bv_pool_create(made->settings.threads, &made->pool) == BV_OK);
    CHECK(bv_run_init(&made->run, made->world, &made->query, &made->settings, &made->ledger,
                      made->pool) == BV_OK);
    CHECK(bv_rcs_create(&made->run, &made->search) == BV_OK);
}

bv_status trial_run(trial *made, uint64_t nodes) {
    bv_run_allow(&made->run, INFINITY, nodes);
    return bv_rcs_advance(made->search, UINT64_MAX);
}

void trial_destroy(trial *made) {
    end_search(made);
    bv_world_release(made->world);
}

static uint64_t mix(uint64_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3ULL;
    return hash;
}

uint64_t trial_hash(const trial *made) {
    const bv_run *run = &made->run;
    uint64_t hash = mix(1, &run->nodes, sizeof run->nodes);
    for (size_t i = 0; i < run->history.count; i++)
        hash = mix(hash, &run->history.entries[i].value, sizeof(double));
    hash = mix(hash, run->best.arcs, run->best.count * sizeof(bv_arc));
    const size_t count = made->search->closed_count;
    bv_rcs_vertex *nodes = malloc((count + 1) * sizeof *nodes);
    CHECK(nodes && bv_rcs_tree(made->search, nodes, count + 1) == count);
    hash = mix(hash, nodes, count * sizeof *nodes);
    free(nodes);
    return hash;
}

enum { MOST_ARCS = 32 };

typedef struct walk {
    const trial *problem;
    bv_arc arcs[MOST_ARCS + BV_MAX_CONNECTION];
    double best;
} walk;

static void try_plan(walk *state, size_t count) {
    const bv_task *task = &state->problem->run.task;
    double cost = 0;
    bv_frame at = task->start;
    for (size_t i = 0; i < count; i++) {
        const bv_curve curve = bv_curve_from_arc(&at, state->arcs[i]);
        cost += bv_curve_cost(task, &curve, INFINITY);
        at = bv_curve_frame(&curve, curve.length);
    }
    /* Certifying is slow, and the estimate is far closer than this. */
    if (cost > 1.02 * state->best)
        return;
    bool valid = false;
    CHECK(bv_certify(task->world, &task->query, state->arcs, count, &valid, &cost, NULL) == BV_OK);
    if (valid)
        state->best = bv_min(state->best, cost);
}

static void walk_from(walk *state, const bv_frame *frame, size_t count, double depth) {
    const bv_task *task = &state->problem->run.task;
    const bv_motions *motions = &state->problem->search->motions;
    const bool connects = !(state->problem->settings.disabled_rules & BV_RULE_GOAL_CONNECTION);
    /* No plan is shorter than the straight line; nothing else of the search's is trusted. */
    const bv_goal *goal = &task->query.goal;
    if (depth + bv_distance(frame->position, goal->position) - goal->tolerance > task->length)
        return;
    if (connects || bv_goal_reached(task, frame)) {
        const int more = bv_goal_connection(task, frame, state->arcs + count);
        if (more >= 0 && bv_plan_length(state->arcs, count + (size_t)more) <= task->length)
            try_plan(state, count + (size_t)more);
    }
    CHECK(count < MOST_ARCS);
    const int rolls = 4 << motions->roll_levels;
    for (int i = 0; i <= rolls && depth + motions->step <= task->length; i++) {
        state->arcs[count] = i < rolls
                                 ? (bv_arc){i * motions->roll_step, task->curvature, motions->step}
                                 : (bv_arc){0, 0, motions->step};
        const bv_curve curve = bv_curve_from_arc(frame, state->arcs[count]);
        const bv_frame next = bv_curve_frame(&curve, curve.length);
        if (bv_curve_is_free(task, &curve))
            walk_from(state, &next, count + 1, depth + motions->step);
    }
}

double trial_enumerate(const trial *made, const bv_arc *arcs, size_t count) {
    walk state = {.problem = made, .best = INFINITY};
    for (size_t i = 0; i < count; i++)
        state.arcs[i] = arcs[i];
    const bv_frame frame = bv_plan_frame(&made->run.task.start, arcs, count, INFINITY);
    walk_from(&state, &frame, count, bv_plan_length(arcs, count));
    return state.best;
}
