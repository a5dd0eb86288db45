#include "planner/steering/reroute.h"

#include "planner/portfolio/variant.h"
#include "planner/steering/tuning.h"
#include "planner/task/collision.h"

enum { ROUNDS = 40, SEARCH_NODES = 20000 };

static bool leads_there(const bv_controller *controller) {
    const bv_trajectory *trajectory = &controller->trajectory;
    const bv_ray *end = &trajectory->legs[trajectory->last].from;
    const bv_task task = bv_task_entered_at(controller->terms.task, controller->estimator.entry);
    for (int i = trajectory->first; i < trajectory->last; i++) {
        const bv_curve curve = bv_leg_curve(&trajectory->legs[i]);
        if (!bv_curve_is_free(&task, &curve))
            return false;
    }
    return bv_target_depth(&task, &controller->target, end->position) > 0 &&
           bv_target_angle_depth(&controller->target, end->tangent) > 0;
}

/* From the estimate to the target, with `share` of the usual reserves. */
static bv_query query_from_here(const bv_controller *controller, double share) {
    const bv_estimator *estimator = &controller->estimator;
    const bv_replan_terms *terms = &controller->terms;
    bv_query query = terms->task->query;
    query.start = bv_pose_from_frame(&estimator->tip);
    query.entry_position = estimator->entry;
    query.inserted = query.max_length - terms->length_left;
    query.min_radius /= estimator->gain * (1 - 2 * share * BV_CORRECTION_SHARE);
    query.margin += share * terms->deviations * terms->settled_deviation;
    query.goal = (bv_goal){.position = controller->target.centre,
                           .tolerance = controller->target.radius * (1 - share / 2),
                           .directed = query.goal.directed,
                           .direction = query.goal.direction,
                           .direction_tolerance = query.goal.direction_tolerance};
    query.controls = (bv_control_limits){0};
    query.plan_filter = NULL;
    return query;
}

static bv_status search(bv_controller *controller, double share, bv_settings settings,
                        bool *found) {
    const bv_task *task = controller->terms.task;
    bv_variant variant = {.world = task->world, .query = query_from_here(controller, share)};
    settings.planner = BV_AUTO;
    settings.plans_only = true;
    const bv_status status = bv_variant_find_plan(&variant, &settings, SEARCH_NODES);
    const bv_run *run = bv_variant_run(&variant);
    *found = status == BV_OK && run->best.cost < INFINITY;
    if (*found) {
        bv_trajectory *trajectory = &controller->trajectory;
        bv_trajectory_from_plan(trajectory, &controller->estimator.tip, run->best.arcs,
                                run->best.count, trajectory->spacing);
        bv_controller_replan(controller, ROUNDS);
    } else if (run && status == BV_BAD_CALLBACK) {
        bv_task_fail(task, status, "%s", run->task.fault->why);
    }
    bv_variant_close(&variant);
    return status;
}

bv_status bv_controller_move_goal(bv_controller *controller, bv_vec shift,
                                  const bv_settings *settings) {
    bv_target *target = &controller->target;
    target->centre = bv_add(controller->guidance->target.centre, shift);
    target->shift = shift;
    bv_controller_replan(controller, ROUNDS);
    /* A search that has failed is not repeated for a target that only trembles. */
    if (leads_there(controller) || bv_distance(shift, controller->searched_at) < target->radius / 2)
        return BV_OK;
    controller->searched_at = shift;
    bool found = false;
    const bv_status status = search(controller, 0.7, *settings, &found);
    return status == BV_OK && !found ? search(controller, 0, *settings, &found) : status;
}
