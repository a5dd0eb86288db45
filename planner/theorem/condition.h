/* What is known of one condition of the theorem. */
#ifndef BV_THEOREM_CONDITION_H
#define BV_THEOREM_CONDITION_H

#include "planner/kinematics/curve.h"

typedef enum bv_truth { BV_HOLDS, BV_UNCHECKED, BV_FAILS } bv_truth;

typedef struct bv_witness {
    int count;
    bv_pose poses[2];
    double values[2];
} bv_witness;

typedef struct bv_condition {
    bv_truth truth;
    char finding[640], advice[320];
    bv_witness witness;
} bv_condition;

__attribute__((format(printf, 4, 5))) void bv_conclude(bv_condition *condition, bv_truth truth,
                                                       const char *advice, const char *format, ...);

#endif
