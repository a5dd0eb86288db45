/* The cost of arcs as the certifier integrates it, which is what a result reports.
 *
 * The search's midpoint sums are much quicker, but can be far too high or too low where the density
 * has a feature thinner than their spacing. No guarantee may rest on them. */
#ifndef BV_SEARCH_CERTIFIED_COST_H
#define BV_SEARCH_CERTIFIED_COST_H

#include "planner/task/task.h"

/* Any thread may call it. If a callback fails, that is the task's fault and the cost INFINITY. */
double bv_certified_cost(const bv_task *task, const bv_frame *from, const bv_arc *arcs,
                         size_t count);

#endif
