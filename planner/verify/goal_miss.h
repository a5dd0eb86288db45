/* Whether a tip is in a goal, from the ball's own numbers or the mask's own voxels. */
#ifndef BV_GOAL_MISS_H
#define BV_GOAL_MISS_H

#include "planner/task/goal_set.h"
#include "planner/verify/track.h"

/* At most BV_ALLOWANCE only if the tip is surely in the goal; else about how far outside it is. */
double bv_goal_miss(const bv_goal *goal, const bv_tip *tip);

#endif
