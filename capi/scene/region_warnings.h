/* Warns of a start surface or a goal mask that the scene all but rules out. A search may not prove
 * that, because a few of their voxels are free, and it would end without a reason. */
#ifndef BVS_SCENE_REGION_WARNINGS_H
#define BVS_SCENE_REGION_WARNINGS_H

#include "capi/scene/handles.h"
#include "scene/problem/contents.h"

/* Once the queries are loaded. `contents` has one for each part. */
void bvs_warn_of_goal_masks(bevel_problem *problem, const bvs_content *contents);

/* Once the world is finished. */
void bvs_warn_of_surfaces(bevel_problem *problem);

#endif
