#include "planner/task/goal_set.h"

bv_sphere bv_goal_outer_ball(const bv_goal *goal) {
    return (bv_sphere){goal->position, goal->tolerance};
}

bv_sphere bv_goal_inner_ball(const bv_goal *goal, bv_vec point) {
    (void)point;
    return bv_goal_outer_ball(goal);
}

bv_sphere bv_goal_ball_ahead(const bv_goal *goal, bv_vec position, bv_vec tangent) {
    (void)tangent;
    return bv_goal_inner_ball(goal, position);
}

double bv_goal_distance(const bv_goal *goal, bv_vec point, bv_vec *gradient) {
    const bv_vec offset = bv_sub(point, goal->position);
    const double distance = bv_norm(offset);
    if (gradient)
        *gradient = bv_scale(offset, distance > 0 ? 1 / distance : 0);
    return distance - goal->tolerance;
}

bool bv_goal_contains(const bv_goal *goal, bv_vec point, double spare) {
    const bv_vec offset = bv_sub(point, goal->position);
    const double radius = goal->tolerance - bv_min(spare, goal->tolerance / 4);
    return bv_dot(offset, offset) <= radius * radius;
}

bool bv_goal_is_ball(const bv_goal *goal) {
    return !goal->directed;
}

bool bv_goal_shrink(bv_goal *goal, double distance) {
    if (!(distance < goal->tolerance))
        return false;
    goal->tolerance -= distance;
    return true;
}
