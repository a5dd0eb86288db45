/* Loads the masks of start surfaces and goals, and makes descriptors of them. */
#ifndef BVS_PROBLEM_REGION_MASKS_H
#define BVS_PROBLEM_REGION_MASKS_H

#include "scene/problem/problem.h"
#include "scene/warnings/warnings.h"

/* One for each of a problem's origins; NULL where that is no region, or is not loaded yet. */
typedef struct bvs_region_masks {
    bevel_mask **items;
    size_t count;
    bvs_warnings *warnings; /* of the masks as they are read */
} bvs_region_masks;

void bvs_region_masks_release(bvs_region_masks *masks);

/* Each also gives a stand-in for programs that know only poses and balls: a site, or the centroid.
 */
bool bvs_load_surface(bvs_region_masks *masks, const bvs_surface_entry *entry,
                      bevel_start_def *start, bvs_error *error);
bool bvs_load_goal_mask(bvs_region_masks *masks, const bvs_goal_entry *entry, bevel_goal_def *goal,
                        bvs_error *error);

/* A view of voxels that were read from a file. */
bevel_volume bvs_public_volume(const bvs_volume *voxels, const char *name);

#endif
