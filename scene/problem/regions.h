/* The keys of start surfaces and goal masks. */
#ifndef BVS_PROBLEM_REGIONS_H
#define BVS_PROBLEM_REGIONS_H

#include "scene/problem/values.h"

/* `node` is a start that has "surface", or a goal that has "mask". */
bool bvs_read_surface(bvs_problem *problem, const bvs_node *node, bvs_start_entry *start);
bool bvs_read_goal_mask(bvs_problem *problem, const bvs_node *node, bvs_goal_entry *goal);

#endif
