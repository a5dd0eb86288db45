#include "planner/task/goal.h"

#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"

/* Soundness, in mm: what rounding may add to a length that is exactly on a limit. */
#define ROUNDING 1e-10

/* Soundness, in mm: what a proof allows for rounding, even 1e6 mm from the origin. */
#define PROOF_ROUNDING 1e-8

/* A tolerance, less `margins` of BV_SAFETY, or of a share of it if it is tiny. */
static double tightened(double tolerance, int margins) {
    return tolerance - margins * bv_min(BV_SAFETY, tolerance / 4);
}

bool bv_goal_reached(const bv_task *task, const bv_frame *frame) {
    const bv_goal *goal = &task->query.goal;
    return bv_goal_contains(goal, frame->position, BV_SAFETY) &&
           (!goal->directed || bv_angle_between(frame->tangent, goal->direction) <=
                                   tightened(goal->direction_tolerance, 1));
}

double bv_goal_least_length(const bv_task *task, const bv_frame *frame) {
    const bv_goal *goal = &task->query.goal;
    /* The length jumps where the ball just leaves a turning circle: rounding must not decide it. */
    const bv_sphere outer = bv_goal_outer_ball(goal);
    const double least =
        bv_dubins_to_ball(frame, outer.centre, outer.radius + PROOF_ROUNDING, task->radius).least;
    if (bv_goal_is_ball(goal))
        return least;
    const double straight = bv_goal_distance(goal, frame->position, NULL) - PROOF_ROUNDING;
    return bv_max(bv_max(least, straight),
                  bv_goal_excess_angle(goal, frame->tangent) * task->radius);
}

bool bv_goal_in_reach(const bv_task *task, const bv_frame *frame, double depth,
                      double least_length) {
    if (depth + least_length > task->length + PROOF_ROUNDING)
        return false;
    if (task->least_cosine < 0)
        return true;
    /* Within a right angle of the entry's direction, every step gains at least this along it. */
    const bv_sphere outer = bv_goal_outer_ball(&task->query.goal);
    const double gain = bv_dot(bv_sub(outer.centre, frame->position), task->query.entry_direction);
    return gain + outer.radius + PROOF_ROUNDING >= least_length * task->least_cosine;
}

/* Two arcs to a point of the goal, arriving as near as its cone allows to how one arc would. */
static int directed_connection(const bv_task *task, const bv_frame *frame, bv_vec point,
                               bv_arc arcs[2]) {
    const bv_goal *goal = &task->query.goal;
    const bv_vec chord = bv_unit(bv_sub(point, frame->position));
    bv_vec arrival = bv_sub(bv_scale(chord, 2 * bv_dot(chord, frame->tangent)), frame->tangent);
    const double widest = tightened(goal->direction_tolerance, 2);
    if (bv_angle_between(arrival, goal->direction) > widest) {
        const bv_vec aside =
            bv_add_scaled(arrival, goal->direction, -bv_dot(arrival, goal->direction));
        arrival =
            bv_add_scaled(bv_scale(goal->direction, cos(widest)), bv_unit(aside), sin(widest));
    }
    const bool fits = bv_biarc(frame, point, arrival, arcs) &&
                      arcs[0].curvature <= task->curvature && arcs[1].curvature <= task->curvature;
    if (!fits)
        return -1;
    /* Rounding bends a biarc that is nearly degenerate. */
    const bv_frame end = bv_plan_frame(frame, arcs, 2, INFINITY);
    return bv_goal_reached(task, &end) ? 2 : -1;
}

static int shortest_connection(const bv_task *task, const bv_frame *frame, bv_sphere ball,
                               bv_arc arcs[2]) {
    const bv_dubins way =
        bv_dubins_to_ball(frame, ball.centre, tightened(ball.radius, 2), task->radius);
    if (!way.exists)
        return -1;
    bv_dubins_arcs(frame, ball.centre, &way, task->curvature, arcs);
    /* Even a turn too short to see matters if a long straight follows it. */
    const bool turns =
        way.turning > ROUNDING || way.turning * task->curvature * way.straight > PROOF_ROUNDING;
    if (!turns)
        arcs[0] = arcs[1];
    return turns + (way.straight > 0);
}

double bv_goal_rough_connection(const bv_task *task, const bv_frame *frame, bv_sphere ball,
                                double miss, bv_arc arcs[2]) {
    const double aim = ball.radius * (1 - 1e-3);
    bv_dubins way = bv_dubins_to_ball(frame, ball.centre, aim, task->radius);
    const bool enters = way.exists;
    if (!enters)
        way = bv_dubins_to_ball(frame, ball.centre, aim + miss, task->radius);
    bv_dubins_arcs(frame, ball.centre, &way, task->curvature, arcs);
    return enters ? 0 : way.exists ? miss : INFINITY;
}

int bv_goal_connection(const bv_task *task, const bv_frame *frame, bv_arc arcs[BV_MAX_CONNECTION]) {
    if (bv_goal_reached(task, frame))
        return 0;
    const bv_sphere ball = bv_goal_ball_ahead(&task->query.goal, frame->position, frame->tangent);
    const int count = shortest_connection(task, frame, ball, arcs);
    if (count < 0 || !task->query.goal.directed)
        return count;
    const bv_frame end = bv_plan_frame(frame, arcs, (size_t)count, INFINITY);
    return bv_goal_reached(task, &end) ? count
                                       : directed_connection(task, frame, ball.centre, arcs);
}

int bv_goal_connect(const bv_task *task, const bv_frame *frame, double depth, double limit,
                    bv_arc arcs[BV_MAX_CONNECTION], double *cost) {
    const int count = bv_goal_connection(task, frame, arcs);
    if (count < 0)
        return -1;
    double left = bv_plan_length(arcs, (size_t)count);
    if (depth + left > task->length + ROUNDING)
        return -1;
    bv_curve curves[BV_MAX_CONNECTION];
    bv_frame at = *frame;
    double total = 0;
    for (int i = 0; i < count; i++) {
        curves[i] = bv_curve_from_arc(&at, arcs[i]);
        at = bv_curve_frame(&curves[i], arcs[i].length);
        left -= arcs[i].length;
        const double allowed = limit - total - left * task->cost->floor;
        if (!bv_curve_keeps_turn(task, &curves[i]))
            return -1;
        const double part = bv_curve_cost(task, &curves[i], allowed);
        if (part > allowed)
            return -1;
        total += part;
    }
    if (!(total < limit))
        return -1;
    for (int i = 0; i < count; i++)
        if (!bv_curve_is_free(task, &curves[i]))
            return -1;
    *cost = total;
    return count;
}
