#include "planner/portfolio/portfolio.h"

#include "planner/portfolio/round.h"
#include "planner/portfolio/summary.h"

#include <float.h>
#include <string.h>

/* Two diameters leave a needle's width of tissue between two routes. */
static double default_separation(const bv_query *query) {
    return bv_max(2 * query->diameter, query->max_length / 25);
}

static bv_status init_run(bv_portfolio *portfolio, const bv_settings *settings, bv_pool *pool) {
    bv_variant *first = &portfolio->subproblems->variant;
    if (bv_portfolio_size(portfolio) > 1 || settings->alternatives > 1) {
        const bv_status status =
            bv_run_init(&portfolio->shared, first->world, &first->query, settings, NULL, pool);
        portfolio->shared.past_gap = true;
        portfolio->run = &portfolio->shared;
        bv_rank_starts(portfolio);
        return status;
    }
    first->ledger.limit = settings->memory_limit;
    const bv_status status = bv_variant_open(first, settings, pool);
    portfolio->run = bv_variant_run(first);
    return status;
}

bv_status bv_portfolio_init(bv_portfolio *portfolio, const bv_world *world, size_t start_count,
                            size_t goal_count, bv_pair_fn pair, const void *context,
                            const bv_settings *settings, bv_pool *pool) {
    memset(portfolio, 0, sizeof *portfolio);
    const size_t size = start_count * goal_count;
    bv_status status = BV_OK;
    portfolio->subproblems = bv_allocate_zeroed(NULL, size, sizeof(bv_subproblem), &status);
    portfolio->order = bv_allocate(NULL, size, sizeof(bv_subproblem *), &status);
    if (settings->entry_map)
        portfolio->pair_maps = bv_allocate_zeroed(NULL, size, sizeof(bv_entry_map), &status);
    portfolio->ranking = bv_allocate(NULL, start_count, sizeof(bv_subproblem *), &status);
    if (status != BV_OK)
        return status;
    portfolio->start_count = start_count;
    portfolio->goal_count = goal_count;
    for (size_t e = 0; e < size; e++) {
        bv_subproblem *subproblem = portfolio->order[e] = &portfolio->subproblems[e];
        subproblem->start = e / goal_count;
        subproblem->goal = e % goal_count;
        subproblem->plan.cost = INFINITY;
        subproblem->variant.world = world;
        subproblem->variant.query = pair(context, subproblem->start, subproblem->goal);
        subproblem->plan_start = subproblem->variant.query.start;
        if (settings->entry_map && subproblem->variant.query.surface.mask)
            subproblem->variant.entry_map = &portfolio->pair_maps[e];
    }
    portfolio->leader = portfolio->subproblems;
    portfolio->routes.wanted = (size_t)settings->alternatives;
    portfolio->routes.separation = settings->separation > 0
                                       ? settings->separation
                                       : default_separation(&portfolio->leader->variant.query);
    return init_run(portfolio, settings, pool);
}

void bv_portfolio_destroy(bv_portfolio *portfolio) {
    for (size_t d = 0; d < BV_DETOURS; d++)
        bv_detour_end(&portfolio->detours[d]);
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++)
        bv_subproblem_destroy(&portfolio->subproblems[e]);
    for (size_t e = 0; portfolio->pair_maps && e < bv_portfolio_size(portfolio); e++)
        bv_release(portfolio->pair_maps[e].sites);
    bv_release(portfolio->pair_maps);
    bv_release(portfolio->entry_map.sites);
    bv_routes_destroy(&portfolio->routes);
    bv_release(portfolio->subproblems);
    bv_release(portfolio->order);
    bv_release(portfolio->ranking);
    bv_release(portfolio->hint.arcs);
    bv_run_destroy(&portfolio->shared);
}

/* A surface is near if it has a voxel where the tip is. */
static double distance_to_start(const bv_query *query, const bv_frame *tip, double angle_weight) {
    if (query->surface.mask)
        return bv_mask_holds(query->surface.mask, tip->position) ? 0 : DBL_MAX;
    const bv_frame start = bv_frame_from_pose(&query->start);
    return bv_distance(start.position, tip->position) +
           angle_weight * bv_angle_between(start.tangent, tip->tangent);
}

static size_t nearest_start(const bv_portfolio *portfolio, const bv_frame *tip) {
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t s = 0; s < portfolio->start_count; s++) {
        const double distance =
            distance_to_start(&portfolio->subproblems[s * portfolio->goal_count].variant.query, tip,
                              portfolio->run->settings.angle_weight);
        if (distance < least) {
            least = distance;
            nearest = s;
        }
    }
    return nearest;
}

bv_status bv_portfolio_hint(bv_portfolio *portfolio, const bv_hint *hint) {
    if (bv_portfolio_is_single(portfolio))
        return bv_variant_hint(&portfolio->leader->variant, hint);
    const bv_status status =
        bv_hint_store(&portfolio->hint, &hint->start, hint->arcs, hint->count, hint->advanced);
    const bv_frame tip = bv_plan_frame(&hint->start, hint->arcs, hint->count, hint->advanced);
    const size_t nearest = nearest_start(portfolio, &tip);
    for (size_t e = 0; e < bv_portfolio_size(portfolio) && status == BV_OK; e++)
        portfolio->subproblems[e].wants_hint = portfolio->subproblems[e].start == nearest;
    return status;
}

static bv_status run_rounds(bv_portfolio *portfolio, double deadline, uint64_t nodes) {
    bv_run *run = portfolio->run;
    if (bv_task_status(&run->task) != BV_OK)
        return bv_task_status(&run->task);
    bv_run_allow(run, deadline, nodes);
    while (bv_round_has_work(portfolio) && bv_run_spend(run, 0))
        bv_round_run(portfolio);
    if (bv_task_status(&run->task) != BV_OK)
        run->stopped = BV_STOP_CANCELLED;
    else if (!bv_round_has_work(portfolio))
        run->stopped = bv_summary_of_all(portfolio).stopped;
    bv_rank_starts(portfolio);
    return bv_task_status(&run->task);
}

static bv_status gather_entry_map(bv_portfolio *portfolio) {
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++) {
        const bv_surface_solver *solver = portfolio->subproblems[e].variant.surface_solver;
        if (!solver)
            continue;
        bv_entry_map_note(&portfolio->pair_maps[e], &solver->sites);
        bv_entry_map_note_plan(&portfolio->pair_maps[e], &solver->start, solver->run.best.cost);
    }
    for (size_t r = 0; r < portfolio->routes.count; r++) {
        const bv_route *route = portfolio->routes.chosen[r];
        bv_entry_map_note_plan(&portfolio->pair_maps[route->subproblem], &route->start,
                               route->plan.cost);
    }
    bv_status status = BV_OK;
    portfolio->entry_map.count = 0;
    for (size_t s = 0; s < portfolio->start_count && status == BV_OK; s++)
        status = bv_entry_map_append(&portfolio->entry_map,
                                     portfolio->pair_maps + s * portfolio->goal_count,
                                     portfolio->goal_count);
    return status;
}

bv_status bv_portfolio_run(bv_portfolio *portfolio, double deadline, uint64_t nodes) {
    const bv_status status = bv_portfolio_is_single(portfolio)
                                 ? bv_variant_solve(&portfolio->leader->variant, deadline, nodes)
                                 : run_rounds(portfolio, deadline, nodes);
    if (status == BV_OK && portfolio->pair_maps)
        bv_run_note_failure(portfolio->run, gather_entry_map(portfolio));
    return bv_task_status(&portfolio->run->task);
}
