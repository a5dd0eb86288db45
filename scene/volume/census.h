/* Watches a mask's values as they are read, for signs that the file is not what the user thinks. */
#ifndef BVS_CENSUS_H
#define BVS_CENSUS_H

#include "scene/volume/selection.h"

enum { BVS_CENSUS_BINS = 4096 };

/* Starts as zeros. */
typedef struct bvs_census {
    uint64_t voxels, set, faint;
    uint64_t stretches; /* of set voxels that have one value */
    double least, most;
    size_t distinct; /* about how many values the set voxels have */
    bool seen[BVS_CENSUS_BINS];
    size_t last_segment;
} bvs_census;

/* A stretch of `count` voxels. It also counts them toward the file's segments. */
void bvs_census_add(bvs_census *census, bvs_voxel_file *file, size_t layer, double value,
                    size_t count);

/* After the last voxel: the file's doubts, and those about its values. */
bvs_volume_doubts bvs_census_doubts(const bvs_census *census, const bvs_voxel_file *file,
                                    const bvs_selection *selection);

#endif
