/* What is known of a group of pairs, of which any will do: one start's, or all. */
#ifndef BV_SUMMARY_H
#define BV_SUMMARY_H

#include "planner/portfolio/state.h"

typedef struct bv_summary {
    bv_subproblem *best; /* the most promising */
    double lower_bound;
    const char *reason; /* the first pair's, if all are infeasible; else "" */
    bv_stop stopped;
    bv_guarantee guarantee;
    uint64_t nodes;
} bv_summary;

bv_summary bv_summary_of_start(const bv_portfolio *portfolio, size_t start);
bv_summary bv_summary_of_all(const bv_portfolio *portfolio);

/* Brings portfolio->ranking up to date. */
void bv_rank_starts(bv_portfolio *portfolio);

#endif
