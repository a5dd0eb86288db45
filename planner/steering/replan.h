/* One round of warm replanning: linearises the trajectory, solves that model from the estimated
 * tip, and follows the solution with true arcs. */
#ifndef BV_REPLAN_H
#define BV_REPLAN_H

#include "planner/steering/estimator.h"
#include "planner/steering/target.h"
#include "planner/steering/trajectory.h"

/* What a round is to achieve. */
typedef struct bv_replan_terms {
    const bv_task *task;
    const bv_estimator *estimator;
    const bv_target *target;
    double deviations; /* of clearance to keep */
    double
        settled_deviation; /* in mm: of the true tip from its path, once the filter has settled */
    double length_left;
    double unit;         /* the cost of a typical mm */
    double length_price; /* in those units for each mm; it rises while the path is too long */
} bv_replan_terms;

typedef struct bv_replan_outcome {
    double moved;     /* in mm: the most that the path did */
    double tightness; /* the least clearance, over that wanted, in the next few mm */
    uint64_t nodes;   /* the work that it took */
} bv_replan_outcome;

/* The trajectory must begin abreast of the estimate. Afterwards it begins there, and ends well
 * inside the target or as near as it comes. `ddp` is room to work in. */
bv_replan_outcome bv_replan(bv_replan_terms *terms, bv_trajectory *trajectory, bv_ddp *ddp);

#endif
