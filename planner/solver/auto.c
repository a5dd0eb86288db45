#include "planner/solver/auto.h"

#include "planner/bound/bound.h"
#include "planner/kinematics/steer.h"
#include "planner/solver/primal.h"
#include "planner/task/cost.h"

typedef enum engine { PRIMAL, BOUND, SEARCH, ENGINES } engine;

/* Tuning, in nodes: an engine's turn, RCS*'s opening, and the primal heuristic's head start. */
enum { QUOTA = 2000, OPENING = 200, OPENING_FOR_LENGTH = 1200 };
enum { HEAD_START = 25000, HEAD_START_AMONG_BASINS = 120000 };

/* Tuning: most queries that have no plan are proved so within this many nodes. */
enum { USUAL_REFUTATION = 200000 };

struct bv_auto {
    uint64_t spent[ENGINES];
    bool retired[ENGINES];
    bool short_of_memory;
    size_t plans_seen; /* of the run's history */
    bv_bound *bound;
    bv_primal primal;
};

void bv_auto_destroy(bv_auto *scheduler) {
    if (!scheduler)
        return;
    if (scheduler->bound)
        bv_bound_destroy(scheduler->bound);
    bv_primal_destroy(&scheduler->primal);
    bv_release(scheduler);
}

static bv_status create(bv_solver *solver) {
    bv_status status = BV_OK;
    bv_auto *scheduler = solver->scheduler =
        bv_allocate(solver->run.ledger, 1, sizeof *scheduler, &status);
    if (!scheduler)
        return status;
    for (int e = 0; e < ENGINES; e++) {
        scheduler->spent[e] = 0;
        scheduler->retired[e] = e == BOUND && solver->run.settings.plans_only;
    }
    scheduler->short_of_memory = false;
    scheduler->plans_seen = 0;
    scheduler->bound = NULL;
    bv_primal_init(&scheduler->primal);
    return BV_OK;
}

/* RCS* goes first, as its first few nodes hold a plan more often than not. For length, the next few
 * gain more than an optimisation does in that time. */
static bool is_opening(const bv_auto *scheduler, const bv_run *run) {
    const uint64_t spent = scheduler->spent[SEARCH];
    const bool is_early = bv_cost_is_uniform(&run->task)
                              ? spent < OPENING_FOR_LENGTH
                              : spent < OPENING && run->best.cost == INFINITY;
    return is_early && !scheduler->retired[SEARCH] && bv_primal_is_idle(&scheduler->primal);
}

/* Tuning: an engine's share of the nodes. Where obstacles only say yes or no, the bound knows
 * little and RCS* all there is. Under a slow cost, a node of RCS* takes ten times as long or more.
 */
static double share_of(engine which, const bv_run *run, bool matured) {
    const bool blind = run->task.world->sampled;
    if (which == PRIMAL && run->best.cost == INFINITY)
        return run->nodes < USUAL_REFUTATION ? 0.35 : matured ? 0.45 : 1;
    if (which == PRIMAL)
        return matured ? 0.03 : 0.05;
    if (which == BOUND)
        return blind ? 0.05 : 0.8;
    return blind ? 0.25 : run->task.cost->tabulated ? 0.01 : 0.002;
}

/* The engine that is furthest behind its share. Once the others have retired, the primal heuristic
 * goes on only until it has matured. */
static engine next_engine(const bv_auto *scheduler, const bv_run *run) {
    const bool has_plan = run->best.cost < INFINITY,
               matured = bv_primal_has_matured(&scheduler->primal);
    const double head_start =
        has_plan && !bv_cost_is_uniform(&run->task) ? HEAD_START_AMONG_BASINS : HEAD_START;
    if (is_opening(scheduler, run))
        return SEARCH;
    if (matured && scheduler->retired[BOUND] && scheduler->retired[SEARCH])
        return ENGINES;
    engine next = ENGINES;
    double least = INFINITY;
    for (engine e = PRIMAL; e < ENGINES; e++) {
        const double used = ((double)scheduler->spent[e] - (e == PRIMAL ? head_start : 0)) /
                            share_of(e, run, matured);
        if (!scheduler->retired[e] && used < least) {
            least = used;
            next = e;
        }
    }
    return next;
}

/* The old bends, from the new start: the optimiser mends what the drift has broken. */
static void follow_hint(bv_solver *solver) {
    const bv_frame *start = &solver->run.task.start;
    bv_optimiser *optimiser = &solver->scheduler->primal.optimiser;
    bv_hint *hint = &solver->hint;
    bv_path_from_arcs(&optimiser->path, hint->arcs, hint->count,
                      bv_roll_toward(start, hint->start.normal));
    bv_optimiser_begin(optimiser, &solver->run, true);
    solver->scheduler->plans_seen = solver->run.history.count;
    bv_release(hint->arcs);
    hint->arcs = NULL;
}

/* Hands the primal heuristic a plan that RCS* found, or else the route that the bound thinks
 * cheapest. */
static void adopt_news(bv_auto *scheduler, bv_run *run) {
    enum { POINTS = 128 };
    bv_optimiser *optimiser = &scheduler->primal.optimiser;
    if (scheduler->plans_seen < run->history.count) {
        bv_path_from_arcs(&optimiser->path, run->best.arcs, run->best.count, 0);
        /* RCS*'s first plan pays the cost no heed, so the first beam search starts nearer a good
         * basin. */
        if (bv_cost_is_uniform(&run->task) || scheduler->primal.passes > 0)
            bv_optimiser_begin(optimiser, run, bv_cost_is_uniform(&run->task));
        scheduler->plans_seen = run->history.count;
        return;
    }
    bv_vec points[POINTS];
    const size_t count =
        scheduler->bound ? bv_bound_take_route(scheduler->bound, points, POINTS) : 0;
    if (count > 0) {
        bv_path_pursue(&run->task, points, count, run->task.curvature, &optimiser->path);
        if (run->best.cost == INFINITY)
            bv_optimiser_begin_for_length(optimiser, run);
        else
            bv_optimiser_begin(optimiser, run, false);
    }
}

static bv_status advance_primal(bv_auto *scheduler, bv_run *run) {
    if (bv_primal_is_idle(&scheduler->primal))
        adopt_news(scheduler, run);
    const size_t plans = run->history.count;
    const bv_status status = bv_primal_advance(&scheduler->primal, run);
    if (run->history.count > plans)
        scheduler->plans_seen = run->history.count;
    run->nodes++;
    return status;
}

static bv_status advance_bound(bv_auto *scheduler, bv_run *run) {
    bv_status status = scheduler->bound ? BV_OK : bv_bound_create(run, &scheduler->bound);
    if (status == BV_OK)
        status = bv_bound_advance(scheduler->bound, QUOTA);
    scheduler->retired[BOUND] = status == BV_OK && bv_bound_finished(scheduler->bound);
    return status;
}

static bv_status advance_search(bv_solver *solver, uint64_t quota) {
    bv_status status = solver->rcs ? BV_OK : bv_rcs_create(&solver->run, &solver->rcs);
    if (status == BV_OK)
        status = bv_rcs_advance(solver->rcs, quota);
    solver->scheduler->retired[SEARCH] = status == BV_OK && bv_rcs_exhausted(solver->rcs);
    return status;
}

bv_status bv_auto_run(bv_solver *solver) {
    bv_run *run = &solver->run;
    bv_status status = solver->scheduler ? BV_OK : create(solver);
    bv_auto *scheduler = solver->scheduler;
    if (status == BV_OK && solver->hint.arcs)
        follow_hint(solver);
    while (status == BV_OK && bv_run_spend(run, 0)) {
        const engine next = next_engine(scheduler, run);
        if (next == ENGINES)
            return scheduler->short_of_memory ? BV_OVER_BUDGET : BV_OK;
        const uint64_t before = run->nodes;
        status = next == PRIMAL  ? advance_primal(scheduler, run)
                 : next == BOUND ? advance_bound(scheduler, run)
                                 : advance_search(solver, is_opening(scheduler, run) ? 1 : QUOTA);
        scheduler->spent[next] += run->nodes - before;
        if (status == BV_OVER_BUDGET) {
            scheduler->retired[next] = scheduler->short_of_memory = true;
            status = BV_OK;
        }
    }
    return status;
}
