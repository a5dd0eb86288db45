/* Putting a world together. Names are copied. A failed call leaves the world as it was. */
#ifndef BV_BUILD_H
#define BV_BUILD_H

#include "planner/world/volume.h"
#include "planner/world/world.h"

/* Tuning, in mm: how far the distance tables reach past a mask's margin. A wider needle falls back
 * on the voxels themselves, which is slower. */
#define BV_DEFAULT_REACH 3.5

bv_status bv_world_create(int threads, double reach, bv_world **world);
void bv_world_retain(bv_world *world);
void bv_world_release(bv_world *world);

bv_status bv_world_add_mask(bv_world *world, const bv_volume *volume, char *why);
bv_status bv_world_add_inside(bv_world *world, const bv_volume *volume, char *why);
bv_status bv_world_add_shape(bv_world *world, const char *name, double margin, bv_shape shape);
bv_status bv_world_add_custom(bv_world *world, const char *name, double margin, bv_custom custom);

void bv_world_add_length_cost(bv_world *world, double weight);
bv_status bv_world_add_map_cost(bv_world *world, double weight, const bv_volume *volume,
                                double floor, char *why);
bv_status bv_world_add_clearance_cost(bv_world *world, double weight, double reach, char *why);
bv_status bv_world_add_density_cost(bv_world *world, double weight, const char *name,
                                    bv_density density, char *why);

bv_status bv_world_finish(bv_world *world, char *why);

#endif
