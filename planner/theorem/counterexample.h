/* Seeded sampling, wherever a plan for the query could go, against what a callback has stated. */
#ifndef BV_THEOREM_COUNTEREXAMPLE_H
#define BV_THEOREM_COUNTEREXAMPLE_H

#include "planner/task/query.h"
#include "planner/theorem/condition.h"
#include "planner/world/world.h"

enum { BV_COUNTEREXAMPLE_TRIES = 2000 };

/* Each leaves witness->count at 0 if it finds nothing, and fails only if the callback does. */

/* One pose whose density is under the floor or not finite, or two whose slope is too steep. */
bv_status bv_refute_density(const bv_density *density, const bv_query *query, bv_witness *witness,
                            char *why);

/* One pose whose distance is NaN, or two of which the first's distance is too high, given the
 * second's. */
bv_status bv_refute_distance(const bv_obstacle *obstacle, const bv_query *query,
                             bv_witness *witness, char *why);

#endif
