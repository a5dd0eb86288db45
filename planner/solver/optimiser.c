#include "planner/solver/optimiser.h"

#include "planner/refine/controls.h"
#include "planner/refine/simplify.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

#include <float.h>

/* All of these are tuning. Shares of the cost: */
#define SIMPLICITY 9e-4          /* what fewer arcs are worth */
#define FINE_GAIN 0.02           /* the most that finer links usually gain on the rough stage */
#define FINE_GAIN_IN_LENGTH 5e-4 /* the same, if the cost is length */
#define LEAST_GAIN 5e-5          /* a smaller gain is not worth a new plan */
#define HURRIED_GAIN 3e-3        /* a path that is not yet simplified is offered for this much */

/* In the task's scale: */
#define SAME_SEED 0.4      /* routes this close descend to one minimum */
#define SAME_BASIN 0.5     /* a dearer path this close to a known minimum is on its way there */
#define SAME_MINIMUM 0.1   /* minima this close are one */
#define NEARLY_FITS 0.08   /* a violation that more joints may remove */
#define LENGTH_SPACING 0.8 /* of the samples that look for obstacles, if the cost needs none */

/* Steps of one descent, and of the medium stage, which starts from a minimum. */
enum { MOST_STEPS = 30, MEDIUM_STEPS = 4 };

/* A path that keeps more links than this counts as not simplified. */
enum { MANY_LINKS = 64 };

/* A caller who runs the search in very short slices must not hold it at simplifying for ever. */
enum { MAX_INTERRUPTIONS = 16 };

void bv_optimiser_init(bv_optimiser *optimiser) {
    optimiser->stage = BV_IDLE;
    optimiser->optimised = optimiser->roughly = INFINITY;
    for (int i = 0; i < BV_MAX_DEFERRED; i++)
        optimiser->deferred[i].cost = INFINITY;
    optimiser->seeds.count = optimiser->minima.count = 0;
}

static bv_status offer(bv_run *run, const bv_path *path) {
    if (!bv_path_keeps_control_limits(&run->task, path))
        return bv_fit_control_limits(run, path);
    bv_arc arcs[BV_MAX_PATH];
    const size_t count = bv_path_to_arcs(path, run->task.curvature, arcs);
    run->nodes += 50 + 3 * count;
    const bool is_changed = bv_saturate(&run->task, arcs, count);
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
        if (bv_is_too_tight(task, &curve))
            return BV_OK;
        cost += bv_curve_cost(task, &curve, INFINITY);
        if (!(cost < run->best.cost) || !bv_curve_keeps_turn(task, &curve) ||
            !bv_curve_is_free(task, &curve))
            return BV_OK;
    }
    return bv_goal_reached(task, &frame) ? offer(run, path) : BV_OK;
}

/* The needle can stray by about 0.15 of the scale from an arc this long, or the path is short. */
static double rough_link(const bv_task *task, const bv_path *path) {
    return bv_min(0.55 * sqrt(task->radius * task->scale), bv_path_length(path) / 5);
}

void bv_optimiser_begin(bv_optimiser *optimiser, const bv_run *run, bool thorough) {
    const bv_signature signature = bv_signature_of(&run->task, &optimiser->path);
    const bool is_new = bv_basins_add(&optimiser->seeds, &signature, SAME_SEED * run->task.scale);
    optimiser->stage = optimiser->path.count > 0 && (is_new || thorough) ? BV_ROUGH : BV_IDLE;
    optimiser->thorough = thorough;
    optimiser->interruptions = 0;
    bv_path_subdivide(&optimiser->path, rough_link(&run->task, &optimiser->path));
}

void bv_optimiser_begin_for_length(bv_optimiser *optimiser, const bv_run *run) {
    bv_optimiser_begin(optimiser, run, true);
    optimiser->thorough = false;
    if (optimiser->stage == BV_ROUGH && run->best.cost == INFINITY)
        optimiser->stage = BV_CENTRED;
}

/* Of the samples along a path. */
static double spacing(const bv_task *task, bool fine) {
    return bv_cost_is_uniform(task) ? LENGTH_SPACING * task->scale
                                    : bv_cost_spacing(task) * (fine ? 0.45 : 0.8);
}

static double to_beat(const bv_optimiser *optimiser, const bv_run *run) {
    /* Under limits on the controls, the lowest minimum need not give the best plan. */
    if (bv_limits_controls(&run->task.query.controls))
        return run->best.cost;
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

/* A finer plan may follow, but a large gain should not wait for it. A rough plan is as short as a
 * simplified one, and would keep it out, so it is sent a little further into the goal. */
static bv_status offer_meanwhile(const bv_optimiser *optimiser, bv_run *run, double cost) {
    if (!bv_cost_is_uniform(&run->task) || !(cost < run->best.cost * (1 - HURRIED_GAIN)))
        return offer_in_haste(optimiser, run, cost);
    bv_path longer;
    bv_path_copy(&longer, &optimiser->path);
    longer.links[longer.count - 1].length += 1.2 * SIMPLICITY * bv_path_length(&longer);
    return offer(run, &longer);
}

/* A path that nearly fits may fit with more joints. */
static bool nearly_fits(const bv_optimiser *optimiser, const bv_task *task) {
    return optimiser->scp.program.t < NEARLY_FITS * task->scale;
}

static void begin_fine_stage(bv_optimiser *optimiser, const bv_task *task) {
    optimiser->stage = BV_FINE;
    bv_path_subdivide(&optimiser->path, rough_link(task, &optimiser->path) / 3);
}

/* Solves the stage's program, or goes on with it. */
static double descend(bv_optimiser *optimiser, bv_run *run, bv_scp_options aim) {
    aim.resumes = optimiser->interruptions > 0;
    const double cost = bv_scp_solve(run, &optimiser->scp, &aim, &optimiser->path);
    optimiser->interruptions = optimiser->scp.interrupted;
    return cost;
}

static bv_status seek_feasible(bv_optimiser *optimiser, bv_run *run) {
    const bv_task *task = &run->task;
    const bv_scp_options aim = {.spacing = LENGTH_SPACING * task->scale,
                                .tolerance = 5e-5,
                                .rival = INFINITY,
                                .enough = DBL_MAX,
                                .steps = MOST_STEPS,
                                .penalises = optimiser->stage == BV_CENTRED,
                                .for_length = true};
    const double length = descend(optimiser, run, aim);
    if (length < INFINITY) {
        optimiser->stage = BV_ROUGH;
        return offer(run, &optimiser->path);
    }
    if (optimiser->interruptions > 0)
        return BV_OK;
    if (optimiser->stage == BV_CENTRED) {
        optimiser->stage = BV_FEASIBLE;
    } else if (optimiser->stage == BV_FEASIBLE && nearly_fits(optimiser, task)) {
        begin_fine_stage(optimiser, task);
        optimiser->stage = BV_FEASIBLE_FINE;
    } else {
        optimiser->stage = BV_IDLE;
    }
    return BV_OK;
}

/* What a rough optimum must cost less than, to have a chance after the fine stage. */
static double rough_rival(const bv_optimiser *optimiser, const bv_run *run) {
    return to_beat(optimiser, run) *
           (1 + (bv_cost_is_uniform(&run->task) ? FINE_GAIN_IN_LENGTH : FINE_GAIN));
}

/* Whether the descent has come back to a minimum that is known. */
static bool is_in_known_basin(const void *context, const bv_task *task, const bv_path *path,
                              double cost) {
    const bv_optimiser *optimiser = context;
    if (optimiser->thorough || !(cost > optimiser->roughly))
        return false;
    const bv_signature signature = bv_signature_of(task, path);
    return bv_basins_hold(&optimiser->minima, &signature, SAME_BASIN * task->scale);
}

static void defer(bv_optimiser *optimiser, double cost) {
    bv_deferred *dearest = optimiser->deferred;
    for (int i = 1; i < BV_MAX_DEFERRED; i++)
        if (optimiser->deferred[i].cost > dearest->cost)
            dearest = &optimiser->deferred[i];
    if (cost < dearest->cost) {
        dearest->cost = cost;
        bv_path_copy(&dearest->path, &optimiser->path);
    }
}

bool bv_optimiser_resume(bv_optimiser *optimiser, const bv_run *run) {
    bv_deferred *cheapest = optimiser->deferred;
    for (int i = 1; i < BV_MAX_DEFERRED; i++)
        if (optimiser->deferred[i].cost < cheapest->cost)
            cheapest = &optimiser->deferred[i];
    if (!(cheapest->cost < rough_rival(optimiser, run)))
        return false;
    cheapest->cost = INFINITY;
    bv_path_copy(&optimiser->path, &cheapest->path);
    begin_fine_stage(optimiser, &run->task);
    return true;
}

static bv_status optimise_roughly(bv_optimiser *optimiser, bv_run *run) {
    const bv_task *task = &run->task;
    const bv_scp_options aim = {.spacing = spacing(task, false),
                                .tolerance = bv_cost_is_uniform(task) ? 5e-5 : 2e-3,
                                .rival = rough_rival(optimiser, run),
                                .steps = MOST_STEPS,
                                .abandons = is_in_known_basin,
                                .context = optimiser};
    const double cost = descend(optimiser, run, aim);
    if (optimiser->interruptions > 0)
        return offer_in_haste(optimiser, run, cost);
    optimiser->stage = BV_IDLE;
    if (!(cost < aim.rival || (aim.rival == INFINITY && nearly_fits(optimiser, task))))
        return BV_OK;
    const bv_signature signature = bv_signature_of(task, &optimiser->path);
    const bool is_new = bv_basins_add(&optimiser->minima, &signature, SAME_MINIMUM * task->scale);
    if (!is_new && !optimiser->thorough && cost >= to_beat(optimiser, run))
        return BV_OK;
    const bool leads = cost < optimiser->roughly * (1 - HURRIED_GAIN);
    optimiser->roughly = bv_min(optimiser->roughly, cost);
    const bv_status status = offer_meanwhile(optimiser, run, cost);
    if (leads && !optimiser->thorough && !bv_cost_is_uniform(task)) {
        optimiser->stage = BV_MEDIUM;
        bv_path_subdivide(&optimiser->path, rough_link(task, &optimiser->path) / 2);
        return status;
    }
    if (optimiser->thorough || cost == INFINITY || bv_cost_is_uniform(task))
        begin_fine_stage(optimiser, task);
    else
        defer(optimiser, cost);
    return status;
}

/* Links of half the length gain most of what the fine stage would, in a fifth of its time. */
static bv_status optimise_further(bv_optimiser *optimiser, bv_run *run) {
    const bv_scp_options aim = {.spacing = spacing(&run->task, false),
                                .tolerance = 2e-3,
                                .rival = INFINITY,
                                .steps = MEDIUM_STEPS};
    const double cost = descend(optimiser, run, aim);
    if (optimiser->interruptions > 0)
        return offer_in_haste(optimiser, run, cost);
    optimiser->stage = BV_IDLE;
    defer(optimiser, bv_min(cost, optimiser->roughly));
    return offer_meanwhile(optimiser, run, cost);
}

static bv_status optimise_finely(bv_optimiser *optimiser, bv_run *run) {
    const bv_task *task = &run->task;
    const double rival = to_beat(optimiser, run);
    const bv_scp_options aim = {.spacing = spacing(task, true),
                                .tolerance = bv_cost_is_uniform(task) ? 1e-5 : 1e-4,
                                .rival = rival,
                                .steps = MOST_STEPS};
    const double cost = descend(optimiser, run, aim);
    if (optimiser->interruptions > 0)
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
    const size_t links = (size_t)optimiser->path.count;
    return links > MANY_LINKS && links > run->best.count ? offer_in_haste(optimiser, run, allowed)
                                                         : offer(run, &optimiser->path);
}

bv_status bv_optimiser_advance(bv_optimiser *optimiser, bv_run *run) {
    switch (optimiser->stage) {
    case BV_CENTRED:
    case BV_FEASIBLE:
    case BV_FEASIBLE_FINE:
        return seek_feasible(optimiser, run);
    case BV_ROUGH:
        return optimise_roughly(optimiser, run);
    case BV_MEDIUM:
        return optimise_further(optimiser, run);
    case BV_FINE:
        return optimise_finely(optimiser, run);
    case BV_SIMPLE:
        return simplify(optimiser, run);
    case BV_IDLE:
        break;
    }
    return BV_OK;
}
