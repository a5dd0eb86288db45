#include "planner/steering/selection.h"

enum { FIRST_TRIALS = 16, MOST_TRIALS = 4096 };

/* The trials that each gets for one of the leader's: a candidate that may yet be best, and one that
 * is only reported, as a start's best or as another route. */
static const double CONTENDER_SHARE = 0.5, REPORTED_SHARE = 0.15;

/* A lead in the logarithm of the cost that is not worth trials to overturn. */
static const double NEGLIGIBLE = 0.005;

static bool may_change_plans(const bv_robust_search *search) {
    return search->level_count > 1;
}

static void drop(bv_robust_search *search, int rank) {
    bv_candidate_destroy(search->candidates[rank]);
    for (search->count--; rank < search->count; rank++)
        search->candidates[rank] = search->candidates[rank + 1];
}

bool bv_selection_leads_its_start(const bv_robust_search *search, int rank) {
    for (int c = 0; c < rank; c++)
        if (search->candidates[c]->subproblem->start == search->candidates[rank]->subproblem->start)
            return false;
    return true;
}

void bv_selection_admit(bv_robust_search *search, bv_candidate *candidate) {
    if (search->count == BV_MAX_CANDIDATES) {
        int worst = search->count - 1;
        while (worst > BV_MAX_CANDIDATES / 2 && bv_selection_leads_its_start(search, worst))
            worst--;
        drop(search, worst > BV_MAX_CANDIDATES / 2 ? worst : search->count - 1);
    }
    search->candidates[search->count++] = candidate;
}

static double share_of_trials(const bv_robust_search *search, int rank) {
    if (rank == 0)
        return 1;
    if (may_change_plans(search) && bv_candidate_score(search->candidates[rank], -1) + NEGLIGIBLE <
                                        bv_candidate_score(search->candidates[0], 0))
        return CONTENDER_SHARE;
    return search->run.settings.alternatives > 1 || bv_selection_leads_its_start(search, rank)
               ? REPORTED_SHARE
               : 0;
}

bv_candidate *bv_selection_next(const bv_robust_search *search) {
    bv_candidate *next = NULL;
    double least = MOST_TRIALS;
    for (int c = 0; c < search->count; c++) {
        const double trials = (double)search->candidates[c]->tally.trials;
        if (trials < FIRST_TRIALS)
            return search->candidates[c];
        const double share = share_of_trials(search, c);
        if (trials < least * share) {
            least = trials / share;
            next = search->candidates[c];
        }
    }
    return next;
}

/* Of two that the controller would steer alike, keeps the older, unless the plan that the newer
 * would report has more in reserve. */
static void drop_twin(bv_robust_search *search, const bv_candidate *newer) {
    int own = 0, twin = -1;
    for (int c = 0; c < search->count; c++) {
        const bv_candidate *other = search->candidates[c];
        if (other == newer)
            own = c;
        else if (twin < 0 && other->is_prepared && bv_candidates_are_alike(other, newer))
            twin = c;
    }
    if (twin >= 0)
        drop(search, newer->reserve > search->candidates[twin]->reserve ? twin : own);
}

bv_status bv_selection_advance(bv_robust_search *search, bv_candidate *candidate) {
    if (!candidate->is_prepared) {
        const bv_status status =
            bv_candidate_prepare(candidate, &search->steering, may_change_plans(search),
                                 &search->controllers->ddp, &search->run);
        if (may_change_plans(search))
            drop_twin(search, candidate);
        return status;
    }
    const uint64_t trials = candidate->tally.trials;
    const size_t count =
        trials < FIRST_TRIALS ? FIRST_TRIALS - trials : FIRST_TRIALS * (1 + trials / 256);
    const bv_status status = bv_tally_more(&candidate->tally, &candidate->guidance, count,
                                           search->controllers, &search->run);
    candidate->forecast = bv_forecast_from(&candidate->tally, &search->steering);
    return status;
}

static double standing(const bv_robust_search *search, const bv_candidate *candidate) {
    return may_change_plans(search) ? bv_candidate_score(candidate, 1) : candidate->plan.cost;
}

bv_status bv_selection_publish(bv_robust_search *search) {
    bv_candidate **all = search->candidates;
    for (int c = 1; c < search->count; c++)
        for (int i = c; i > 0 && standing(search, all[i]) < standing(search, all[i - 1]); i--) {
            bv_candidate *better = all[i];
            all[i] = all[i - 1];
            all[i - 1] = better;
        }
    bv_run *run = &search->run;
    if (search->count == 0 || all[0]->plan.cost == run->best.cost)
        return BV_OK;
    /* A history only falls, so the cheaper plans that were passed over leave it. */
    const bv_plan *plan = &all[0]->plan;
    while (run->history.count > 0 &&
           run->history.entries[run->history.count - 1].value <= plan->cost)
        run->history.count--;
    return bv_run_keep(run, plan->arcs, plan->count, plan->cost);
}

bv_status bv_selection_choose_routes(bv_robust_search *search) {
    const bv_routes *stated = &search->levels[0]->routes;
    bv_routes_destroy(&search->routes);
    search->routes = (bv_routes){.wanted = stated->wanted, .separation = stated->separation};
    bv_status status = BV_OK;
    for (int c = 0; c < search->count && stated->wanted > 1 && status == BV_OK; c++) {
        const bv_candidate *candidate = search->candidates[c];
        status = bv_routes_offer(&search->routes, &candidate->task.query.start, (size_t)c,
                                 candidate->plan.arcs, candidate->plan.count, c);
    }
    return status;
}
