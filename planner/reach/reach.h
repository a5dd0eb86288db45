/* Which voxels of a grid the needle can reach from one start. docs/reach.md has the argument.
 *
 * Its steps are counted in nodes and their results applied in order, so threads change the speed
 * and nothing else. */
#ifndef BV_REACH_H
#define BV_REACH_H

#include "planner/reach/state.h"

/* The query's goal is not read, and its start is a pose. Labels what the needle's range settles.
 * It must not move afterwards, and after a failure may still be given to bv_reach_destroy. Before
 * it runs, give run.observer a `cancelled` flag. */
bv_status bv_reach_init(bv_reach *reach, const bv_world *world, const bv_query *query,
                        const bv_mask *within, double spacing, double tolerance,
                        const bv_settings *settings, bv_pool *pool, char *why);
void bv_reach_destroy(bv_reach *reach);

/* As bv_solver_run. It stops as BV_STOP_GAP once every voxel is decided. */
bv_status bv_reach_run(bv_reach *reach, double deadline, uint64_t nodes);

#endif
