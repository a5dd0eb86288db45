/* How to search; see bevel_options for each field. Validated before it gets here. */
#ifndef BV_SETTINGS_H
#define BV_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum bv_planner { BV_AUTO, BV_RCS_STAR, BV_RCS_STAR_NP, BV_RCS } bv_planner;

enum {
    BV_RULE_DUPLICATES = 1,
    BV_RULE_COST_BOUND = 2,
    BV_RULE_REACHABILITY = 4,
    BV_RULE_INEVITABLE_COLLISION = 8,
    BV_RULE_EQUIVALENT_NODES = 16,
    BV_RULE_GOAL_CONNECTION = 32,
    BV_RULE_HEURISTIC = 64,
    BV_ALL_RULES = 127
};

/* Limits on the settings: max_step / min_step and (pi / 2) / min_roll are under 2^(level + 1). */
enum { BV_MAX_LOOK_AHEAD = 30, BV_MAX_LENGTH_LEVEL = 14, BV_MAX_ROLL_LEVEL = 12 };

typedef struct bv_settings {
    bv_planner planner;
    int threads;
    size_t memory_limit;
    double gap;
    bool check_invariants, portable;
    bool plans_only; /* `auto` spends nothing on the lower bound */
    bool entry_map;
    int alternatives;
    double separation;
    int look_ahead;
    double max_step, min_step, min_roll, angle_weight, epsilon, delta, d_sim;
    unsigned disabled_rules;
    bool seek_guarantee;
} bv_settings;

bv_settings bv_default_settings(void);

#endif
