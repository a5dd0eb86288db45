/* Finds plans for undecided voxels: a turn and a straight from a branch that passes near. Their
 * plans join the tree, so that what is known to be reachable grows from voxel to voxel. */
#ifndef BV_REACH_CONNECT_H
#define BV_REACH_CONNECT_H

#include "planner/reach/state.h"

static inline void bv_draws_begin(bv_reach *reach, int draws) {
    reach->draws = draws;
    reach->connected = 0;
}

/* Tries the next few of the open list, from reach->connected on: from the branches that are new
 * to each or, until the list ends, from reach->draws random ones if that is not 0. */
bv_status bv_connect_voxels(bv_reach *reach);

#endif
