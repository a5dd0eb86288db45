#include "planner/surface/surface_solver.h"

#include "planner/kinematics/steer.h"
#include "planner/surface/coverage.h"
#include "planner/surface/population.h"
#include "planner/surface/surface_bound.h"

typedef enum engine { SEARCH, BOUND, COVERAGE, ENGINES } engine;

/* Tuning: each engine's share of the nodes, and the nodes that the search has to itself first. */
static const double SHARES[ENGINES] = {0.45, 0.55, 1.5};
enum { HEAD_START = 80000, HEAD_START_WITHOUT_PLAN = 15000 };

/* The optimiser seldom gains more than this share on an individual's own cost. */
#define LIKELY_GAIN 0.08

/* mm: far beyond any coordinate, so that no entry clearing reaches the world from there. */
#define NOWHERE 1e9

typedef struct bv_surface_engines {
    uint64_t spent[ENGINES];
    bv_population population;
    bv_finisher finisher;
    bv_individual finalist; /* what the finisher has; its cost is INFINITY for a hint */
    bv_surface_bound bound;
    bv_coverage coverage;
} bv_surface_engines;

bv_status bv_surface_solver_init(bv_surface_solver *solver, const bv_world *world,
                                 const bv_query *query, const bv_settings *settings,
                                 bv_ledger *ledger, bv_pool *pool) {
    /* The task's start is the origin of its single-precision points, so it is put among them. */
    bv_query centred = *query;
    centred.start = (bv_pose){.quaternion = {1, 0, 0, 0}};
    bv_vec_store(bv_goal_outer_ball(&query->goal).centre, centred.start.position);
    centred.entry_position = (bv_vec){NOWHERE, NOWHERE, NOWHERE};
    *solver = (bv_surface_solver){.start = query->start};
    const bv_status status = bv_run_init(&solver->run, world, &centred, settings, ledger, pool);
    solver->run.past_gap = settings->entry_map;
    return status;
}

void bv_surface_solver_destroy(bv_surface_solver *solver) {
    if (solver->engines) {
        bv_finisher_end(&solver->engines->finisher);
        bv_surface_bound_destroy(&solver->engines->bound);
        bv_coverage_destroy(&solver->engines->coverage);
    }
    bv_release(solver->engines);
    bv_release(solver->hint.arcs);
    bv_sites_destroy(&solver->sites);
    bv_run_destroy(&solver->run);
}

static bv_status create_engines(bv_surface_solver *solver) {
    bv_status status = BV_OK;
    bv_surface_engines *engines = solver->engines =
        bv_allocate_zeroed(solver->run.ledger, 1, sizeof *engines, &status);
    if (!engines)
        return status;
    engines->finisher.whole = &solver->run;
    engines->finisher.best_start = &solver->start;
    bv_surface_bound_init(&engines->bound);
    return BV_OK;
}

/* The earlier plan as it is, and then its bends from the nearest start that the surface offers. */
static bv_status follow_hint(bv_surface_solver *solver) {
    bv_surface_engines *engines = solver->engines;
    const bv_hint hint = solver->hint;
    const bv_pose given = bv_pose_from_frame(&hint.start);
    const size_t site = bv_site_near(&solver->sites, hint.start.position, SIZE_MAX);
    bv_status status = bv_offer_from(&engines->finisher, &given, hint.arcs, hint.count, NULL);
    if (status == BV_OK && site != SIZE_MAX) {
        const bv_start_cone cone = bv_site_exact_cone(&solver->sites, site);
        const bv_frame frame = bv_frame_toward(bv_site_position(&solver->sites, site),
                                               bv_turn_into_cone(&cone, hint.start.tangent));
        const bv_pose start = bv_pose_from_frame(&frame);
        bv_path_from_arcs(&engines->finisher.optimiser.path, hint.arcs, hint.count,
                          bv_roll_toward(&frame, hint.start.normal));
        engines->finalist = (bv_individual){.site = site, .cost = INFINITY};
        status = bv_finisher_begin(&engines->finisher, &start, solver->run.best.cost);
    }
    bv_release(hint.arcs);
    solver->hint.arcs = NULL;
    return status;
}

static bv_status take_finalist(bv_surface_solver *solver) {
    bv_surface_engines *engines = solver->engines;
    bv_population *population = &engines->population;
    const double best = solver->run.best.cost;
    engines->finalist = population->members[population->next++];
    solver->run.nodes++;
    if (engines->finalist.cost * (1 - LIKELY_GAIN) >= best)
        return BV_OK;
    const bv_pose start = bv_individual_path(&population->environment, &engines->finalist,
                                             &engines->finisher.optimiser.path);
    return bv_finisher_begin(&engines->finisher, &start, best);
}

static bv_status finish_finalist(bv_surface_solver *solver) {
    bv_surface_engines *engines = solver->engines;
    double cost = INFINITY;
    const bv_status status = bv_finisher_advance(&engines->finisher, &cost);
    bv_site *site = &solver->sites.items[engines->finalist.site];
    if (cost < INFINITY && cost == solver->run.best.cost) {
        site->cost = cost;
        if (engines->finalist.cost < INFINITY) {
            engines->population.champion = engines->finalist;
            engines->population.has_champion = true;
        }
    }
    return status;
}

static bv_status advance_search(bv_surface_solver *solver) {
    bv_surface_engines *engines = solver->engines;
    if (solver->hint.arcs)
        return follow_hint(solver);
    if (engines->finisher.is_busy)
        return finish_finalist(solver);
    if (bv_population_has_finalists(&engines->population))
        return take_finalist(solver);
    return bv_population_advance(&engines->population, &solver->sites, &solver->run);
}

/* The engine that is furthest behind its share. */
static engine next_engine(const bv_surface_solver *solver) {
    const bv_surface_engines *engines = solver->engines;
    const bv_run *run = &solver->run;
    const double head_start = run->best.cost < INFINITY ? HEAD_START : HEAD_START_WITHOUT_PLAN;
    const bv_surface_bound *bound = &engines->bound;
    const bool is_wanted[ENGINES] = {
        true, bound->is_passing || (!bound->is_finished && !run->settings.plans_only),
        run->settings.entry_map && bound->examiner.edge.cover};
    engine next = SEARCH;
    double least = INFINITY;
    for (engine e = SEARCH; e < ENGINES; e++) {
        const double used =
            ((double)engines->spent[e] - (e == SEARCH ? head_start : 0)) / SHARES[e];
        if (is_wanted[e] && used < least) {
            least = used;
            next = e;
        }
    }
    return solver->hint.arcs ? SEARCH : next;
}

static bv_status advance(bv_surface_solver *solver) {
    bv_run *run = &solver->run;
    bv_surface_engines *engines = solver->engines;
    if (!engines)
        return create_engines(solver);
    if (!bv_sites_are_listed(&solver->sites))
        return bv_sites_advance(&solver->sites, run);
    const engine next = next_engine(solver);
    const uint64_t before = run->nodes;
    const bv_status status =
        next == SEARCH  ? advance_search(solver)
        : next == BOUND ? bv_surface_bound_advance(&engines->bound, &solver->sites, run)
                        : bv_coverage_advance(&engines->coverage, &solver->sites,
                                              &engines->bound.examiner, &engines->finisher);
    engines->spent[next] += run->nodes - before;
    /* The search goes on without a bound that has run out of memory. */
    return next == BOUND && status == BV_OVER_BUDGET ? BV_OK : status;
}

bv_status bv_surface_solver_run(bv_surface_solver *solver, double deadline, uint64_t nodes) {
    bv_run *run = &solver->run;
    if (bv_task_status(&run->task) != BV_OK)
        return bv_task_status(&run->task);
    bv_run_allow(run, deadline, nodes);
    bv_status status = BV_OK;
    while (status == BV_OK && run->lower_bound < INFINITY && bv_run_spend(run, 0))
        status = advance(solver);
    return bv_run_end(run, status, BV_STOP_MEMORY);
}
