#include "planner/portfolio/findings.h"

#include "planner/portfolio/summary.h"
#include "planner/verify/certify.h"

#include <stdlib.h>

/* `cheapest` is the pair with the cheapest plan so far, and of equals the first. */
static bv_status announce(bv_portfolio *portfolio, bv_subproblem *subproblem, const bv_pose *start,
                          const bv_plan *plan, bv_subproblem **cheapest) {
    if (plan->cost < (*cheapest)->plan.cost)
        *cheapest = subproblem;
    if (portfolio->routes.wanted == 1)
        return BV_OK;
    return bv_routes_offer(&portfolio->routes, start, (size_t)(subproblem - portfolio->subproblems),
                           plan->arcs, plan->count, plan->cost);
}

/* Once a round, so that an observer who says stop hears no more. */
static bv_status promote(bv_portfolio *portfolio, bv_subproblem *cheapest) {
    bv_run *run = portfolio->run;
    const bv_plan *plan = &cheapest->plan;
    if (plan->cost >= run->best.cost)
        return BV_OK;
    bv_subproblem *former = portfolio->leader;
    portfolio->leader = cheapest;
    cheapest->last_lead = run->history.count + 1;
    const bv_status status = bv_run_keep(run, plan->arcs, plan->count, plan->cost);
    if (run->best.cost != plan->cost)
        portfolio->leader = former;
    return status;
}

static bv_status take_subproblem(bv_portfolio *portfolio, bv_subproblem *subproblem,
                                 bv_subproblem **cheapest) {
    const bv_solver *solver = subproblem->variant.solver;
    const double before = subproblem->plan.cost;
    if (solver && solver->rcs)
        portfolio->d_sim = bv_max(portfolio->d_sim, bv_rcs_d_sim(solver->rcs));
    bv_variant_report(&subproblem->variant, portfolio->run);
    const bv_status status = bv_subproblem_collect(subproblem);
    if (status != BV_OK || subproblem->plan.cost == before)
        return status;
    return announce(portfolio, subproblem, &subproblem->plan_start, &subproblem->plan, cheapest);
}

/* A detour's plan is certified again, because the balls in its world count in a clearance cost. */
static bv_status take_detour(bv_portfolio *portfolio, bv_detour *detour, bv_subproblem **cheapest) {
    bv_run *run = portfolio->run;
    bv_subproblem *subproblem = detour->subproblem;
    bv_variant_report(&detour->variant, run);
    const bv_plan *found = bv_detour_new_plan(detour);
    if (!found || bv_task_status(&run->task) != BV_OK)
        return BV_OK;
    bv_plan plan = *found;
    const bv_pose *start = bv_variant_start(&detour->variant);
    const bv_query *offered = &subproblem->variant.query;
    const bv_query query = offered->surface.mask ? bv_query_starting_at(offered, start) : *offered;
    bool valid = false;
    char why[BV_MESSAGE_SIZE];
    bv_status status = bv_certify(subproblem->variant.world, &query, plan.arcs, plan.count, &valid,
                                  &plan.cost, why);
    if (status != BV_OK)
        bv_task_fail(&run->task, status, "%s", why);
    if (!valid)
        return status;
    status = bv_subproblem_keep(subproblem, start, &plan);
    return status == BV_OK ? announce(portfolio, subproblem, start, &plan, cheapest) : status;
}

/* Only the leader's solver is kept past its end, for its tree. */
static void retire_losers(bv_portfolio *portfolio) {
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++) {
        bv_subproblem *subproblem = &portfolio->subproblems[e];
        if (!subproblem->variant.entry_map &&
            bv_run_gap_is_closed(portfolio->run, portfolio->run->best.cost,
                                 subproblem->lower_bound))
            subproblem->retired = BV_STOP_GAP;
        if (subproblem->retired != BV_RUNNING && subproblem != portfolio->leader)
            bv_variant_close(&subproblem->variant);
    }
}

/* A plan joins some start to some goal, so the least of the pairs' bounds holds for all plans. */
static bv_status raise_bound(bv_portfolio *portfolio) {
    const bv_summary all = bv_summary_of_all(portfolio);
    if (all.lower_bound < INFINITY)
        return bv_run_raise_bound(portfolio->run, all.lower_bound);
    if (bv_portfolio_size(portfolio) == 1)
        bv_run_refute(portfolio->run, "%s", all.reason);
    else
        bv_run_refute(portfolio->run,
                      "none of the %zu pairs of a start and a goal has a plan; "
                      "for the first, %s",
                      bv_portfolio_size(portfolio), all.reason);
    return BV_OK;
}

void bv_collect_round(bv_portfolio *portfolio, bv_subproblem *const *active, size_t count) {
    bv_run *run = portfolio->run;
    bv_subproblem *cheapest = portfolio->leader;
    for (size_t f = 0; f < count; f++)
        bv_run_note_failure(run, take_subproblem(portfolio, active[f], &cheapest));
    for (size_t d = 0; d < BV_DETOURS; d++) {
        if (!portfolio->detours[d].shapes)
            continue;
        bv_run_note_failure(run, take_detour(portfolio, &portfolio->detours[d], &cheapest));
        bv_detour_charge(&portfolio->detours[d]);
    }
    bv_run_note_failure(run, promote(portfolio, cheapest));
    retire_losers(portfolio);
    bv_run_note_failure(run, raise_bound(portfolio));
    qsort(portfolio->order, bv_portfolio_size(portfolio), sizeof(bv_subproblem *),
          bv_compare_subproblems);
}
