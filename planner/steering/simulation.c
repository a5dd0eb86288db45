#include "planner/steering/simulation.h"

#include <stdlib.h>

enum { BATCH = 1024, HAND_OFFS = 40, MOST_DOUBLINGS = 8, HALVINGS = 3 };

/* The first hand-off tried, in mm and in radians. */
static const double FIRST_OFFSET = 0.25, FIRST_TILT = 0.5 * BV_PI / 180;

typedef struct batch {
    const bv_experiment *experiment;
    size_t first;
    bv_insertion *insertions;
    double offset, tilt; /* of a hand-off, each at a bearing of its own */
} batch;

/* On top of the drawn error, and unknown to the controller. */
static void hand_off(const batch *b, size_t index, bv_frame *tip) {
    const bv_vec side = bv_frame_rolled(tip, 2 * BV_PI * (double)index / HAND_OFFS).normal;
    *tip = bv_frame_turned(tip, bv_scale(side, b->tilt));
    tip->position = bv_add_scaled(tip->position, side, b->offset);
}

static void insert_one(void *context, size_t index, int worker) {
    const batch *b = context;
    const bv_experiment *e = b->experiment;
    const bv_uncertainty noise =
        bv_uncertainty_scaled(&e->guidance->steering.uncertainty, e->noise);
    bv_needle needle =
        bv_needle_draw(e->guidance->task, &noise, bv_random_stream(e->seed, b->first + index));
    hand_off(b, index, &needle.tip);
    if (e->blindly) {
        bv_insert_blindly(e->guidance, e->blindly->arcs, e->blindly->count, needle,
                          &b->insertions[index]);
        return;
    }
    bv_controller *controller = &e->controllers[worker];
    bv_controller_begin(controller, e->guidance);
    bv_insert_steered(controller, needle, &b->insertions[index]);
}

static bv_status run_batch(batch *b, size_t count) {
    const bv_status status = bv_pool_for(b->experiment->pool, count, insert_one, b);
    return status == BV_OK ? bv_task_status(b->experiment->guidance->task) : status;
}

static void count_in(bv_simulation *simulation, const bv_insertion *insertion, double *errors,
                     size_t *arrived) {
    simulation->endings[insertion->ending]++;
    simulation->causes[insertion->cause] += insertion->ending == BV_STOPPED;
    if (insertion->obstacle >= 0)
        simulation->contacts[insertion->obstacle]++;
    if (insertion->cause == BV_NO_CAUSE)
        errors[(*arrived)++] = insertion->error;
    if (insertion->ending == BV_HIT) {
        simulation->cost += insertion->cost;
        simulation->roll += insertion->roll;
    }
}

static int by_size(const void *a, const void *b) {
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static void summarise(bv_simulation *simulation, double *errors, size_t arrived) {
    static const double SHARES[BV_ERROR_QUANTILES] = {0.5, 0.9, 0.99, 1};
    qsort(errors, arrived, sizeof *errors, by_size);
    for (int q = 0; q < BV_ERROR_QUANTILES; q++)
        simulation->errors[q] =
            arrived > 0 ? errors[(size_t)ceil(SHARES[q] * (double)arrived) - 1] : NAN;
    const double hits = simulation->endings[BV_HIT] > 0 ? (double)simulation->endings[BV_HIT] : NAN;
    simulation->cost /= hits;
    simulation->roll /= hits;
}

static bv_status run_all(const bv_experiment *e, bv_simulation *simulation, batch *b,
                         double *errors) {
    bv_status status = BV_OK;
    size_t arrived = 0;
    for (; b->first < e->trials && status == BV_OK; b->first += BATCH) {
        const size_t count = e->trials - b->first < BATCH ? e->trials - b->first : BATCH;
        for (size_t i = 0, trial = b->first; i < count; i++, trial++)
            b->insertions[i] =
                trial < e->path_count
                    ? (bv_insertion){.path = simulation->points + trial * BV_MAX_PATH_POINTS,
                                     .path_capacity = BV_MAX_PATH_POINTS}
                    : (bv_insertion){0};
        status = run_batch(b, count);
        for (size_t i = 0; i < count && status == BV_OK; i++) {
            count_in(simulation, &b->insertions[i], errors, &arrived);
            if (b->first + i < e->path_count)
                simulation->insertions[b->first + i] = b->insertions[i];
        }
    }
    summarise(simulation, errors, arrived);
    return status;
}

bv_status bv_simulate(const bv_experiment *e, bv_simulation *simulation) {
    bv_status status = BV_OK;
    *simulation = (bv_simulation){0};
    simulation->contacts =
        bv_allocate_zeroed(NULL, e->guidance->task->world->obstacle_count, sizeof(size_t), &status);
    simulation->insertions = bv_allocate(NULL, e->path_count, sizeof(bv_insertion), &status);
    simulation->points =
        bv_allocate(NULL, e->path_count * BV_MAX_PATH_POINTS, sizeof(bv_vec), &status);
    double *errors = bv_allocate(NULL, e->trials, sizeof *errors, &status);
    batch b = {.experiment = e,
               .insertions = bv_allocate(NULL, BATCH, sizeof(bv_insertion), &status)};
    if (status == BV_OK)
        status = run_all(e, simulation, &b, errors);
    bv_release(b.insertions);
    bv_release(errors);
    return status;
}

void bv_simulation_destroy(bv_simulation *simulation) {
    bv_release(simulation->contacts);
    bv_release(simulation->insertions);
    bv_release(simulation->points);
    *simulation = (bv_simulation){0};
}

static bool tolerates(const bv_experiment *e, bool in_angle, double amount, bv_status *status) {
    bv_insertion insertions[HAND_OFFS] = {{0}};
    batch b = {e, 0, insertions, in_angle ? 0 : amount, in_angle ? amount : 0};
    if (*status == BV_OK)
        *status = run_batch(&b, HAND_OFFS);
    int hits = 0;
    for (int i = 0; i < HAND_OFFS; i++)
        hits += insertions[i].ending == BV_HIT;
    return *status == BV_OK && 10 * hits >= 9 * HAND_OFFS;
}

bv_status bv_hand_off_tolerance(const bv_experiment *e, bool in_angle, double *tolerance) {
    bv_status status = BV_OK;
    double good = 0, bad = in_angle ? FIRST_TILT : FIRST_OFFSET;
    for (int i = 0; i < MOST_DOUBLINGS && tolerates(e, in_angle, bad, &status); i++) {
        good = bad;
        bad *= 2;
    }
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (good + bad) / 2;
        *(tolerates(e, in_angle, middle, &status) ? &good : &bad) = middle;
    }
    *tolerance = good;
    return status;
}
