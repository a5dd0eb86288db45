#include "planner/steering/reroute.h"

#include "planner/portfolio/variant.h"
#include "planner/task/collision.h"

enum { ROUNDS = 40, SEARCH_NODES = 20000, BISECTIONS = 4 };

/* The share of the usual reserves that a new route keeps if it can, and that of the curvature. */
static const double RESERVE_SHARE = 0.7, CURVATURE_RESERVE = 0.12;

/* A path that comes within this many deviations of an obstacle is taken to be stopped there. */
static const double STOPPING_DEVIATIONS = 1.5;

/* The controller's task, with the entry where it is thought to be. */
static bv_task task_of(const bv_controller *controller) {
    return bv_task_entered_at(controller->terms.task, controller->estimator.entry);
}

/* The leg on which the needle would be stopped, or else `last`. */
static int first_blocked_leg(const bv_controller *controller) {
    const double clearance = STOPPING_DEVIATIONS * controller->terms.settled_deviation;
    const bv_trajectory *trajectory = &controller->trajectory;
    const bv_task task = task_of(controller);
    for (int i = trajectory->first; i < trajectory->last; i++) {
        const bv_curve curve = bv_leg_curve(&trajectory->legs[i]);
        if (!bv_curve_is_free(&task, &curve) ||
            bv_nearest_contact(&task, trajectory->legs[i + 1].from.position, clearance).obstacle >=
                0)
            return i;
    }
    return trajectory->last;
}

static bool leads_there(const bv_controller *controller) {
    const bv_trajectory *trajectory = &controller->trajectory;
    const bv_ray *end = &trajectory->legs[trajectory->last].from;
    return bv_target_depth(controller->terms.task, &controller->target, end->position) > 0 &&
           bv_target_angle_depth(&controller->target, end->tangent) > 0 &&
           first_blocked_leg(controller) == trajectory->last;
}

/* From the estimate, with `share` of the usual reserves, or what the tip has of them. */
static bv_query query_from_here(const bv_controller *controller, const bv_goal *goal,
                                double share) {
    const bv_estimator *estimator = &controller->estimator;
    const bv_replan_terms *terms = &controller->terms;
    const bv_task task = task_of(controller);
    const double wanted = share * terms->deviations * terms->settled_deviation;
    const double clearance =
        bv_nearest_contact(&task, estimator->tip.position, 2 * wanted).clearance;
    bv_query query = task.query;
    query.start = bv_pose_from_frame(&estimator->tip);
    query.inserted = query.max_length - terms->length_left;
    query.min_radius /= estimator->gain * (1 - share * CURVATURE_RESERVE);
    query.margin += bv_max(clearance / 2, 0);
    query.goal = *goal;
    query.controls = (bv_control_limits){0};
    query.plan_filter = NULL;
    return query;
}

/* If it finds a plan, that becomes the trajectory. It does nothing after a failure. */
static bool finds_route(bv_controller *controller, const bv_goal *goal, double share,
                        bv_settings settings, bv_status *status) {
    if (*status != BV_OK)
        return false;
    const bv_task *task = controller->terms.task;
    bv_variant variant = {.world = task->world, .query = query_from_here(controller, goal, share)};
    settings.planner = BV_AUTO;
    settings.plans_only = true;
    *status = bv_variant_find_plan(&variant, &settings, SEARCH_NODES);
    const bv_run *run = bv_variant_run(&variant);
    const bool found = *status == BV_OK && run->best.cost < INFINITY;
    if (found)
        bv_trajectory_from_plan(&controller->trajectory, &controller->estimator.tip, run->best.arcs,
                                run->best.count, controller->trajectory.spacing);
    else if (run && *status == BV_BAD_CALLBACK)
        bv_task_fail(task, *status, "%s", run->task.fault->why);
    bv_variant_close(&variant);
    return found;
}

static bool finds_target(bv_controller *controller, double share, const bv_settings *settings,
                         bv_status *status) {
    const bv_goal *stated = &controller->terms.task->query.goal;
    const bv_goal goal = {.position = controller->target.centre,
                          .tolerance = controller->target.radius * (1 - share / 2),
                          .directed = stated->directed,
                          .direction = stated->direction,
                          .direction_tolerance = stated->direction_tolerance};
    if (!finds_route(controller, &goal, share, *settings, status))
        return false;
    bv_controller_replan(controller, ROUNDS);
    return leads_there(controller);
}

/* Bisects for the least ball round the target that a route with reserves reaches, and aims at that
 * route's end, if it is nearer than the trajectory in hand would come. */
static bool finds_nearest(bv_controller *controller, const bv_settings *settings,
                          bv_status *status) {
    const bv_target *target = &controller->target;
    const bv_trajectory *trajectory = &controller->trajectory;
    const int blocked = first_blocked_leg(controller);
    double missed = target->radius;
    double reached = bv_distance(trajectory->legs[blocked].from.position, target->centre);
    for (int i = 0; i < BISECTIONS && reached > missed + target->radius; i++) {
        const bv_goal ball = {.position = target->centre, .tolerance = sqrt(missed * reached)};
        if (!finds_route(controller, &ball, RESERVE_SHARE, *settings, status)) {
            missed = ball.tolerance;
            continue;
        }
        controller->aim.centre = trajectory->legs[trajectory->last].from.position;
        controller->aim.cone = INFINITY;
        controller->aim.travel = target->radius;
        reached = bv_min(ball.tolerance, bv_distance(controller->aim.centre, target->centre));
    }
    return bv_distance(controller->aim.centre, target->centre) > 0;
}

bv_status bv_controller_move_goal(bv_controller *controller, bv_vec shift,
                                  const bv_settings *settings) {
    const bv_guidance *guidance = controller->guidance;
    bv_target *target = &controller->target;
    target->centre = bv_add(guidance->target.centre, shift);
    target->travel += bv_distance(shift, target->shift);
    target->shift = shift;
    /* A larger budget was justified by a forecast, which was for the old place. */
    controller->risk_budget =
        bv_min(controller->risk_budget, controller->risk + guidance->steering.max_harm);
    /* A search is not repeated for a target that only trembles. */
    const bool trembles = bv_distance(shift, controller->searched_at) < target->radius / 2;
    if (trembles && controller->aims_short)
        return BV_OK;
    controller->aim = *target;
    controller->aims_short = false;
    bv_controller_replan(controller, ROUNDS);
    if (trembles || leads_there(controller))
        return BV_OK;
    controller->searched_at = shift;
    bv_status status = BV_OK;
    if (finds_target(controller, RESERVE_SHARE, settings, &status) ||
        finds_target(controller, 0, settings, &status))
        return status;
    controller->aims_short = finds_nearest(controller, settings, &status);
    bv_controller_replan(controller, ROUNDS);
    return status;
}
