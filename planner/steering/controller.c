#include "planner/steering/controller.h"

#include "planner/kinematics/steer.h"
#include "planner/steering/statistics.h"
#include "planner/steering/tuning.h"
#include "planner/task/cost.h"

enum { PLANNING_ROUNDS = 60, STEP_ROUNDS = 4, SETTLING_STEPS = 40, SPARE_LEGS = 24 };

/* In mm: a round that moves the path less than this needs no other, before the insertion and
 * during it. */
static const double CONVERGED = 0.004, STILL_LINEAR = 0.25;

/* A leg is a whole number of steps, and about this many roots of the radius if steps are short. */
static const double LEG_LENGTH = 0.2;

/* The rim of an entry clearing is this many deviations of the start deep, each way. */
static const double RIM_BAND = 5;

/* Shares of a step and of the curvature below which neither is worth asking for. */
static const double LEAST_STEP = 0.02, LEAST_BEND = 1e-3;

/* The error of predicting two steps ahead, and what a step's drift comes to while a third of the
 * curvature undoes it. */
double bv_settled_deviation(const bv_task *task, const bv_steering *steering) {
    bv_estimator estimator;
    bv_estimator_init(&estimator, &steering->uncertainty, &task->start, NULL);
    for (int i = 0; i < SETTLING_STEPS; i++) {
        bv_estimator_predict(&estimator, (bv_arc){0, 0, steering->step});
        const bv_frame reading = estimator.tip;
        bv_estimator_update(&estimator, &reading);
    }
    const double drift = estimator.stated.drift * sqrt(steering->step);
    const double predicted = bv_estimator_deviation(&estimator, estimator.tip.normal,
                                                    (bv_vec){0, 0, 0}, 2 * steering->step);
    return hypot(predicted, drift * steering->step) + 4.5 * drift * drift * task->radius;
}

double bv_clearance_deviations(const bv_steering *steering) {
    return bv_normal_quantile(steering->max_harm) + BV_EXTRA_DEVIATIONS;
}

static void start_estimator(const bv_guidance *guidance, bv_estimator *estimator) {
    const bv_task *task = guidance->task;
    bv_estimator_init(estimator, &guidance->steering.uncertainty, &task->start,
                      bv_starts_at_entry(task) ? NULL : &task->query.entry_position);
}

static double typical_density(const bv_task *task, const bv_trajectory *trajectory) {
    double cost = 0;
    for (int i = trajectory->first; i < trajectory->last; i++) {
        const bv_curve curve = bv_leg_curve(&trajectory->legs[i]);
        cost += bv_curve_cost(task, &curve, INFINITY);
    }
    const double density = cost / bv_trajectory_length(trajectory);
    return density > 0 && isfinite(density) ? density : 1;
}

static uint64_t add_reserves(bv_guidance *guidance, bv_ddp *ddp) {
    bv_estimator estimator;
    start_estimator(guidance, &estimator);
    bv_estimator_update(&estimator, &guidance->task->start);
    bv_replan_terms terms = guidance->terms;
    terms.estimator = &estimator;
    terms.target = &guidance->target;
    bv_replan_outcome outcome = {.moved = INFINITY};
    uint64_t nodes = 0;
    for (int round = 0; round < PLANNING_ROUNDS && outcome.moved > CONVERGED; round++) {
        outcome = bv_replan(&terms, &guidance->trajectory, ddp);
        nodes += outcome.nodes;
    }
    guidance->terms.length_price = terms.length_price;
    return nodes;
}

uint64_t bv_guidance_init(bv_guidance *guidance, const bv_task *task, const bv_steering *steering,
                          const bv_arc *arcs, size_t count, double spacing, bv_ddp *ddp) {
    const double least = bv_max(LEG_LENGTH * sqrt(task->radius),
                                bv_plan_length(arcs, count) / (BV_MAX_STAGES - SPARE_LEGS));
    if (spacing == 0)
        spacing = steering->step * ceil(least / steering->step - 1e-9);
    bv_trajectory *trajectory = &guidance->trajectory;
    bv_trajectory_from_plan(trajectory, &task->start, arcs, count,
                            bv_min(spacing, task->radius / 2));
    guidance->task = task;
    guidance->steering = *steering;
    guidance->risk_budget = bv_risk_budget(steering, BV_BUDGETS - 1);
    guidance->terms = (bv_replan_terms){.task = task,
                                        .deviations = bv_clearance_deviations(steering),
                                        .settled_deviation = bv_settled_deviation(task, steering),
                                        .length_left = task->length - BV_SAFETY,
                                        .unit = typical_density(task, trajectory)};
    guidance->target =
        bv_target_near(task, bv_plan_frame(&task->start, arcs, count, INFINITY).position,
                       BV_AIM_DEVIATIONS * guidance->terms.settled_deviation);
    const uint64_t nodes = add_reserves(guidance, ddp);
    bv_rim_find(&guidance->rim, task, trajectory,
                bv_starts_at_entry(task) ? RIM_BAND * steering->uncertainty.start_position : 0);
    return nodes + 200;
}

void bv_controller_begin(bv_controller *controller, const bv_guidance *guidance) {
    controller->guidance = guidance;
    start_estimator(guidance, &controller->estimator);
    controller->searched_at = (bv_vec){0, 0, 0};
    controller->target = controller->aim = guidance->target;
    controller->aims_short = false;
    controller->risk_budget = guidance->risk_budget;
    controller->terms = guidance->terms;
    controller->terms.estimator = &controller->estimator;
    controller->terms.target = &controller->aim;
    controller->risk = controller->last_risk = 0;
    controller->last_read = guidance->task->start;
    controller->nodes = 0;
    bv_trajectory_copy(&controller->trajectory, &guidance->trajectory);
}

/* How many deviations the tip is inside the goal, in position or direction, whichever is less. */
static double deviations_inside(const bv_controller *controller) {
    const bv_estimator *estimator = &controller->estimator;
    const bv_target *target = &controller->target;
    const double spread = bv_estimator_spread(estimator, BV_AT_POSITION);
    /* In a ball an error across the radius leads outward too. */
    const double depth = bv_target_depth(controller->terms.task, target, estimator->tip.position) -
                         spread * spread / target->radius;
    return bv_min(depth / spread, bv_target_angle_depth(target, estimator->tip.tangent) /
                                      bv_estimator_spread(estimator, BV_AT_ANGLE));
}

bv_replan_outcome bv_controller_replan(bv_controller *controller, int rounds) {
    bv_trajectory_begin_at(&controller->trajectory, controller->estimator.tip.position,
                           controller->guidance->steering.step / 8);
    bv_replan_outcome outcome = {.moved = INFINITY};
    const double enough = rounds > STEP_ROUNDS ? STILL_LINEAR / 8 : STILL_LINEAR;
    for (int round = 0; round < rounds && outcome.moved > enough; round++) {
        outcome = bv_replan(&controller->terms, &controller->trajectory, &controller->ddp);
        controller->nodes += outcome.nodes;
    }
    return outcome;
}

static double length_wanted(double step, double tightness) {
    return tightness < BV_SLOWER_SHARE ? step / 4 : tightness < BV_SLOW_SHARE ? step / 2 : step;
}

static double risk_after(const bv_controller *controller, double probability) {
    return controller->risk + bv_max(probability - BV_RISK_OVERLAP * controller->last_risk, 0);
}

/* Shortens a risky step, since the next reading may show that there is room after all. Returns its
 * probability of contact. */
static double choose_length(bv_controller *controller, bv_leg *leg) {
    const bv_guidance *guidance = controller->guidance;
    const double shortest = guidance->steering.step * BV_SHORTEST_STEP;
    for (;;) {
        const double probability =
            bv_contact_probability(guidance->task, &guidance->rim, &controller->estimator, leg);
        controller->nodes += 5;
        if (probability < guidance->steering.max_harm / 20 || leg->length < 1.5 * shortest)
            return probability;
        leg->length = bv_max(leg->length / 2, shortest);
    }
}

static bv_arc command_for(const bv_controller *controller, const bv_leg *leg) {
    const bv_estimator *estimator = &controller->estimator;
    const double most = controller->terms.task->curvature;
    const double curvature = bv_norm(leg->bend) / estimator->gain;
    if (curvature < LEAST_BEND * most)
        return (bv_arc){0, 0, leg->length};
    return (bv_arc){bv_roll_toward(&estimator->tip, leg->bend), bv_min(curvature, most),
                    leg->length};
}

bv_command bv_controller_step(bv_controller *controller, const bv_frame *reading) {
    const bv_guidance *guidance = controller->guidance;
    const double step = guidance->steering.step;
    if (!bv_estimator_update(&controller->estimator, reading))
        return (bv_command){.action = BV_UNSAFE, .cause = BV_BAD_READING};
    controller->last_read = controller->estimator.tip;
    const double depth = deviations_inside(controller), inside = bv_normal_tail(-depth);
    if (depth >= BV_ARRIVAL_DEVIATIONS)
        return bv_stop_for(BV_NO_CAUSE, inside);

    const double wanted =
        length_wanted(step, bv_controller_replan(controller, STEP_ROUNDS).tightness);
    const double left = controller->terms.length_left;
    bv_leg leg = controller->trajectory.legs[controller->trajectory.first];
    leg.length = bv_min(bv_min(leg.length, wanted), left);
    if (!(leg.length >= LEAST_STEP * step && isfinite(bv_norm(leg.bend))))
        return bv_stop_for(left < step ? BV_OUT_OF_LENGTH : BV_OUT_OF_REACH, inside);
    const double probability = choose_length(controller, &leg);
    if (!(risk_after(controller, probability) <= controller->risk_budget) ||
        bv_task_status(guidance->task) != BV_OK)
        return bv_stop_for(BV_OBSTACLE_AHEAD, inside);

    const bv_arc arc = command_for(controller, &leg);
    controller->risk = risk_after(controller, probability);
    controller->last_risk = probability;
    controller->terms.length_left -= arc.length;
    bv_estimator_predict(&controller->estimator, arc);
    return (bv_command){.action = BV_INSERT, .arc = arc, .inside = inside};
}
