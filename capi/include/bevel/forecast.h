/* How a real needle differs from the ideal one, and what may be expected of a plan for it. */
#ifndef BEVEL_FORECAST_H
#define BEVEL_FORECAST_H

#include <bevel/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each is the standard deviation, for each axis, of a normal variable that is clipped at three of
 * them. An angle is a rotation vector in the tip's frame. All zeros is the ideal needle. */
typedef struct bevel_uncertainty {
    double start_position, start_angle; /* of the true start; drawn once an insertion */
    double curvature; /* the true one is the commanded one times 1 plus this; drawn once */
    double drift;     /* a step turns the tip by this times the root of its length in mm */
    double tracker_position, tracker_angle; /* of each reading */
} bevel_uncertainty;

/* A probability estimated from simulated insertions, with its 95% confidence interval. */
typedef struct bevel_share {
    double value, low, high;
} bevel_share;

/* An estimate, not a proof, of how insertions along a plan end under Bevel's controller. */
typedef struct bevel_forecast {
    uint64_t trials;  /* simulated insertions; 0 if there is no forecast */
    bevel_share hit;  /* it stops as arrived within the goal, and has broken no rule on its way */
    bevel_share harm; /* its true path breaks the collision rule or the length */
    int acceptable;   /* harm is at most `max_harm`, and a hit is at least as likely as not */
    double max_harm, step; /* the options that it holds for */
    double risk_budget;    /* the controller stops before its probability of contact passes this */
} bevel_forecast;

#ifdef __cplusplus
}
#endif
#endif
