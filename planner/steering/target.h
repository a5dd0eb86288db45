/* The goal as the controller sees it: it may have moved, and it has a ball to aim at. */
#ifndef BV_TARGET_H
#define BV_TARGET_H

#include "planner/task/task.h"

typedef struct bv_target {
    bv_vec shift;  /* of the whole goal, since the query was made */
    double travel; /* the sum of its moves */
    bv_vec centre; /* of a ball within it */
    double radius;
    bv_vec direction; /* unit */
    double cone;      /* how far the tip may point from it; INFINITY if the goal has no direction */
} bv_target;

/* By `depth` mm, or by a half, a quarter or an eighth of that if it is too small. Returns how far.
 */
double bv_draw_goal_in(bv_goal *goal, double depth);

/* For a plan that ends at `end`: a ball near that which reaches `depth` into the goal, if any does.
 */
bv_target bv_target_near(const bv_task *task, bv_vec end, double depth);

/* How far a point is inside the goal: negative outside. */
double bv_target_depth(const bv_task *task, const bv_target *target, bv_vec point);

/* The same for the direction, in radians. */
static inline double bv_target_angle_depth(const bv_target *target, bv_vec tangent) {
    return target->cone < INFINITY ? target->cone - bv_angle_between(tangent, target->direction)
                                   : INFINITY;
}

#endif
