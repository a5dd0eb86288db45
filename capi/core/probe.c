#include <bevel/probe.h>

#include "capi/core/mask.h"
#include "planner/base/memory.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

#include <string.h>

_Static_assert(BEVEL_MAX_CONNECTION_ARCS == BV_MAX_CONNECTION,
               "a connection fits the caller's array");

/* What rounding may add to a length or a depth, in mm. */
#define ROUNDING 1e-10

struct bevel_probe {
    bevel_world *world;
    bv_held_masks masks;
    bv_task task;
};

bevel_error bevel_probe_create(bevel_world *world, const bevel_query *query, bevel_probe **probe,
                               bevel_message *why) {
    if (!bv_check_given("probe", probe, why))
        return BEVEL_ERROR_ARGUMENT;
    *probe = NULL;
    bevel_query whole;
    const bevel_error error = bv_accept_world_and_query(world, query, &whole, why);
    if (error)
        return error;
    bv_status status = BV_OK;
    bevel_probe *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (made) {
        const bv_query pair = bv_single_query(&whole);
        made->world = bevel_world_retain(world);
        status = bv_task_init(&made->task, bv_world_of(world), &pair, false);
    }
    if (status == BV_OK)
        status = bv_hold_masks(&made->masks, &whole);
    if (status == BV_OK)
        *probe = made;
    else
        bevel_probe_destroy(made);
    return bv_error_from(status, why);
}

void bevel_probe_destroy(bevel_probe *probe) {
    if (!probe)
        return;
    bv_task_destroy(&probe->task);
    bv_release_masks(&probe->masks);
    bevel_world_release(probe->world);
    bv_release(probe);
}

static bevel_error outcome(const bevel_probe *probe, bevel_message *why) {
    const bv_status status = bv_task_status(&probe->task);
    if (status == BV_OK)
        return BEVEL_OK;
    return bv_error_from(bv_fail(bv_text(why), status, "%s", probe->task.fault->why), why);
}

static bool read_place(const bevel_probe *probe, const bevel_pose *pose, double depth,
                       bv_frame *frame, bevel_message *why) {
    return bv_check_given("probe", probe, why) && bv_read_frame("pose", pose, frame, why) &&
           bv_check_range("depth", depth, 0, INFINITY, why);
}

bevel_error bevel_probe_clearance(const bevel_probe *probe, const double point[3], double reach,
                                  double *clearance, const char **obstacle, bevel_message *why) {
    bv_vec at;
    if (!bv_check_given("probe", probe, why) || !bv_read_point("point", point, &at, why) ||
        !bv_check_range("reach", reach, 0, INFINITY, why) ||
        !bv_check_given("clearance", clearance, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_contact contact = bv_nearest_contact(&probe->task, at, reach);
    *clearance = contact.clearance;
    if (obstacle)
        *obstacle =
            contact.obstacle < 0 ? NULL : bv_obstacle_name(probe->task.world, contact.obstacle);
    return outcome(probe, why);
}

bevel_error bevel_probe_density(const bevel_probe *probe, const bevel_pose *pose, double *density,
                                bevel_message *why) {
    bv_curve point = {0};
    if (!read_place(probe, pose, 0, &point.start, why) || !bv_check_given("density", density, why))
        return BEVEL_ERROR_ARGUMENT;
    float densities[BV_WIDEST];
    bv_curve_densities(&probe->task, &point, 0, 0, 1, densities);
    *density = bv_cost_is_uniform(&probe->task) ? probe->task.world->cost.constant : densities[0];
    return outcome(probe, why);
}

bevel_error bevel_probe_arc(const bevel_probe *probe, const bevel_pose *from, double depth,
                            const bevel_arc *arc, int *is_valid, bevel_pose *end, double *cost,
                            bevel_message *why) {
    bv_frame frame;
    if (!read_place(probe, from, depth, &frame, why) || !bv_check_arcs(arc, 1, why) ||
        !bv_check_given("is_valid", is_valid, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_task *task = &probe->task;
    const bv_curve curve = bv_curve_from_arc(&frame, *bv_arcs_of(arc));
    *is_valid = curve.curvature <= task->curvature * (1 + 1e-12) &&
                depth + curve.length <= task->length + ROUNDING &&
                bv_curve_keeps_turn(task, &curve) && bv_curve_is_free(task, &curve);
    if (cost && *is_valid)
        *cost = bv_curve_cost(task, &curve, INFINITY);
    if (end) {
        frame = bv_curve_frame(&curve, curve.length);
        *end = bv_public_pose(&frame);
    }
    return outcome(probe, why);
}

bevel_error bevel_probe_cost(const bevel_probe *probe, const bevel_pose *from, const bevel_arc *arc,
                             double *cost, bevel_message *why) {
    bv_frame frame;
    if (!read_place(probe, from, 0, &frame, why) || !bv_check_arcs(arc, 1, why) ||
        !bv_check_given("cost", cost, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_curve curve = bv_curve_from_arc(&frame, *bv_arcs_of(arc));
    *cost = bv_curve_cost(&probe->task, &curve, INFINITY);
    return outcome(probe, why);
}

bevel_error bevel_probe_heuristic(const bevel_probe *probe, const bevel_pose *from, double depth,
                                  double *cost, bevel_message *why) {
    bv_frame frame;
    if (!read_place(probe, from, depth, &frame, why) || !bv_check_given("cost", cost, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_task *task = &probe->task;
    const double length = bv_goal_least_length(task, &frame);
    *cost =
        bv_goal_in_reach(task, &frame, depth, length) ? length * task->world->cost.floor : INFINITY;
    return outcome(probe, why);
}

static void write_ball(const bv_goal *goal, bv_sphere ball, bevel_goal *out) {
    if (!out)
        return;
    *out = (bevel_goal){.tolerance = ball.radius, .direction_tolerance = goal->direction_tolerance};
    bv_vec_store(ball.centre, out->position);
    if (goal->directed)
        bv_vec_store(goal->direction, out->direction);
}

bevel_error bevel_probe_goal(const bevel_probe *probe, const double point[3], double *distance,
                             bevel_goal *inner, bevel_goal *outer, bevel_message *why) {
    bv_vec at;
    if (!bv_check_given("probe", probe, why) || !bv_read_point("point", point, &at, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_goal *goal = &probe->task.query.goal;
    if (distance)
        *distance = bv_goal_distance(goal, at, NULL);
    write_ball(goal, bv_goal_inner_ball(goal, at), inner);
    write_ball(goal, bv_goal_outer_ball(goal), outer);
    return outcome(probe, why);
}

bevel_error bevel_probe_connect(const bevel_probe *probe, const bevel_pose *from, double depth,
                                double limit, int *connected,
                                bevel_arc arcs[BEVEL_MAX_CONNECTION_ARCS], size_t *count,
                                double *cost, bevel_message *why) {
    bv_frame frame;
    if (!read_place(probe, from, depth, &frame, why) ||
        !bv_check_range("limit", limit, -INFINITY, INFINITY, why) ||
        !bv_check_given("connected", connected, why) || !bv_check_given("arcs", arcs, why) ||
        !bv_check_given("count", count, why) || !bv_check_given("cost", cost, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_arc found[BV_MAX_CONNECTION];
    const int arc_count = bv_goal_connect(&probe->task, &frame, depth, limit, found, cost);
    *connected = arc_count >= 0;
    if (*connected) {
        *count = (size_t)arc_count;
        memcpy(arcs, found, *count * sizeof *arcs);
    }
    return outcome(probe, why);
}
