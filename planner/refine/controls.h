/* Plans within the limits on the controls: few arcs, none too short, and little roll. */
#ifndef BV_REFINE_CONTROLS_H
#define BV_REFINE_CONTROLS_H

#include "planner/refine/shooting.h"

bool bv_path_keeps_control_limits(const bv_task *task, const bv_path *path);

/* Joins the path's links into arcs that keep the limits, optimises those, and offers them to the
 * run. It tries a few ways to join them, and others at each call. */
bv_status bv_fit_control_limits(bv_run *run, const bv_path *path);

/* Replaces the arcs with ones that keep the limits and stay as near to them as it can, whatever
 * that costs. If it finds none that are valid it leaves them. */
bv_status bv_approximate_within_control_limits(bv_run *run, bv_arc_list *list);

#endif
