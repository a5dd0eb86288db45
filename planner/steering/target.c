#include "planner/steering/target.h"

enum { SHRINKINGS = 4 };

bv_target bv_target_near(const bv_task *task, bv_vec end, double depth) {
    bv_goal goal = task->query.goal;
    int attempt = 0;
    for (; attempt < SHRINKINGS && !bv_goal_shrink(&goal, depth); attempt++)
        depth /= 2;
    const bv_sphere ball = bv_goal_inner_ball(&goal, end);
    return (bv_target){{0, 0, 0},
                       ball.centre,
                       ball.radius + (attempt < SHRINKINGS ? depth : 0),
                       goal.direction,
                       goal.directed ? goal.direction_tolerance : INFINITY};
}

double bv_target_depth(const bv_task *task, const bv_target *target, bv_vec point) {
    return bv_max(target->radius - bv_distance(point, target->centre),
                  -bv_goal_distance(&task->query.goal, bv_sub(point, target->shift), NULL));
}
