#include "planner/reach/range.h"

#include "planner/bound/tolerances.h"
#include "planner/task/goal.h"

/* Soundness, in radians: far under BV_PROOF_SLACK, which covers it. */
#define RIGHT_ANGLE_ROUNDING 1e-12

/* Let every tangent be within `limit`, a right angle at most, of the start's. A curve then never
 * loses depth z along that, and the sine of its angle is at most z / r. So it is no farther aside
 * than the curve that turns as hard as it can, up to the limit, and then goes straight. In the
 * half-plane of x aside and z, what lies beyond that one is convex: the points p with
 * n . (p - c) < r for each n = (-cos a, sin a) with a in [0, limit], where c = (r, 0). A point that
 * moves in space moves no farther in that half-plane. */
static bool is_beyond_turn(const bv_task *task, bv_sphere ball) {
    const bv_query *query = &task->query;
    const double limit =
        query->max_turn + bv_angle_between(task->start.tangent, query->entry_direction);
    if (limit > BV_PI / 2 + RIGHT_ANGLE_ROUNDING)
        return false;
    const double r = task->radius * (1 - BV_PROOF_SLACK);
    const bv_vec offset = bv_sub(ball.centre, task->start.position);
    const double z = bv_dot(offset, task->start.tangent);
    const double x = bv_norm(bv_add_scaled(offset, task->start.tangent, -z));
    const double bearing = atan2(z, r - x);
    const double most = bearing >= 0 && bearing <= limit
                            ? hypot(r - x, z)
                            : bv_max(r - x, (r - x) * cos(limit) + z * sin(limit));
    /* A tangent that passes the limit by rounding carries the curve this little farther. */
    const double radius = ball.radius + BV_PROOF_SLACK * (1 + task->length);
    return z + radius < 0 || most + radius < r;
}

bool bv_goal_is_out_of_range(const bv_task *task) {
    const bv_sphere ball = bv_goal_outer_ball(&task->query.goal);
    return bv_distance(ball.centre, task->start.position) >
               task->length + ball.radius + BV_PROOF_SLACK ||
           is_beyond_turn(task, ball) ||
           bv_goal_least_length(task, &task->start) > task->length + BV_PROOF_SLACK;
}
