#include "planner/task/goal_set.h"

bv_goal bv_goal_from_mask(const bv_goal_mask *mask) {
    return (bv_goal){.position = mask->outer.centre, .tolerance = mask->outer.radius, .mask = mask};
}

bv_sphere bv_goal_outer_ball(const bv_goal *goal) {
    return (bv_sphere){goal->position, goal->tolerance};
}

bv_sphere bv_goal_inner_ball(const bv_goal *goal, bv_vec point) {
    if (!goal->mask)
        return bv_goal_outer_ball(goal);
    const bv_sphere *nearest = bv_sphere_tree_nearest(&goal->mask->inner, point, goal->deeper);
    /* Only a point that is not finite has none. */
    const bv_sphere ball = nearest ? *nearest : goal->mask->inner.balls[0];
    return (bv_sphere){ball.centre, ball.radius - goal->deeper};
}

bv_sphere bv_goal_ball_ahead(const bv_goal *goal, bv_vec position, bv_vec tangent) {
    const bv_sphere nearest = bv_goal_inner_ball(goal, position);
    if (!goal->mask)
        return nearest;
    /* The nearest part may lie to one side, where the needle cannot turn to in time. */
    const double distance = bv_distance(position, nearest.centre) - nearest.radius;
    return bv_goal_inner_ball(goal, bv_add_scaled(position, tangent, bv_max(distance, 0)));
}

double bv_goal_distance(const bv_goal *goal, bv_vec point, bv_vec *gradient) {
    if (goal->mask)
        return bv_goal_mask_distance(goal->mask, goal->deeper, point, gradient);
    const bv_vec offset = bv_sub(point, goal->position);
    const double distance = bv_norm(offset);
    if (gradient)
        *gradient = bv_scale(offset, distance > 0 ? 1 / distance : 0);
    return distance - goal->tolerance;
}

double bv_goal_close_distance(const bv_goal *goal, bv_vec point, bv_vec *gradient) {
    return goal->mask ? bv_goal_mask_voxel_distance(goal->mask, goal->deeper, point, gradient)
                      : bv_goal_distance(goal, point, gradient);
}

bv_goal bv_goal_part(const bv_goal *goal, bv_sphere ball) {
    return (bv_goal){.position = ball.centre,
                     .tolerance = ball.radius,
                     .directed = goal->directed,
                     .direction = goal->direction,
                     .direction_tolerance = goal->direction_tolerance};
}

bool bv_goal_contains(const bv_goal *goal, bv_vec point, double spare) {
    const bv_vec offset = bv_sub(point, goal->position);
    const double radius = goal->tolerance - bv_min(spare, goal->tolerance / 4);
    return bv_dot(offset, offset) <= radius * radius &&
           (!goal->mask || bv_goal_distance(goal, point, NULL) < -spare);
}

bool bv_goal_is_ball(const bv_goal *goal) {
    return !goal->directed && !goal->mask;
}

bool bv_goal_shrink(bv_goal *goal, double distance) {
    const double widest = goal->mask ? goal->mask->inner.balls[0].radius : goal->tolerance;
    if (!(goal->deeper + distance < widest))
        return false;
    if (goal->mask)
        goal->deeper += distance;
    else
        goal->tolerance -= distance;
    return true;
}
