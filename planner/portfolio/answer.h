/* What a portfolio has to report: of the whole query, of one route, or of one start. */
#ifndef BV_ANSWER_H
#define BV_ANSWER_H

#include "planner/portfolio/state.h"

/* Its pointers last until the portfolio next runs. */
typedef struct bv_answer {
    const bv_plan *plan;
    bv_pose start;
    const bv_subproblem *subproblem; /* that the plan belongs to, or else the most promising */
    double lower_bound;
    const char *reason;
    bv_stop stopped;
    bv_guarantee guarantee;
    uint64_t nodes;
    double d_sim;
    const struct bv_forecast *forecast; /* NULL except under uncertainty */
    const bv_run *run;      /* for its histories and checks; NULL except for the whole query */
    bv_entry_map entry_map; /* likewise empty */
} bv_answer;

bv_answer bv_answer_of_query(const bv_portfolio *portfolio);

/* The plans by different routes, cheapest first. The first is the whole query's answer. */
size_t bv_route_count(const bv_portfolio *portfolio);
bv_answer bv_answer_of_route(const bv_portfolio *portfolio, size_t rank);

/* Best first. An only start's is the whole query's answer. */
bv_answer bv_answer_of_start(const bv_portfolio *portfolio, size_t rank);

#endif
