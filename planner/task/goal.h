/* Reaching the goal: the test, the heuristic, reachability and the direct connection. */
#ifndef BV_GOAL_H
#define BV_GOAL_H

#include "planner/task/task.h"

enum { BV_MAX_CONNECTION = 2 };

/* In the goal with BV_SAFETY to spare, and in the cone if there is one. */
bool bv_goal_reached(const bv_task *task, const bv_frame *frame);

/* No curve from `frame` into the goal is shorter than this (the Dubins heuristic). Finite. */
double bv_goal_least_length(const bv_task *task, const bv_frame *frame);

/* False only if no curve from `frame`, `depth` past the start, can enter the goal within the
 * length and turn limits. `least_length` is bv_goal_least_length's answer. */
bool bv_goal_in_reach(const bv_task *task, const bv_frame *frame, double depth,
                      double least_length);

/* The shortest way from `frame` into an inner ball, or two arcs for a goal with a direction.
 * Obstacles and limits are not checked. Returns the number of arcs: 0 within the goal, -1 if there
 * is no such way. */
int bv_goal_connection(const bv_task *task, const bv_frame *frame, bv_arc arcs[BV_MAX_CONNECTION]);

/* A turn and a straight that end in `ball`, an inner ball, or else within `miss` mm of it: a route
 * for the optimiser. Returns 0, `miss`, or INFINITY if there is neither. */
double bv_goal_rough_connection(const bv_task *task, const bv_frame *frame, bv_sphere ball,
                                double miss, bv_arc arcs[2]);

/* The inner ball to aim at from the start. */
static inline bv_sphere bv_goal_first_ball(const bv_task *task) {
    return bv_goal_ball_ahead(&task->query.goal, task->start.position, task->start.tangent);
}

/* bv_goal_connection, checked: -1 unless it is valid and its estimated *cost is under `limit`. */
int bv_goal_connect(const bv_task *task, const bv_frame *frame, double depth, double limit,
                    bv_arc arcs[BV_MAX_CONNECTION], double *cost);

#endif
