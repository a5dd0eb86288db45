/* What a portfolio holds, for the files that run its rounds and summarise them. */
#ifndef BV_PORTFOLIO_STATE_H
#define BV_PORTFOLIO_STATE_H

#include "planner/portfolio/detour.h"

enum { BV_DETOURS = 2 };

typedef struct bv_portfolio {
    /* The whole query's budgets, observer, best plan, bound and histories: `shared`, or in a
     * portfolio of one its variant's run. */
    bv_run *run;
    bv_run shared; /* its task is the first pair's, and serves only to hold a fault */

    size_t start_count, goal_count;
    bv_subproblem *subproblems; /* start by start, and within each goal by goal */
    bv_subproblem **order;      /* the same by bv_compare_subproblems */
    bv_subproblem **ranking;    /* each start's most promising, by the same, as of the last run */
    bv_subproblem *leader;      /* whose plan is the run's; the first until there is one */
    bv_hint hint;
    double d_sim;

    bv_entry_map *pair_maps; /* one for each subproblem, if an entry map is wanted */
    bv_entry_map entry_map;  /* those together, as of the last run */

    bv_routes routes; /* empty unless alternatives are wanted */
    bv_detour detours[BV_DETOURS];
    size_t detours_begun;
} bv_portfolio;

static inline size_t bv_portfolio_size(const bv_portfolio *portfolio) {
    return portfolio->start_count * portfolio->goal_count;
}

static inline bool bv_portfolio_is_single(const bv_portfolio *portfolio) {
    return portfolio->run != &portfolio->shared;
}

#endif
