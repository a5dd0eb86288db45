#include "planner/search/audit.h"

#include "planner/search/certified_cost.h"
#include "planner/search/state.h"
#include "planner/task/cost.h"

/* What some steps, with a pruning after each, do to a plan. */
typedef struct drift {
    double length, angle, rho;
} drift;

/* The angle that the first steps leave swings all the later ones. */
static drift followed_by(drift first, drift second) {
    return (drift){first.length + second.length, first.angle + second.angle,
                   first.rho + second.rho + first.angle * second.length};
}

double bv_worst_drift(const bv_rcs *search) {
    const bv_frame origin = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};
    const double step = bv_motion_advance(&search->motions, &origin, false, 1).position.z;
    const double radius = search->policy.dominance.d_sim;
    drift block = {step, radius / search->run->settings.angle_weight, radius}, whole = {0, 0, 0};
    for (uint32_t left = search->policy.max_steps; left > 0; left /= 2) {
        if (left % 2)
            whole = followed_by(whole, block);
        block = followed_by(block, block);
    }
    return whole.rho;
}

static double length_into_goal(const bv_task *task, const bv_frame *from) {
    bv_arc arcs[BV_MAX_CONNECTION];
    const int count = bv_goal_connection(task, from, arcs);
    if (count < 0)
        return INFINITY;
    const bv_frame end = bv_plan_frame(from, arcs, (size_t)count, INFINITY);
    return bv_goal_reached(task, &end) ? bv_plan_length(arcs, (size_t)count) : INFINITY;
}

double bv_highest_admissible_f(const bv_rcs *search, const bv_event *event) {
    const bv_task *task = &search->run->task;
    bv_frame frame = task->start;
    double cost = 0;
    if (event->parent != BV_NO_NODE) {
        const bv_node *parent = bv_rcs_node(search, event->parent);
        const bv_arc arc = bv_motion_arc(&search->motions, event->primitive);
        frame = bv_frame_after(&parent->frame, arc);
        if (search->certifies_costs || bv_cost_is_uniform(task))
            cost = parent->cost + bv_certified_cost(task, &parent->frame, &arc, 1);
        else
            cost = event->node ? event->node->cost : INFINITY;
    }
    const double length = length_into_goal(task, &frame);
    return length < INFINITY ? cost + task->world->cost.floor * length : INFINITY;
}
