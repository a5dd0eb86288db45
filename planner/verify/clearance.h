/* Where a plan comes nearest to breaking the collision rule. */
#ifndef BV_CLEARANCE_H
#define BV_CLEARANCE_H

#include "planner/verify/approach.h"

/* From one obstacle, or from all if `obstacle` is -1. The answer's `obstacle` is -1, and its
 * clearance INFINITY, with nothing within 256 mm or for a yes/no obstacle. Check its `status`. */
bv_approach bv_least_clearance_of(const bv_world *world, const bv_query *query, int obstacle,
                                  const bv_arc *arcs, size_t count, char *why);

static inline bv_approach bv_least_clearance(const bv_world *world, const bv_query *query,
                                             const bv_arc *arcs, size_t count, char *why) {
    return bv_least_clearance_of(world, query, -1, arcs, count, why);
}

#endif
