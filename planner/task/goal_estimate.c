/* The loops have no branches and are not unrolled, so that they vectorise. */
#include "planner/task/goal_estimate.h"

#include "planner/kinematics/lanes.h"

/* Tuning: by how much, in cosines, a rough route may break the turn limit. */
#define TURN_ALLOWANCE 0.02

/* Tuning: a radian that is lacking at the goal counts as this many times the distance to it. */
#define DIRECTION_WEIGHT 8

/* Bending by at most `most`, the two ends' angles to the chord, a and b, have
 * |a + b| / most <= (1 - (|a - b| / most)^2) / 2. What they lack of that is charged. */
static void add_direction(const bv_task *task, bv_float3 centre, float reach,
                          const bv_tip_lanes *restrict tips, float *restrict lengths) {
    const bv_float3 wanted = bv_float3_of(task->query.goal.direction);
    const float slack = (float)task->query.goal.direction_tolerance, r = (float)task->radius;
#pragma GCC unroll 1
    for (int i = 0; i < BV_TIP_LANES; i++) {
        const bv_float3 tangent = bv_lane(tips->tangent, i);
        const bv_float3 offset = bv_plus3(centre, bv_lane(tips->position, i), -1);
        const float distance = sqrtf(bv_dot3(offset, offset)) + 1e-9F;
        const float sine = bv_lesser(distance / (2 * r), 1);
        /* About 2 asin(sine). */
        const float most =
            2 * sine * (1 + sine * sine * (1.F / 6 + 0.4F * sine * sine * sine * sine));
        const bv_float3 gap = bv_plus3(tangent, wanted, -1), sum = bv_plus3(tangent, wanted, 1);
        const float turn = bv_greater(sqrtf(bv_dot3(gap, gap)) - slack, 0) / most;
        const float along = bv_dot3(sum, offset) / distance;
        const float aside = sqrtf(bv_greater(bv_dot3(sum, sum) - along * along, 0));
        const float skew = bv_greater(aside - slack - 2 * reach / distance, 0) / most;
        const float lack = bv_greater(bv_greater(skew - (1 - turn * turn) / 2, turn - 1), 0);
        lengths[i] += distance > reach ? DIRECTION_WEIGHT * distance * lack * most : 0;
    }
}

void bv_goal_estimate_lengths(const bv_task *task, bv_sphere ball, double miss, double excess_turn,
                              double left, const bv_tip_lanes *restrict tips,
                              float lengths[restrict BV_TIP_LANES]) {
    const bv_float3 centre = bv_float3_of(bv_sub(ball.centre, task->start.position));
    const bv_float3 entry = bv_float3_of(task->query.entry_direction);
    const float radius = (float)ball.radius, reach = (float)(ball.radius + miss);
    const float r = (float)task->radius, farthest = (float)left + reach;
    const float least_cosine = (float)(task->least_cosine - TURN_ALLOWANCE - excess_turn);
    /* Unless the needle can turn by more than a right angle from where it points, which a limit
     * of half that from the entry allows, the goal must be ahead and outside the turning circles.
     */
    const bool may_loop = left > BV_PI * task->radius && task->query.max_turn > BV_PI / 4;
    const float least_ahead = may_loop ? -INFINITY : 0;
    const float least_power = may_loop || reach >= r ? -INFINITY : reach * (reach - 2 * r);
#pragma GCC unroll 1
    for (int i = 0; i < BV_TIP_LANES; i++) {
        const bv_float3 tangent = bv_lane(tips->tangent, i);
        const bv_float3 offset = bv_plus3(centre, bv_lane(tips->position, i), -1);
        const float squared = bv_dot3(offset, offset), distance = sqrtf(squared) + 1e-9F;
        const float ahead = bv_dot3(offset, tangent);
        const bv_float3 across = bv_plus3(offset, tangent, -ahead);
        const float aside = sqrtf(bv_dot3(across, across));
        const float swerve = 2 * bv_greater(1 - ahead / distance, 0);
        const float length = distance - radius + r * swerve * sqrtf(swerve) / 6;
        const int possible = (distance <= farthest) & (bv_dot3(tangent, entry) >= least_cosine) &
                             (ahead >= least_ahead) & (squared - 2 * r * aside >= least_power);
        const float outside = possible ? length : INFINITY;
        lengths[i] = distance <= reach ? 0 : outside;
    }
    if (task->query.goal.directed)
        add_direction(task, centre, reach, tips, lengths);
}
