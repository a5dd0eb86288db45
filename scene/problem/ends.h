/* Finds each query's starts and goals, reading the markups, pose files and masks that give them. */
#ifndef BVS_PROBLEM_ENDS_H
#define BVS_PROBLEM_ENDS_H

#include "scene/problem/region_masks.h"
#include "scene/warnings/warnings.h"

/* The problem's queries, whole, in `store`; NULL on failure. Each file is read once. Release
 * `masks` in either case, before the store. */
bevel_query *bvs_ends_find(const bvs_problem *problem, bvs_store *store, bvs_region_masks *masks,
                           bvs_warnings *warnings, bvs_error *error);

#endif
