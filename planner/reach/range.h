/* What the needle's radius, length and turn limit rule out, whatever the obstacles. */
#ifndef BV_REACH_RANGE_H
#define BV_REACH_RANGE_H

#include "planner/task/task.h"

/* True only if no curve from the start that keeps those limits enters the task's goal ball. */
bool bv_goal_is_out_of_range(const bv_task *task);

#endif
