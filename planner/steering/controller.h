/* Model-predictive control of one insertion: estimate, replan warm, and take the first arc unless
 * its risk is too great. */
#ifndef BV_CONTROLLER_H
#define BV_CONTROLLER_H

#include "planner/steering/nearby.h"
#include "planner/steering/replan.h"

/* The risk budgets that a forecast tries: from an eighth of max_harm to eight times it. Most
 * insertions use little of theirs, so one above max_harm can still meet it. */
enum { BV_BUDGETS = 7 };

static inline double bv_risk_budget(const bv_steering *steering, int index) {
    return bv_min(steering->max_harm * (1 << index) / 8, 0.5);
}

/* What every insertion along one plan starts from. Read-only once made, so threads share it. */
typedef struct bv_guidance {
    const bv_task *task;
    bv_steering steering;
    bv_target target;
    bv_replan_terms terms; /* without an estimator or a target */
    double risk_budget;    /* the probability of contact that an insertion may gather */
    bv_trajectory trajectory;
    bv_rim rim;
} bv_guidance;

/* In mm: how far the true tip strays from its path, once the filter has settled. */
double bv_settled_deviation(const bv_task *task, const bv_steering *steering);

/* How many of those the controller keeps from an obstacle, where there is room. */
double bv_clearance_deviations(const bv_steering *steering);

/* Gives the plan its reserves, for the needle as it is before any reading, in legs `spacing` long,
 * or with 0 as suits the step. Its budget is the largest. `task` is borrowed, and `ddp` is room to
 * work in. Returns the nodes that it took. */
uint64_t bv_guidance_init(bv_guidance *guidance, const bv_task *task, const bv_steering *steering,
                          const bv_arc *arcs, size_t count, double spacing, bv_ddp *ddp);

typedef enum bv_action { BV_UNSAFE, BV_INSERT, BV_ARRIVED } bv_action;

/* Why an insertion ends as unsafe; see bevel_cause. */
typedef enum bv_cause {
    BV_NO_CAUSE,
    BV_REFUSED,
    BV_BAD_READING,
    BV_OBSTACLE_AHEAD,
    BV_OUT_OF_REACH,
    BV_OUT_OF_LENGTH,
    BV_CAUSES
} bv_cause;

typedef struct bv_command {
    bv_action action;
    bv_cause cause;
    bv_arc arc;
    double inside; /* the probability that the tip is in the goal */
} bv_command;

typedef struct bv_controller {
    const bv_guidance *guidance;
    bv_estimator estimator;
    bv_frame last_read; /* the estimate at the last reading */
    bv_target target;
    bv_target aim; /* what the trajectory leads to: the target, unless it `aims_short` */
    bool aims_short;
    bv_replan_terms terms;
    double risk_budget;
    double risk;        /* gathered so far, the last command's included */
    double last_risk;   /* of the last arc alone */
    bv_vec searched_at; /* the goal's shift when a route was last sought */
    uint64_t nodes;
    bv_trajectory trajectory;
    bv_ddp ddp;
} bv_controller;

/* It must not move afterwards. */
void bv_controller_begin(bv_controller *controller, const bv_guidance *guidance);

/* Up to `rounds` rounds from the estimate. Returns the last one's outcome. */
bv_replan_outcome bv_controller_replan(bv_controller *controller, int rounds);

/* The answer to a reading. An arc is taken to be carried out whole before the next. */
bv_command bv_controller_step(bv_controller *controller, const bv_frame *reading);

/* Stopping here is arriving if the tip is more likely in the goal than not. */
static inline bv_command bv_stop_for(bv_cause cause, double inside) {
    return inside > 0.5 ? (bv_command){.action = BV_ARRIVED, .inside = inside}
                        : (bv_command){.action = BV_UNSAFE, .cause = cause, .inside = inside};
}

#endif
