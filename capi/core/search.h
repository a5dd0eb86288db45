/* What is behind a bevel_search. */
#ifndef BV_CAPI_SEARCH_H
#define BV_CAPI_SEARCH_H

#include "capi/core/mask.h"
#include "planner/portfolio/answer.h"
#include "planner/portfolio/portfolio.h"
#include "planner/steering/robust.h"

struct bevel_search {
    bevel_world *world;
    bv_held_masks masks;
    bevel_options options;
    bv_pool *pool;
    bv_portfolio portfolio;
    bv_robust_search *robust; /* NULL without an uncertainty; else it runs the portfolio */
    bv_run *run;              /* of whichever is in charge */
    double seconds;           /* spent before the current run */
    bool running;
    bool covered; /* by Theorem 1, for every start and goal */

    atomic_bool cancelled;
    _Atomic uint64_t nodes;
    _Atomic double cost, lower_bound;
};

/* An error if `search` is NULL or running. */
bevel_error bv_check_idle(const bevel_search *search, bevel_message *why);

#endif
