/* A quick estimate of the length that is left to a goal, for heuristics. It proves nothing. */
#ifndef BV_GOAL_ESTIMATE_H
#define BV_GOAL_ESTIMATE_H

#include "planner/task/task.h"

enum { BV_TIP_LANES = 8 };

/* Tips that are close together, in the task's single-precision coordinates, one to a lane. */
typedef struct bv_tip_lanes {
    float position[3][BV_TIP_LANES], tangent[3][BV_TIP_LANES];
} bv_tip_lanes;

/* Roughly the length from each tip into `ball`, an inner ball of the goal that may be missed by
 * `miss` mm, or INFINITY if that is clearly past the `left` mm of needle or the turn limit. That
 * may be broken by `excess_turn`, in cosines. */
void bv_goal_estimate_lengths(const bv_task *task, bv_sphere ball, double miss, double excess_turn,
                              double left, const bv_tip_lanes *tips, float lengths[BV_TIP_LANES]);

#endif
