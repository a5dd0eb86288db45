/* What would open a blocked query: a bracket for each quantity that can be relaxed.
 *
 * A trial solves the whole query with one quantity changed, until it has a plan, a proof or no
 * nodes left. Trials run one at a time, for the quantity that has had the fewest nodes, so threads
 * change the speed and nothing else. */
#ifndef BV_RELAX_H
#define BV_RELAX_H

#include "planner/portfolio/portfolio.h"
#include "planner/relax/quantity.h"

typedef struct bv_relax {
    bv_world world;  /* the caller's, with length for its cost */
    bv_run run;      /* the budgets, the observer and the fault */
    bv_query *pairs; /* start by start, and within each goal by goal */
    size_t start_count, goal_count;

    /* The first is the query as given: its bracket has a feasible value if that has a plan, and an
     * infeasible one if it is proved to have none. */
    bv_quantity quantities[BV_MOST_QUANTITIES];
    size_t count;

    bv_quantity *tried; /* by the open trial; NULL if there is none */
    double value;
    uint64_t quota;
    bv_portfolio trial;
} bv_relax;

/* `relax` is all zeros. It must not move afterwards, and after a failure may still be given to
 * bv_relax_destroy. Before it runs, list its quantities and give run.observer a `cancelled` flag.
 */
bv_status bv_relax_init(bv_relax *relax, const bv_world *world, size_t start_count,
                        size_t goal_count, bv_pair_fn pair, const void *context,
                        const bv_settings *settings, bv_pool *pool);
void bv_relax_destroy(bv_relax *relax);

/* As bv_solver_run. It stops as BV_STOP_GAP once the query has a plan as it is, or every bracket is
 * closed or infeasible at its limit. */
bv_status bv_relax_run(bv_relax *relax, double deadline, uint64_t nodes);

#endif
