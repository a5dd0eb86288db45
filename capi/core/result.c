/* What a search has found, in the public form. */
#include "capi/core/search.h"
#include "capi/core/steering.h"
#include "planner/base/clock.h"

#include <string.h>

_Static_assert((int)BEVEL_STOP_TIME == BV_STOP_TIME &&
                   (int)BEVEL_STOP_CANCELLED == BV_STOP_CANCELLED &&
                   (int)BEVEL_STOP_GAP == BV_STOP_GAP &&
                   (int)BEVEL_GUARANTEE_NO_PLAN == BV_NO_PLAN &&
                   BEVEL_INVARIANT_COUNT == BV_INVARIANTS,
               "stops, guarantees and invariants keep their numbers");
_Static_assert(sizeof(bevel_milestone) == sizeof(bv_milestone) &&
                   sizeof(bevel_site) == sizeof(bv_mapped_site) &&
                   sizeof(bevel_tree_node) == sizeof(bv_rcs_vertex),
               "histories, maps and trees pass through uncopied");

static bevel_status status_of(const bv_answer *answer) {
    if (answer->plan->cost < INFINITY)
        return BEVEL_STATUS_SOLVED;
    return answer->lower_bound == INFINITY ? BEVEL_STATUS_INFEASIBLE : BEVEL_STATUS_NOT_FOUND;
}

static void add_histories(const bv_run *run, bevel_result *result) {
    result->history = (const void *)run->history.entries;
    result->history_count = run->history.count;
    result->bound_history = (const void *)run->bound_history.entries;
    result->bound_history_count = run->bound_history.count;
    memcpy(result->invariant_checks, run->invariant_checks, sizeof result->invariant_checks);
}

/* The reason is the first pair's, which keeps its run for as long as no pair has a plan. */
static void add_blocked_route(const bevel_search *search, bevel_result *result) {
    _Static_assert(sizeof(bv_vec) == sizeof(double[3]), "points pass through uncopied");
    const bv_run *run = bv_variant_run(&search->portfolio.subproblems->variant);
    if (run && run->blocked_route_count > 0) {
        result->blocked_route = (const void *)run->blocked_route;
        result->blocked_route_count = run->blocked_route_count;
    }
}

static bevel_error write_result(const bevel_search *search, bv_answer answer, bevel_result *result,
                                bevel_message *why) {
    const bv_plan *plan = answer.plan;
    bevel_result whole = {.status = status_of(&answer),
                          .stopped = (bevel_stop)answer.stopped,
                          .guarantee = (bevel_guarantee)answer.guarantee,
                          .sampled = bv_world_of(search->world)->sampled,
                          .reason = answer.reason,
                          .arcs = bv_public_arcs(plan->arcs),
                          .arc_count = plan->count,
                          .start_index = answer.subproblem->start,
                          .goal_index = answer.subproblem->goal,
                          .cost = plan->cost,
                          .length = bv_plan_length(plan->arcs, plan->count),
                          .lower_bound = answer.lower_bound,
                          .seconds =
                              search->running ? bv_now() - search->run->epoch : search->seconds,
                          .nodes = answer.nodes,
                          .entry_map = (const void *)answer.entry_map.sites,
                          .entry_map_count = answer.entry_map.count,
                          .d_sim = answer.d_sim,
                          .assumptions_held = search->covered && plan->cost < INFINITY};
    memcpy(&whole.start, &answer.start, sizeof whole.start);
    for (size_t i = 0; i < plan->count; i++)
        whole.total_roll += fabs(plan->arcs[i].roll);
    if (answer.forecast)
        whole.forecast = bv_public_forecast(answer.forecast);
    if (answer.run)
        add_histories(answer.run, &whole);
    if (answer.run && whole.status == BEVEL_STATUS_INFEASIBLE)
        add_blocked_route(search, &whole);
    return bv_write_sized("result", result, &whole, sizeof whole, why);
}

bevel_error bevel_search_result(const bevel_search *search, bevel_result *result,
                                bevel_message *why) {
    if (!bv_check_given("search", search, why))
        return BEVEL_ERROR_ARGUMENT;
    return write_result(search,
                        search->robust ? bv_robust_answer_of_query(search->robust)
                                       : bv_answer_of_query(&search->portfolio),
                        result, why);
}

size_t bevel_search_alternative_count(const bevel_search *search) {
    if (!search)
        return 0;
    return search->robust ? bv_robust_route_count(search->robust)
                          : bv_route_count(&search->portfolio);
}

static bool check_rank(size_t rank, size_t count, bevel_message *why) {
    if (rank >= count)
        bv_fail(bv_text(why), BV_BAD_ARGUMENT, "rank is %zu, but the list holds %zu", rank, count);
    return rank < count;
}

bevel_error bevel_search_alternative(const bevel_search *search, size_t rank, bevel_result *result,
                                     bevel_message *why) {
    if (!bv_check_given("search", search, why) ||
        !check_rank(rank, bevel_search_alternative_count(search), why))
        return BEVEL_ERROR_ARGUMENT;
    return write_result(search,
                        search->robust ? bv_robust_answer_of_route(search->robust, rank)
                                       : bv_answer_of_route(&search->portfolio, rank),
                        result, why);
}

size_t bevel_search_ranked_start_count(const bevel_search *search) {
    return search ? search->portfolio.start_count : 0;
}

bevel_error bevel_search_ranked_start(const bevel_search *search, size_t rank, bevel_result *result,
                                      bevel_message *why) {
    if (!bv_check_given("search", search, why) ||
        !check_rank(rank, bevel_search_ranked_start_count(search), why))
        return BEVEL_ERROR_ARGUMENT;
    return write_result(search,
                        search->robust ? bv_robust_answer_of_start(search->robust, rank)
                                       : bv_answer_of_start(&search->portfolio, rank),
                        result, why);
}

size_t bevel_search_tree(const bevel_search *search, bevel_tree_node *nodes, size_t capacity) {
    if (!search || !nodes)
        return 0;
    const bv_solver *solver = search->portfolio.leader->variant.solver;
    return solver && solver->rcs ? bv_rcs_tree(solver->rcs, (void *)nodes, capacity) : 0;
}
