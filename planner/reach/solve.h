/* Solves the query for single voxels. A plan that one finds often leads to many more. */
#ifndef BV_REACH_SOLVE_H
#define BV_REACH_SOLVE_H

#include "planner/reach/state.h"

/* Up to `count` of the open voxels, spread over the list, with `quota` nodes each. A quota of 0
 * asks only for the proofs that need no search. */
void bv_solving_begin(bv_reach *reach, size_t count, uint64_t quota);

/* Solves the next few, while reach->solving.left is not 0. */
bv_status bv_solving_advance(bv_reach *reach);

#endif
