/* Planning under uncertainty. The query as stated gives the lower bound and the cheapest routes,
 * and variants with a stiffer needle, a wider margin and a smaller goal give routes with room to
 * spare. Each route is given reserves of its own and simulated under the controller, the likely
 * winners most often. Work is shared by nodes, so threads change only the speed. */
#ifndef BV_STEERING_ROBUST_H
#define BV_STEERING_ROBUST_H

#include "planner/steering/contender.h"

enum { BV_RESERVE_LEVELS = 3, BV_MAX_CONTENDERS = 64, BV_REMEMBERED_PLANS = 512 };

typedef struct bv_robust_search {
    bv_run run; /* the budgets, the observer, and the leader's plan */
    bv_steering steering;
    bv_controller *controllers;

    /* Level 0 is the query as stated, and is borrowed. */
    bv_portfolio *levels[1 + BV_RESERVE_LEVELS], reserves[BV_RESERVE_LEVELS];
    int level_count;
    uint64_t spent[1 + BV_RESERVE_LEVELS], spent_simulating;
    bool retired[1 + BV_RESERVE_LEVELS];
    double seen[BV_REMEMBERED_PLANS]; /* the costs of the plans taken from them */
    size_t seen_count;

    bv_contender *contenders[BV_MAX_CONTENDERS]; /* best first */
    int count;
    bv_routes routes; /* of the contenders, by their scores, as of the last run */
} bv_robust_search;

/* `stated` is the portfolio of the query as it is. After a failure it may still be given to
 * bv_robust_destroy. */
bv_status bv_robust_init(bv_robust_search *search, bv_portfolio *stated,
                         const bv_steering *steering);
void bv_robust_destroy(bv_robust_search *search);

/* The memory that is left for the query as stated. */
static inline size_t bv_robust_stated_memory(size_t limit) {
    return limit - limit / 2;
}

/* As bv_portfolio_hint and bv_portfolio_run. */
bv_status bv_robust_hint(bv_robust_search *search, const bv_hint *hint);
bv_status bv_robust_run(bv_robust_search *search, double deadline, uint64_t nodes);

/* As in portfolio/answer.h, but best first by forecast and cost together. */
bv_answer bv_robust_answer_of_query(const bv_robust_search *search);
size_t bv_robust_route_count(const bv_robust_search *search);
bv_answer bv_robust_answer_of_route(const bv_robust_search *search, size_t rank);
bv_answer bv_robust_answer_of_start(const bv_robust_search *search, size_t rank);

#endif
