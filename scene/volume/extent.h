/* Where a grid and a mask's set voxels are. */
#ifndef BVS_EXTENT_H
#define BVS_EXTENT_H

#include "scene/box.h"
#include "scene/volume/volume.h"

/* Of the set voxels' centres, in RAS. All zeros if none is set. */
typedef struct bvs_extent {
    uint64_t voxels;
    bv_vec centroid, low, high;
} bvs_extent;

bvs_extent bvs_mask_extent(const bvs_volume *mask);

/* Around its voxels, whole. */
bvs_box bvs_grid_box(const bvs_grid *grid);

#endif
