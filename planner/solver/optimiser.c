#include "planner/solver/optimiser.h"

#include "planner/refine/simplify.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

/* Fewer arcs are worth this share of the cost. */
#define SIMPLICITY 9e-4

/* A finer optimisation seldom gains more than this share on a rough one. */
#define FINE_GAIN 0.02
#define FINE_GAIN_IN_LENGTH 5e-4

/* A smaller gain is not worth a new plan. */
#define LEAST_GAIN 5e-5

/* When the run stops, a path that is not yet simplified is offered only for this much gain. */
#define HURRIED_GAIN 3e-3

/* A caller who runs the search in very short slices must not hold it at one stage for ever. */
enum { MAX_INTERRUPTIONS = 16 };

void bv_optimiser_init(bv_optimiser *optimiser) {
    optimiser->stage = BV_IDLE;
    optimiser->optimised = INFINITY;
    optimiser->seeds.count = optimiser->minima.count = 0;
}

static bv_status offer(bv_run *run, const bv_path *path) {
    bv_arc arcs[BV_MAX_PATH];
    const size_t count = bv_path_to_arcs(path, run->task.curvature, arcs);
    run->nodes += 50 + 3 * count;
    const bool is_changed = bv_saturate(arcs, count, run->task.curvature);
    double cost = INFINITY;
    const bv_status status = bv_run_offer(run, arcs, count, &cost);
    if (status != BV_OK || cost < INFINITY || !is_changed)
        return status;
    return bv_run_offer(run, arcs, bv_path_to_arcs(path, run->task.curvature, arcs), NULL);
}

bv_status bv_offer_path(bv_run *run, const bv_path *path) {
    const bv_task *task = &run->task;
    bv_frame frame = task->start;
    double cost = 0;
    for (int i = 0; i < path->count; i++) {
        const bv_curve curve = bv_link_follow(&path->links[i], &frame, NULL);
        cost += bv_curve_cost(task, &curve, INFINITY);
        if (!(cost < run->best.cost) || !bv_curve_keeps_turn(task, &curve) ||
            !bv_curve_is_free(task, &curve))
            return BV_OK;
    }
    return bv_goal_reached(task, &frame) ? offer(run, path) : BV_OK;
}

/* The needle can stray by about 0.15 mm from an arc this long, or the path is short. */
static double rough_link(const bv_task *task, const bv_path *path) {
    return bv_min(0.55 * sqrt(task->radius), bv_path_length(path) / 5);
}

void bv_optimiser_begin(bv_optimiser *optimiser, const bv_run *run, bool always) {
    const bv_signature signature = bv_signature_of(&run->task, &optimiser->path);
    const bool is_new = bv_basins_add(&optimiser->seeds, &signature, 0.4);
    optimiser->stage = optimiser->path.count > 0 && (is_new || always) ? BV_ROUGH : BV_IDLE;
    optimiser->thorough = always;
    optimiser->interruptions = 0;
    bv_path_subdivide(&optimiser->path, rough_link(&run->task, &optimiser->path));
}

static double spacing(const bv_task *task, bool fine) {
    return bv_cost_is_uniform(task) ? 0.8 : task->world->cost.step * (fine ? 0.45 : 0.8);
}

static double to_beat(const bv_optimiser *optimiser, const bv_run *run) {
    return bv_min(optimiser->optimised, run->best.cost);
}

static bool must_resume(bv_optimiser *optimiser, const bv_run *run) {
    if (run->stopped != BV_RUNNING && ++optimiser->interruptions < MAX_INTERRUPTIONS)
        return true;
    optimiser->interruptions = 0;
    return false;
}

static bv_status offer_in_haste(const bv_optimiser *optimiser, bv_run *run, double cost) {
    return cost < run->best.cost * (1 - HURRIED_GAIN) ? offer(run, &optimiser->path) : BV_OK;
}

/* The finer plan is soon to follow, but a large gain should not wait for it. A rough plan is as
 * short as a simplified one, and would keep it out, so it is sent a little further into the goal.
 */
static bv_status offer_meanwhile(const bv_optimiser *optimiser, bv_run *run, double cost) {
    if (!bv_cost_is_uniform(&run->task))
        return cost < run->best.cost * 0.99 ? offer(run, &optimiser->path) : BV_OK;
    if (!(cost < run->best.cost * (1 - HURRIED_GAIN)))
        return BV_OK;
    bv_path longer;
    bv_path_copy(&longer, &optimiser->path);
    longer.links[longer.count - 1].length += 1.2 * SIMPLICITY * bv_path_length(&longer);
    return offer(run, &longer);
}

static bv_status optimise_roughly(bv_optimiser *optimiser, bv_run *run) {
    const bv_task *task = &run->task;
    const double rival = to_beat(optimiser, run) *
                         (1 + (bv_cost_is_uniform(task) ? FINE_GAIN_IN_LENGTH : FINE_GAIN));
    const bv_scp_options aim = {spacing(task, false), bv_cost_is_uniform(task) ? 5e-5 : 2e-3, rival,
                                0, 30};
    const double cost = bv_scp_solve(run, &optimiser->scp, &aim, &optimiser->path);
    if (must_resume(optimiser, run))
        return offer_in_haste(optimiser, run, cost);
    optimiser->stage = BV_IDLE;
    /* A path that nearly fits may fit with more joints. */
    const bv_socp *last = &optimiser->scp.program;
    if (!(cost < rival || (rival == INFINITY && last->t < 0.03)))
        return BV_OK;
    const bv_signature signature = bv_signature_of(task, &optimiser->path);
    if (!bv_basins_add(&optimiser->minima, &signature, 0.1) && !optimiser->thorough &&
        cost >= to_beat(optimiser, run))
        return BV_OK;
    optimiser->stage = BV_FINE;
    const bv_status status = offer_meanwhile(optimiser, run, cost);
    bv_path_subdivide(&optimiser->path, rough_link(task, &optimiser->path) / 3);
    return status;
}

static bv_status optimise_finely(bv_optimiser *optimiser, bv_run *run) {
    const bv_task *task = &run->task;
    const double rival = to_beat(optimiser, run);
    const bv_scp_options aim = {spacing(task, true), bv_cost_is_uniform(task) ? 1e-5 : 1e-4, rival,
                                0, 30};
    const double cost = bv_scp_solve(run, &optimiser->scp, &aim, &optimiser->path);
    if (must_resume(optimiser, run))
        return offer_in_haste(optimiser, run, cost);
    const bool is_better = cost < optimiser->optimised * (1 - LEAST_GAIN) && cost < run->best.cost;
    optimiser->stage = is_better ? BV_SIMPLE : BV_IDLE;
    if (is_better)
        optimiser->optimised = cost;
    return BV_OK;
}

static bv_status simplify(bv_optimiser *optimiser, bv_run *run) {
    const double allowed = optimiser->optimised * (1 + SIMPLICITY);
    bv_simplify(run, &optimiser->scp, spacing(&run->task, true), allowed, &optimiser->path);
    if (must_resume(optimiser, run))
        return offer_in_haste(optimiser, run, allowed);
    optimiser->stage = BV_IDLE;
    return offer(run, &optimiser->path);
}

bv_status bv_optimiser_advance(bv_optimiser *optimiser, bv_run *run) {
    if (optimiser->stage == BV_ROUGH)
        return optimise_roughly(optimiser, run);
    return optimiser->stage == BV_FINE ? optimise_finely(optimiser, run) : simplify(optimiser, run);
}
