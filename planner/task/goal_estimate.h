/* A quick estimate of the length that is left to a goal, for heuristics. It proves nothing. */
#ifndef BV_GOAL_ESTIMATE_H
#define BV_GOAL_ESTIMATE_H

#include "planner/task/task.h"

/* Tuning: by how much, in cosines, a rough route may break the turn limit. */
#define BV_TURN_ALLOWANCE 0.02

/* What a goal's direction adds. Bending by at most `most`, the two ends' angles to the chord, a and
 * b, have |a + b| / most <= (1 - (|a - b| / most)^2) / 2. What they lack of that is charged. */
static inline double bv_goal_direction_penalty(const bv_task *task, bv_vec offset, double distance,
                                               bv_vec tangent, double reach) {
    const bv_goal *goal = &task->query.goal;
    const bv_vec chord = bv_scale(offset, 1 / distance);
    const double most = 2 * asin(bv_min(distance / (2 * task->radius), 1));
    const double slack = goal->direction_tolerance;
    const double turn = bv_max(bv_distance(tangent, goal->direction) - slack, 0) / most;
    const bv_vec sum = bv_add(tangent, goal->direction);
    const double skew =
        bv_max(bv_norm(bv_cross(sum, chord)) - slack - 2 * reach / distance, 0) / most;
    return 4 * distance * bv_max(bv_max(skew - (1 - turn * turn) / 2, turn - 1), 0) * most;
}

/* Roughly the length into `ball`, an inner ball of the goal that may be missed by `miss` mm, or
 * INFINITY if that is clearly past the `left` mm of needle or the turn limit. */
static inline double bv_goal_estimated_length(const bv_task *task, bv_sphere ball, bv_vec position,
                                              bv_vec tangent, double miss, double left) {
    const bv_vec offset = bv_sub(ball.centre, position);
    const double squared = bv_dot(offset, offset), distance = sqrt(squared),
                 ahead = bv_dot(offset, tangent);
    const double reach = ball.radius + miss, r = task->radius;
    if (distance <= reach)
        return 0;
    if (distance - reach > left ||
        bv_dot(tangent, task->query.entry_direction) < task->least_cosine - BV_TURN_ALLOWANCE)
        return INFINITY;
    const double aside = sqrt(bv_max(squared - ahead * ahead, 0));
    const bool may_loop = left > BV_PI * r && task->least_cosine < 0;
    if (!may_loop &&
        (ahead < 0 || (reach < r && squared - 2 * r * aside < reach * (reach - 2 * r))))
        return INFINITY;
    const double swerve = 2 * bv_max(1 - ahead / distance, 0);
    const double length = distance - ball.radius + r * swerve * sqrt(swerve) / 6;
    return task->query.goal.directed
               ? length + bv_goal_direction_penalty(task, offset, distance, tangent, reach)
               : length;
}

#endif
