#include "planner/steering/forecast.h"

static const uint64_t FORECAST_SEED = 0x6265766c;

/* Until some have been made, this sizes a batch to the nodes that are left. */
static const double TYPICAL_TRIAL_NODES = 2000;

typedef struct batch {
    const bv_guidance *guidance;
    bv_controller *controllers;
    bv_run *run;
    uint64_t first;
    bv_insertion insertions[BV_MAX_TRIAL_BATCH];
    bool done[BV_MAX_TRIAL_BATCH];
} batch;

bv_controller *bv_controllers_create(const bv_pool *pool, bv_status *status) {
    return bv_allocate(NULL, (size_t)bv_pool_size(pool), sizeof(bv_controller), status);
}

/* The gain decides most failures, so it is not drawn but spread evenly, however many trials there
 * turn out to be: by van der Corput's sequence, rotated. */
static double stratified_normal(uint64_t index) {
    double place = 1.0 / 3, digit = 1;
    for (; index > 0; index /= 2) {
        digit /= 2;
        place += (double)(index % 2) * digit;
    }
    return bv_clamp(bv_normal_quantile(place - floor(place)), -3, 3);
}

static void insert_one(void *context, size_t index, int worker) {
    batch *b = context;
    const bv_uncertainty *noise = &b->guidance->steering.uncertainty;
    b->done[index] = worker == 0 ? bv_run_spend(b->run, 0) : !bv_run_is_late(b->run);
    if (!b->done[index])
        return;
    bv_needle needle =
        bv_needle_draw(b->guidance->task, noise, bv_random_stream(FORECAST_SEED, b->first + index));
    needle.gain = 1 + noise->curvature * stratified_normal(b->first + index);
    b->insertions[index] = (bv_insertion){0};
    bv_controller_begin(&b->controllers[worker], b->guidance);
    bv_insert_steered(&b->controllers[worker], needle, &b->insertions[index]);
}

static void count_in(bv_tally *tally, const bv_insertion *insertion) {
    tally->trials++;
    tally->nodes += (double)insertion->nodes;
    for (int b = 0; b < BV_BUDGETS; b++) {
        tally->hits[b] += insertion->endings[b] == BV_HIT;
        tally->harms[b] += insertion->endings[b] == BV_HARMED;
        tally->risks[b] += insertion->risks[b];
    }
    tally->cost += insertion->endings[BV_BUDGETS - 1] == BV_HIT ? insertion->cost : 0;
}

bv_status bv_tally_more(bv_tally *tally, const bv_guidance *guidance, size_t count,
                        bv_controller *controllers, bv_run *run) {
    batch b = {
        .guidance = guidance, .controllers = controllers, .run = run, .first = tally->trials};
    const double each = (TYPICAL_TRIAL_NODES + tally->nodes) / (double)(1 + tally->trials);
    const double affordable = ceil(((double)run->node_limit - (double)run->nodes) / each);
    count = (size_t)bv_clamp(bv_min((double)count, affordable), 1, BV_MAX_TRIAL_BATCH);
    const bv_status status = bv_pool_for(run->pool, count, insert_one, &b);
    for (size_t i = 0; i < count && b.done[i]; i++) {
        count_in(tally, &b.insertions[i]);
        run->nodes += b.insertions[i].nodes;
    }
    if (bv_task_status(guidance->task) != BV_OK)
        bv_task_fail(&run->task, bv_task_status(guidance->task), "%s", guidance->task->fault->why);
    return status;
}

bv_forecast bv_forecast_from(const bv_tally *tally, const bv_steering *steering) {
    if (tally->trials == 0)
        return (bv_forecast){0};
    const double trials = (double)tally->trials, allowed = steering->max_harm * trials;
    int b = BV_BUDGETS - 1;
    while (b > 0 && bv_max(tally->harms[b], tally->risks[b]) > allowed)
        b--;
    /* Harm is too rare to count well, and the controller's own reckoning of it is steadier. */
    const double harms = bv_max(tally->harms[b], tally->risks[b]);
    return (bv_forecast){.trials = tally->trials,
                         .hit = bv_share_of(bv_min(tally->hits[b], trials - harms), trials),
                         .harm = bv_share_of(harms, trials),
                         .acceptable = harms <= allowed && 2 * tally->hits[b] >= trials,
                         .max_harm = steering->max_harm,
                         .step = steering->step,
                         .risk_budget = bv_risk_budget(steering, b)};
}
