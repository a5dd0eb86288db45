/* The second opinion on every plan. It reads the voxels, shapes and callbacks themselves, rounds
 * outward, and shares no code with task/ or kernels/. Its error bounds are argued beside their
 * formulas, and are not proved in Coq. docs/checking.md says what they add up to. */
#ifndef BV_CERTIFY_H
#define BV_CERTIFY_H

#include "planner/task/query.h"
#include "planner/world/world.h"

/* Sets *valid only if the whole curve keeps every rule of the contract, and the goal's direction
 * and filter; and then *cost, to within 0.02%. Fails only if a callback does. Allocates nothing. */
bv_status bv_certify(const bv_world *world, const bv_query *query, const bv_arc *arcs, size_t count,
                     bool *valid, double *cost, char *why);

#endif
