/* The conditions of the paper's Theorem 1, as repaired in docs/algorithm.md, for one search. */
#ifndef BV_THEOREM_ASSUMPTIONS_H
#define BV_THEOREM_ASSUMPTIONS_H

#include "planner/search/cutoff.h"
#include "planner/theorem/condition.h"

enum {
    BV_CONDITION_SYSTEM,
    BV_CONDITION_COST,
    BV_CONDITION_ROBUST,
    BV_CONDITION_D_SIM,
    BV_CONDITION_CUTOFF,
    BV_CONDITION_OBSTACLES,
    BV_CONDITION_GOAL,
    BV_CONDITIONS
};

typedef struct bv_assumptions {
    bv_resolution resolution;
    bv_cutoff cutoff;
    double lipschitz, d_sim_paper;
    double cost_floor, cost_ceiling, cost_lipschitz;
    bv_condition conditions[BV_CONDITIONS];
} bv_assumptions;

bv_status bv_check_assumptions(const bv_world *world, const bv_query *query,
                               const bv_settings *settings, bv_assumptions *found, char *why);

const char *bv_condition_name(int condition);

/* BV_BAD_STATE, naming the first condition that is not met. A callback against which sampling found
 * nothing is trusted. */
bv_status bv_require_assumptions(const bv_assumptions *found, char *why);

#endif
