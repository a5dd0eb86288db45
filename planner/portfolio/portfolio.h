/* A whole query: one subproblem for each pair of a start and a goal, and detours if it asks for
 * several routes.
 *
 * Several subproblems run in rounds. Which of them run in a round, for how many nodes and in how
 * much memory depends only on what earlier rounds found, and results are collected in a fixed
 * order. So threads change the speed and nothing else. A portfolio of one has nothing to share out,
 * so its variant gets the whole budget and reports to the caller directly. */
#ifndef BV_PORTFOLIO_H
#define BV_PORTFOLIO_H

#include "planner/portfolio/state.h"

typedef bv_query (*bv_pair_fn)(const void *context, size_t start, size_t goal);

/* It must not move afterwards, and after a failure may still be given to bv_portfolio_destroy.
 * Before it runs, give run->observer a `cancelled` flag. */
bv_status bv_portfolio_init(bv_portfolio *portfolio, const bv_world *world, size_t start_count,
                            size_t goal_count, bv_pair_fn pair, const void *context,
                            const bv_settings *settings, bv_pool *pool);
void bv_portfolio_destroy(bv_portfolio *portfolio);

/* As bv_variant_hint, for the start nearest to where the plan has got to. */
bv_status bv_portfolio_hint(bv_portfolio *portfolio, const bv_hint *hint);

/* As bv_solver_run. */
bv_status bv_portfolio_run(bv_portfolio *portfolio, double deadline, uint64_t nodes);

#endif
