/* A problem's obstacles, `inside` masks and targets, as the report's page takes them. */
#ifndef BVS_REPORT_ANATOMY_H
#define BVS_REPORT_ANATOMY_H

#include "scene/json/build.h"
#include "scene/problem/problem.h"
#include "scene/report/region.h"

/* The page's volumes begin with one for each part, and then one for each file that starts and goals
 * read, of which only the targets' are filled. A target is a goal's mask, or that of its centroid.
 */
static inline size_t bvs_anatomy_volume_count(const bvs_problem *problem) {
    return problem->part_count + problem->origin_count;
}

/* A list of them. A sphere, capsule or box is given by its numbers, and the rest by an index. */
json_t *bvs_anatomy_json(const bvs_problem *problem);

/* The indices of one query's targets. */
json_t *bvs_targets_json(const bvs_problem *problem, size_t query);

/* Fills `masks`, which start as zeros, with what lies in `region`: a mask's own voxels, or a mesh
 * or hull turned into voxels. Others stay empty. Destroy them even after a failure. */
bool bvs_anatomy_masks(const bvs_problem *problem, bvs_box region, bvs_volume *masks,
                       bvs_error *error);

#endif
