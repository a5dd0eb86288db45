/* Fewer arcs for the robot to follow. */
#ifndef BV_SIMPLIFY_H
#define BV_SIMPLIFY_H

#include "planner/refine/scp.h"

/* Joins and straightens links of a valid path for as long as an optimisation can keep it valid and
 * its estimated cost within `allowed`. */
void bv_simplify(bv_run *run, bv_scp *scp, double spacing, double allowed, bv_path *path);

/* Gives full curvature to arcs that all but have it, which duty cycling would otherwise cut with
 * steps of nanometres. Each keeps its turn, and the curve moves by less than the optimiser's
 * margin. Returns whether any changed. */
bool bv_saturate(const bv_task *task, bv_arc *arcs, size_t count);

#endif
