/* C3. The theorem compares with every plan that has delta to spare, so it says something only if
 * there is one. */
#ifndef BV_THEOREM_ROBUST_H
#define BV_THEOREM_ROBUST_H

#include "planner/task/query.h"
#include "planner/theorem/condition.h"
#include "planner/world/world.h"

/* Searches the query with `delta` taken from its clearance, tolerance and length, and `turn` from
 * its turn limit. */
bv_status bv_check_robust(const bv_world *world, const bv_query *query, double delta, double turn,
                          bv_condition *condition, char *why);

#endif
