/* How a real needle and its tracker differ from the ideal ones; see bevel_uncertainty. */
#ifndef BV_UNCERTAINTY_H
#define BV_UNCERTAINTY_H

#include <stdbool.h>

/* Standard deviations for each axis, in mm and radians. `drift` is per root of a mm. */
typedef struct bv_uncertainty {
    double start_position, start_angle, curvature, drift, tracker_position, tracker_angle;
} bv_uncertainty;

/* What a planner, a controller and a simulation must agree on. */
typedef struct bv_steering {
    bv_uncertainty uncertainty;
    double step;     /* the longest arc between two readings */
    double max_harm; /* the probability of harm that may be expected of an insertion */
} bv_steering;

static inline bool bv_is_uncertain(const bv_uncertainty *u) {
    return u->start_position > 0 || u->start_angle > 0 || u->curvature > 0 || u->drift > 0 ||
           u->tracker_position > 0 || u->tracker_angle > 0;
}

static inline bv_uncertainty bv_uncertainty_scaled(const bv_uncertainty *u, double by) {
    return (bv_uncertainty){by * u->start_position,   by * u->start_angle,
                            by * u->curvature,        by * u->drift,
                            by * u->tracker_position, by * u->tracker_angle};
}

#endif
