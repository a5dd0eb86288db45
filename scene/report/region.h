/* The part of the world that a report shows. */
#ifndef BVS_REPORT_REGION_H
#define BVS_REPORT_REGION_H

#include "scene/box.h"
#include "scene/volume/volume.h"

/* 0 if it is empty. */
static inline double bvs_region_volume(bvs_box region) {
    const bv_vec size = bv_sub(region.high, region.low);
    return bv_max(0, size.x) * bv_max(0, size.y) * bv_max(0, size.z);
}

/* Cubic voxels that cover a region, `spacing` wide unless an axis would have too many. */
bvs_grid bvs_region_grid(bvs_box region, double spacing);

/* The voxels of `grid` that reach into a region are from `first` to before `end`. False if none. */
bool bvs_region_voxels(bvs_box region, const bvs_grid *grid, size_t first[3], size_t end[3]);

#endif
