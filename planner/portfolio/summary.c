#include "planner/portfolio/summary.h"

#include <stdlib.h>

static bv_guarantee guarantee_of(const bv_run *run, const bv_summary *summary,
                                 const bv_subproblem *group, size_t count) {
    if (summary->lower_bound == INFINITY)
        return BV_NO_PLAN;
    const double cost = summary->best->plan.cost;
    if (summary->stopped == BV_STOP_GAP)
        return bv_run_gap_is_closed(run, cost, summary->lower_bound) ? BV_WITHIN_GAP
                                                                     : BV_NO_GUARANTEE;
    /* Each pair must have run out with the guarantee, or have nothing cheaper at all. */
    bv_guarantee guarantee = BV_NO_GUARANTEE;
    for (size_t e = 0; e < count && summary->stopped == BV_STOP_EXHAUSTED; e++) {
        if (group[e].guarantee != BV_NO_GUARANTEE)
            guarantee = group[e].guarantee;
        else if (group[e].lower_bound < cost)
            return BV_NO_GUARANTEE;
    }
    return guarantee;
}

/* A group has stopped for the least conclusive reason that any of its pairs has. */
static bv_summary summary_of(const bv_portfolio *portfolio, bv_subproblem *group, size_t count) {
    _Static_assert(BV_RUNNING < BV_STOP_MEMORY && BV_STOP_MEMORY < BV_STOP_EXHAUSTED &&
                       BV_STOP_EXHAUSTED < BV_STOP_GAP,
                   "in order of how much they prove");
    bv_summary summary = {group, INFINITY, "", BV_STOP_GAP, BV_NO_GUARANTEE, 0};
    for (bv_subproblem *subproblem = group; subproblem < group + count; subproblem++) {
        if (bv_compare_subproblems(&subproblem, &summary.best) < 0)
            summary.best = subproblem;
        summary.lower_bound = bv_min(summary.lower_bound, subproblem->lower_bound);
        summary.stopped =
            subproblem->retired < summary.stopped ? subproblem->retired : summary.stopped;
        summary.nodes += subproblem->nodes;
    }
    summary.lower_bound = bv_min(summary.lower_bound, summary.best->plan.cost);
    if (summary.lower_bound == INFINITY)
        summary.reason = group->reason;
    if (summary.stopped == BV_RUNNING)
        summary.stopped = portfolio->run->stopped;
    summary.guarantee = guarantee_of(portfolio->run, &summary, group, count);
    return summary;
}

bv_summary bv_summary_of_start(const bv_portfolio *portfolio, size_t start) {
    return summary_of(portfolio, portfolio->subproblems + start * portfolio->goal_count,
                      portfolio->goal_count);
}

bv_summary bv_summary_of_all(const bv_portfolio *portfolio) {
    return summary_of(portfolio, portfolio->subproblems, bv_portfolio_size(portfolio));
}

void bv_rank_starts(bv_portfolio *portfolio) {
    for (size_t s = 0; s < portfolio->start_count; s++)
        portfolio->ranking[s] = bv_summary_of_start(portfolio, s).best;
    qsort(portfolio->ranking, portfolio->start_count, sizeof(bv_subproblem *),
          bv_compare_subproblems);
}
