#include "planner/steering/target.h"

enum { SHRINKINGS = 4, ASCENT_STEPS = 24, ASCENT_DEPTHS = 3 };

double bv_draw_goal_in(bv_goal *goal, double depth) {
    for (int attempt = 0; attempt < SHRINKINGS; attempt++) {
        if (bv_goal_shrink(goal, depth))
            return depth;
        depth /= 2;
    }
    return 0;
}

/* Climbs the goal's depth from `point`, to where a ball of `radius` fits or the widest that it met.
 */
static bv_sphere ball_by_ascent(const bv_goal *goal, bv_vec point, double radius) {
    bv_sphere widest = {point, 0};
    for (int step = 0; step < ASCENT_STEPS && widest.radius < radius; step++) {
        bv_vec outward;
        const double depth = -bv_goal_close_distance(goal, point, &outward);
        if (depth > widest.radius)
            widest = (bv_sphere){point, depth};
        point = bv_add_scaled(point, outward, -2 * radius / ASCENT_STEPS);
    }
    return widest;
}

bv_target bv_target_near(const bv_task *task, bv_vec end, double depth) {
    const bv_goal *goal = &task->query.goal;
    bv_goal inner = *goal;
    const double drawn = bv_draw_goal_in(&inner, depth);
    bv_sphere ball = bv_goal_inner_ball(&inner, end);
    ball.radius += drawn;
    /* A mask's own list of balls leaves out its thin parts. */
    if (bv_goal_voxel_radius(goal) > 0 && bv_distance(end, ball.centre) > ball.radius + depth) {
        const bv_sphere near = ball_by_ascent(goal, end, ASCENT_DEPTHS * depth);
        ball = near.radius > 0 ? near : ball;
    }
    return (bv_target){.centre = ball.centre,
                       .radius = ball.radius,
                       .direction = goal->direction,
                       .cone = goal->directed ? goal->direction_tolerance : INFINITY};
}

double bv_target_depth(const bv_task *task, const bv_target *target, bv_vec point) {
    return bv_max(target->radius - bv_distance(point, target->centre),
                  -bv_goal_distance(&task->query.goal, bv_sub(point, target->shift), NULL));
}
