#include "planner/solver/primal.h"

#include "planner/solver/passes.h"
#include "planner/task/cost.h"

/* Tuning, in nodes. Refining gains a few tenths of a percent, and a better basin often ten percent,
 * so the search has a head start and then this many nodes for each that refining has had. */
enum { SEARCH_HEAD_START = 9000, SEARCH_PER_REFINING = 2 };

/* Tuning: a guide is sought once for this many exploring passes. */
enum { EXPLORATIONS_PER_GUIDE = 2 };

/* Tuning: the trees get this share of the beam search's nodes, less so many. */
#define TREES_SHARE 0.4
enum { TREES_DELAY = 12000 };

/* Tuning: how many times the best plan's cost a route may cost and still be worth optimising. */
#define WORTH_OPTIMISING 1.6
#define WORTH_OPTIMISING_IN_LENGTH 1.04

void bv_primal_init(bv_primal *primal) {
    primal->beam = (bv_beam){0};
    primal->guide_search = (bv_guide_search){0};
    primal->guide.count = 0;
    primal->passes = primal->guides = primal->explorations = primal->next_seed = 0;
    primal->searching = primal->refining = primal->growing = 0;
    primal->trees = NULL;
    primal->is_trees_turn = false;
    bv_optimiser_init(&primal->optimiser);
}

void bv_primal_destroy(bv_primal *primal) {
    bv_beam_destroy(&primal->beam);
    bv_bidirectional_destroy(primal->trees);
    bv_guide_search_destroy(&primal->guide_search);
}

bool bv_primal_has_matured(const bv_primal *primal) {
    return primal->passes > BV_WIDENING_PASSES || primal->explorations > 2 * BV_WIDENING_PASSES;
}

static bool is_exploring(const bv_primal *primal) {
    return primal->beam.task == &primal->for_length;
}

static double worth_optimising(const bv_run *run) {
    return run->best.cost *
           (bv_cost_is_uniform(&run->task) ? WORTH_OPTIMISING_IN_LENGTH : WORTH_OPTIMISING);
}

/* Later passes hand over more of their routes. */
static bool has_seed(const bv_primal *primal, const bv_run *run) {
    const bv_beam *beam = &primal->beam;
    if (primal->next_seed == beam->finish_count)
        return false;
    if (run->best.cost == INFINITY)
        return primal->next_seed < 3 + (primal->passes + primal->explorations) / 3;
    return !is_exploring(primal) && primal->next_seed < 3 * (primal->passes + 1) / 5 &&
           beam->finishes[primal->next_seed].cost < worth_optimising(run);
}

static bv_status take_seed(bv_primal *primal, bv_run *run) {
    bv_path *path = &primal->optimiser.path;
    bv_beam_route(&primal->beam, primal->next_seed++, path);
    const bv_status status = run->best.cost == INFINITY ? bv_offer_path(run, path) : BV_OK;
    if (is_exploring(primal))
        bv_optimiser_begin_for_length(&primal->optimiser, run);
    else
        bv_optimiser_begin(&primal->optimiser, run, false);
    bv_run_spend(run, 10);
    return status;
}

/* A plan for length is a plan for any cost. So until there is one, two passes in three ignore the
 * cost, and all do if it is slow to work out. */
static bv_status begin_pass(bv_primal *primal, bv_run *run) {
    primal->next_seed = 0;
    if (run->best.cost == INFINITY &&
        (!run->task.cost->tabulated || primal->explorations < 2 * primal->passes)) {
        primal->for_length = bv_task_for_length(&run->task);
        const bv_beam_resolution resolution =
            bv_exploring_pass(&primal->for_length, primal->explorations++);
        return bv_beam_begin(&primal->beam, run, &primal->for_length, &resolution, INFINITY);
    }
    const bv_beam_resolution resolution = bv_improving_pass(run, primal->passes++);
    return bv_beam_begin(&primal->beam, run, &run->task, &resolution, worth_optimising(run));
}

/* In a tunnel the guide is nearly a plan, so the optimiser tries it before a pass follows it. A
 * guide that is one straight line would tell them nothing new. */
static bv_status seek_guide(bv_primal *primal, bv_run *run) {
    bv_guide_search_advance(&primal->guide_search, run, &primal->guide);
    if (primal->guide.count <= 2)
        return BV_OK;
    bv_guide_route(&primal->guide, &run->task, &primal->optimiser.path);
    bv_optimiser_begin_for_length(&primal->optimiser, run);
    primal->next_seed = 0;
    const bv_beam_resolution resolution =
        bv_guided_pass(&primal->for_length, &primal->guide, primal->guides - 1);
    return bv_beam_begin(&primal->beam, run, &primal->for_length, &resolution, INFINITY);
}

static void end_exploring(bv_primal *primal) {
    bv_guide_search_destroy(&primal->guide_search);
    bv_bidirectional_destroy(primal->trees);
    primal->trees = NULL;
}

static bv_status search_on(bv_primal *primal, bv_run *run) {
    if (!bv_beam_is_done(&primal->beam) && !(is_exploring(primal) && run->best.cost < INFINITY))
        return bv_beam_advance(&primal->beam, run);
    if (has_seed(primal, run))
        return take_seed(primal, run);
    if (run->best.cost < INFINITY)
        end_exploring(primal);
    else if (primal->guide_search.cells)
        return seek_guide(primal, run);
    else if (primal->guides < primal->explorations / EXPLORATIONS_PER_GUIDE)
        return bv_begin_guide_search(&primal->guide_search, run, primal->guides++);
    return begin_pass(primal, run);
}

static bool are_trees_due(const bv_primal *primal, const bv_run *run) {
    return run->best.cost == INFINITY &&
           (double)(primal->growing + TREES_DELAY) < TREES_SHARE * (double)primal->searching;
}

static bv_status grow_trees(bv_primal *primal, bv_run *run) {
    bv_path *route = &primal->optimiser.path;
    bv_status status = primal->trees ? BV_OK : bv_bidirectional_create(run, &primal->trees);
    if (status == BV_OVER_BUDGET) {
        /* The beam search may still fit, so the trees only lose a turn. */
        primal->growing += TREES_DELAY;
        return BV_OK;
    }
    if (status == BV_OK)
        status = bv_bidirectional_advance(primal->trees, run, route);
    if (status == BV_OK && route->count > 0)
        bv_optimiser_begin_for_length(&primal->optimiser, run);
    return status;
}

bv_status bv_primal_advance(bv_primal *primal, bv_run *run) {
    if (bv_primal_is_idle(primal) &&
        primal->searching > SEARCH_HEAD_START + SEARCH_PER_REFINING * primal->refining)
        bv_optimiser_resume(&primal->optimiser, run);
    const bv_stage stage = primal->optimiser.stage;
    if (stage == BV_IDLE)
        primal->is_trees_turn = are_trees_due(primal, run);
    uint64_t *account = stage >= BV_FINE        ? &primal->refining
                        : primal->is_trees_turn ? &primal->growing
                                                : &primal->searching;
    const uint64_t before = run->nodes;
    const bv_status status = stage != BV_IDLE        ? bv_optimiser_advance(&primal->optimiser, run)
                             : primal->is_trees_turn ? grow_trees(primal, run)
                                                     : search_on(primal, run);
    *account += run->nodes - before;
    return status;
}
