/* One step of the optimiser: the convex model of a path's neighbourhood, and the move that it asks
 * for.
 *
 * The path is pushed sideways by a quadratic spline d(s) with a knot at each joint, and its end is
 * extended. To first order a link's bend u then changes by d'' + (u . d) u, and its length by the
 * factor 1 - u . d, so that everything depends on three neighbouring control points. */
#ifndef BV_STEP_H
#define BV_STEP_H

#include "planner/refine/linearise.h"
#include "planner/refine/socp.h"

/* The objective is the change of cost in units of `unit`, plus `damping` times the integral of
 * |d|^2 / 2. */
void bv_step_model(const bv_task *task, const bv_path *path, const bv_linearisation *model,
                   double unit, double damping, bv_socp *program);

/* The path after `share` of the program's solution, with no bend above `curvature`. */
void bv_step_take(const bv_task *task, const bv_path *path, const bv_socp *program, double share,
                  double curvature, bv_path *moved);

#endif
