/* `auto`: shares a query's work among the primal heuristic, the lower bound and RCS*. The shares go
 * by nodes, not by the clock, so a longer run repeats a shorter one and goes on. */
#ifndef BV_AUTO_H
#define BV_AUTO_H

#include "planner/solver/solver.h"

typedef struct bv_auto bv_auto;

/* Works until the run stops or nothing is left to do, and uses up the solver's hint. BV_OVER_BUDGET
 * means that only memory stopped it. */
bv_status bv_auto_run(bv_solver *solver);

void bv_auto_destroy(bv_auto *scheduler);

#endif
