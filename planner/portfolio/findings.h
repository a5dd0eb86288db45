/* What a round's variants found, made part of what is known of the whole query. */
#ifndef BV_FINDINGS_H
#define BV_FINDINGS_H

#include "planner/portfolio/state.h"

/* Takes in the slices of the `active` subproblems and of the detours, reports better plans and
 * bounds, retires the pairs that cannot win, and sorts them. A failure becomes the run's fault. */
void bv_collect_round(bv_portfolio *portfolio, bv_subproblem *const *active, size_t count);

#endif
