/* Finds plans for undecided voxels: a turn and a straight from a branch that passes near. Their
 * plans join the tree, so that what is known to be reachable grows from voxel to voxel. */
#ifndef BV_REACH_CONNECT_H
#define BV_REACH_CONNECT_H

#include "planner/reach/state.h"

/* Tries the next few of the open list, from reach->connected on. */
bv_status bv_connect_voxels(bv_reach *reach);

#endif
