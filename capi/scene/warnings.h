/* Warns when the pieces of a problem don't meet, and names the likely slip. */
#ifndef BVS_SCENE_WARNINGS_H
#define BVS_SCENE_WARNINGS_H

#include "capi/scene/handles.h"
#include "scene/problem/contents.h"

/* Once the queries are loaded. `contents` has one for each part. Returns where starts and goals are
 * expected: around the `inside` masks, else over the volumes' grids; empty if there are neither. */
bvs_box bvs_warn_of_parts(bevel_problem *problem, const bvs_content *contents);

/* Once the world is finished. It ends the list of warnings. */
bevel_error bvs_warn_of_queries(bevel_problem *problem, bvs_box expected, bevel_message *why);

#endif
