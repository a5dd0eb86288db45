#include "planner/portfolio/answer.h"

#include "planner/portfolio/summary.h"

static bv_answer answer_with(const bv_run *run, const bv_subproblem *subproblem,
                             const bv_plan *plan) {
    return (bv_answer){.plan = plan,
                       .start = subproblem->plan_start,
                       .subproblem = subproblem,
                       .lower_bound = run->lower_bound,
                       .reason = run->reason,
                       .stopped = run->stopped,
                       .nodes = run->nodes};
}

bv_answer bv_answer_of_query(const bv_portfolio *portfolio) {
    const bv_run *run = portfolio->run;
    bv_answer answer = answer_with(run, portfolio->leader, &run->best);
    answer.run = run;
    answer.entry_map = portfolio->entry_map;
    if (bv_portfolio_is_single(portfolio)) {
        const bv_variant *variant = &portfolio->leader->variant;
        answer.start = *bv_variant_start(variant);
        answer.guarantee = bv_variant_guarantee(variant);
        answer.d_sim =
            variant->solver && variant->solver->rcs ? bv_rcs_d_sim(variant->solver->rcs) : 0;
        return answer;
    }
    if (run->stopped == BV_STOP_GAP || run->stopped == BV_STOP_EXHAUSTED)
        answer.guarantee = bv_summary_of_all(portfolio).guarantee;
    answer.d_sim = portfolio->d_sim;
    return answer;
}

size_t bv_route_count(const bv_portfolio *portfolio) {
    if (portfolio->run->best.cost == INFINITY)
        return 0;
    return portfolio->routes.count > 0 ? portfolio->routes.count : 1;
}

bv_answer bv_answer_of_route(const bv_portfolio *portfolio, size_t rank) {
    if (rank == 0)
        return bv_answer_of_query(portfolio);
    const bv_route *route = portfolio->routes.chosen[rank];
    bv_answer answer =
        answer_with(portfolio->run, &portfolio->subproblems[route->subproblem], &route->plan);
    answer.start = route->start;
    return answer;
}

bv_answer bv_answer_of_start(const bv_portfolio *portfolio, size_t rank) {
    if (portfolio->start_count == 1)
        return bv_answer_of_query(portfolio);
    const bv_summary summary = bv_summary_of_start(portfolio, portfolio->ranking[rank]->start);
    bv_answer answer = answer_with(portfolio->run, summary.best, &summary.best->plan);
    answer.lower_bound = summary.lower_bound;
    answer.reason = summary.reason;
    answer.stopped = summary.stopped;
    answer.guarantee = summary.guarantee;
    answer.nodes = summary.nodes;
    return answer;
}
