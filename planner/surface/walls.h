/* The voxels on a mask's surface, and those of them that are sites of a start surface. */
#ifndef BV_SURFACE_WALLS_H
#define BV_SURFACE_WALLS_H

#include "planner/task/surface.h"

typedef struct bv_voxel {
    int i, j, k;
} bv_voxel;

enum { BV_BRICK_VOXELS = BV_BRICK * BV_BRICK * BV_BRICK };

static inline bv_vec bv_voxel_centre(const bv_mask *mask, bv_voxel voxel) {
    return bv_grid_centre(&mask->grid, voxel.i, voxel.j, voxel.k);
}

/* The voxel that holds `point`. Past the grid it is some voxel that is past the grid too. */
bv_voxel bv_voxel_at(const bv_mask *mask, bv_vec point);

/* The slot of the brick that holds `voxel`, or -1 past the grid. */
int bv_slot_of(const bv_mask *mask, bv_voxel voxel);

bool bv_mask_holds(const bv_mask *mask, bv_vec point);

/* Each writes the voxels of one brick, in a fixed order, and returns how many: those that are set,
 * those of them with an unset face neighbour, or those of them that are sites. */
int bv_brick_voxels(const bv_mask *mask, int slot, bv_voxel voxels[BV_BRICK_VOXELS]);
int bv_brick_walls(const bv_mask *mask, int slot, bv_voxel voxels[BV_BRICK_VOXELS]);
int bv_brick_sites(const bv_surface *surface, int slot, bv_voxel voxels[BV_BRICK_VOXELS]);

/* Fails with BV_BAD_ARGUMENT, and names the cause, if the surface has no site. */
bv_status bv_require_sites(const bv_surface *surface, char *why);

#endif
