/* Interval arithmetic on boxes of slopes. */
#ifndef BV_BOUND_SLOPES_H
#define BV_BOUND_SLOPES_H

#include "planner/kinematics/vec.h"

/* In millimetres sideways for each millimetre of z. */
typedef struct bv_slopes {
    double low[2], high[2];
} bv_slopes;

static inline double bv_square(double x) {
    return x * x;
}

static inline double bv_least_magnitude(double low, double high) {
    return bv_max(bv_max(low, -high), 0);
}

static inline double bv_most_magnitude(double low, double high) {
    return bv_max(-low, high);
}

static inline double bv_least_square(const bv_slopes *s) {
    return bv_square(bv_least_magnitude(s->low[0], s->high[0])) +
           bv_square(bv_least_magnitude(s->low[1], s->high[1]));
}

static inline double bv_most_square(const bv_slopes *s) {
    return bv_square(bv_most_magnitude(s->low[0], s->high[0])) +
           bv_square(bv_most_magnitude(s->low[1], s->high[1]));
}

/* The least of a_x b_y - a_y b_x in magnitude. */
static inline double bv_least_cross(const bv_slopes *a, const bv_slopes *b) {
    double low = 0, high = 0;
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        const double sign = axis ? -1 : 1;
        const double p = sign * a->low[axis], q = sign * a->high[axis];
        const double r = b->low[1 - axis], s = b->high[1 - axis];
        low += bv_min(bv_min(p * r, p * s), bv_min(q * r, q * s));
        high += bv_max(bv_max(p * r, p * s), bv_max(q * r, q * s));
    }
    return bv_least_magnitude(low, high);
}

static inline bv_slopes bv_slopes_added(const bv_slopes *a, double times, const bv_slopes *b) {
    return (bv_slopes){{times * a->low[0] + b->low[0], times * a->low[1] + b->low[1]},
                       {times * a->high[0] + b->high[0], times * a->high[1] + b->high[1]}};
}

#endif
