#ifndef BV_LAYERS_H
#define BV_LAYERS_H

#include "planner/base/pool.h"
#include "planner/world/world.h"

/* Merges the world's masks by grid and margin, and tabulates distances to `reach` mm past each
 * voxel's radius and margin. After a failure, call bv_world_drop_layers. */
bv_status bv_world_make_layers(bv_world *world, double reach, bv_pool *pool, char *why);
void bv_world_drop_layers(bv_world *world);

#endif
