/* The readers of a problem file's larger sections. */
#ifndef BVS_PROBLEM_SECTIONS_H
#define BVS_PROBLEM_SECTIONS_H

#include "scene/problem/values.h"

/* "scene" and "cost". */
bool bvs_read_parts(bvs_problem *problem, const bvs_node *root);

/* Some of the needle's keys, once its length has been read, and "uncertainty". */
bool bvs_read_control_limits(const bvs_node *needle, bevel_query *common);
bool bvs_read_uncertainty(const bvs_node *root, bevel_uncertainty *uncertainty);

/* "queries". The needle and the scene's margin must have been read. */
bool bvs_read_queries(bvs_problem *problem, const bvs_node *root);

#endif
