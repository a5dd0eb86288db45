#include "planner/steering/selection.h"

enum { FIRST_TRIALS = 16, MOST_TRIALS = 4096 };

/* The trials that each gets for one of the leader's: a contender that may yet be best, and one that
 * is only reported, as a start's best or as another route. */
static const double HOPEFUL_SHARE = 0.5, REPORTED_SHARE = 0.15;

/* A lead in the logarithm of the cost that is not worth trials to overturn. */
static const double NEGLIGIBLE = 0.005;

static bool may_change_plans(const bv_robust_search *search) {
    return search->level_count > 1;
}

static void drop(bv_robust_search *search, int rank) {
    bv_contender_destroy(search->contenders[rank]);
    for (search->count--; rank < search->count; rank++)
        search->contenders[rank] = search->contenders[rank + 1];
}

bool bv_selection_leads_its_start(const bv_robust_search *search, int rank) {
    for (int c = 0; c < rank; c++)
        if (search->contenders[c]->subproblem->start == search->contenders[rank]->subproblem->start)
            return false;
    return true;
}

void bv_selection_admit(bv_robust_search *search, bv_contender *contender) {
    if (search->count == BV_MAX_CONTENDERS) {
        int worst = search->count - 1;
        while (worst > BV_MAX_CONTENDERS / 2 && bv_selection_leads_its_start(search, worst))
            worst--;
        drop(search, worst > BV_MAX_CONTENDERS / 2 ? worst : search->count - 1);
    }
    search->contenders[search->count++] = contender;
}

static double share_of_trials(const bv_robust_search *search, int rank) {
    if (rank == 0)
        return 1;
    if (may_change_plans(search) && bv_contender_score(search->contenders[rank], -1) + NEGLIGIBLE <
                                        bv_contender_score(search->contenders[0], 0))
        return HOPEFUL_SHARE;
    return search->run.settings.alternatives > 1 || bv_selection_leads_its_start(search, rank)
               ? REPORTED_SHARE
               : 0;
}

bv_contender *bv_selection_next(const bv_robust_search *search) {
    bv_contender *next = NULL;
    double least = MOST_TRIALS;
    for (int c = 0; c < search->count; c++) {
        const double trials = (double)search->contenders[c]->tally.trials;
        const double share = share_of_trials(search, c);
        if (!search->contenders[c]->is_prepared || (trials < FIRST_TRIALS && share > 0))
            return search->contenders[c];
        if (trials < least * share) {
            least = trials / share;
            next = search->contenders[c];
        }
    }
    return next;
}

/* Of two that the controller would steer alike, keeps the older, unless the plan that the newer
 * would report has more in reserve. */
static void drop_twin(bv_robust_search *search, const bv_contender *newer) {
    int own = 0, twin = -1;
    for (int c = 0; c < search->count; c++) {
        const bv_contender *other = search->contenders[c];
        if (other == newer)
            own = c;
        else if (twin < 0 && other->is_prepared && bv_contenders_are_alike(other, newer))
            twin = c;
    }
    if (twin >= 0)
        drop(search, newer->reserve > search->contenders[twin]->reserve ? twin : own);
}

bv_status bv_selection_advance(bv_robust_search *search, bv_contender *contender) {
    if (!contender->is_prepared) {
        const bv_status status =
            bv_contender_prepare(contender, &search->steering, may_change_plans(search),
                                 &search->controllers->ddp, &search->run);
        if (may_change_plans(search) && contender->is_prepared)
            drop_twin(search, contender);
        return status;
    }
    const uint64_t trials = contender->tally.trials;
    const size_t count =
        trials < FIRST_TRIALS ? FIRST_TRIALS - trials : FIRST_TRIALS * (1 + trials / 256);
    const bv_status status = bv_tally_more(&contender->tally, &contender->guidance, count,
                                           search->controllers, &search->run);
    contender->forecast = bv_forecast_from(&contender->tally, &search->steering);
    return status;
}

static double standing(const bv_robust_search *search, const bv_contender *contender) {
    return may_change_plans(search) ? bv_contender_score(contender, 1) : contender->plan.cost;
}

bv_status bv_selection_publish(bv_robust_search *search) {
    bv_contender **all = search->contenders;
    for (int c = 1; c < search->count; c++)
        for (int i = c; i > 0 && standing(search, all[i]) < standing(search, all[i - 1]); i--) {
            bv_contender *better = all[i];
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
        const bv_contender *contender = search->contenders[c];
        status = bv_routes_offer(&search->routes, &contender->task.query.start, (size_t)c,
                                 contender->plan.arcs, contender->plan.count, c);
    }
    return status;
}
