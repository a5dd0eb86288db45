/* The normal distribution, seeded random numbers and confidence intervals. */
#ifndef BV_STATISTICS_H
#define BV_STATISTICS_H

#include "planner/kinematics/vec.h"

#include <stdint.h>

/* The probability that a standard normal variable is above z. */
static inline double bv_normal_tail(double z) {
    return z > 8 ? 0 : erfc(z * 0.70710678118654752) / 2;
}

/* Its inverse, for a probability strictly between 0 and 1. */
double bv_normal_quantile(double tail);

typedef struct bv_random {
    uint64_t state;
} bv_random;

/* Stream `index` of a seed. */
bv_random bv_random_stream(uint64_t seed, uint64_t index);

/* Standard normal variables, each clipped at 3, times `deviation`. */
bv_vec bv_random_vector(bv_random *random, double deviation);

/* A share of some trials, with Wilson's 95% interval. */
typedef struct bv_share {
    double value, low, high;
} bv_share;

bv_share bv_share_of(double count, double trials);

#endif
