#include "capi/core/convert.h"

#include "planner/base/pool.h"

_Static_assert((int)BEVEL_PLANNER_AUTO == BV_AUTO && (int)BEVEL_PLANNER_RCS_STAR == BV_RCS_STAR &&
                   (int)BEVEL_PLANNER_RCS_STAR_NP == BV_RCS_STAR_NP &&
                   (int)BEVEL_PLANNER_RCS == BV_RCS,
               "planners keep their numbers");
_Static_assert((int)BEVEL_RULE_DUPLICATES == BV_RULE_DUPLICATES &&
                   (int)BEVEL_RULE_COST_BOUND == BV_RULE_COST_BOUND &&
                   (int)BEVEL_RULE_REACHABILITY == BV_RULE_REACHABILITY &&
                   (int)BEVEL_RULE_INEVITABLE_COLLISION == BV_RULE_INEVITABLE_COLLISION &&
                   (int)BEVEL_RULE_EQUIVALENT_NODES == BV_RULE_EQUIVALENT_NODES &&
                   (int)BEVEL_RULE_GOAL_CONNECTION == BV_RULE_GOAL_CONNECTION &&
                   (int)BEVEL_RULE_HEURISTIC == BV_RULE_HEURISTIC,
               "rules keep their bits");

void bevel_options_init(bevel_options *options, size_t size) {
    const bv_settings settings = bv_default_settings();
    const bevel_options defaults = {.planner = (bevel_planner)settings.planner,
                                    .threads = settings.threads,
                                    .memory_limit = settings.memory_limit,
                                    .alternatives = settings.alternatives,
                                    .look_ahead = settings.look_ahead,
                                    .max_step = settings.max_step,
                                    .min_step = settings.min_step,
                                    .min_roll = settings.min_roll,
                                    .angle_weight = settings.angle_weight,
                                    .epsilon = settings.epsilon,
                                    .max_harm = 0.01,
                                    .step = 2};
    bv_write_defaults(options, size, &defaults, sizeof defaults);
}

static bool check_budgets(const bevel_options *options, bevel_message *why) {
    return bv_check_range("planner", options->planner, BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS,
                          why) &&
           bv_check_range("threads", options->threads, 0, BV_MAX_THREADS, why) &&
           bv_check_positive("memory_limit", (double)options->memory_limit, INFINITY, why) &&
           bv_check_range("max_harm", options->max_harm, 1e-6, 0.5, why) &&
           bv_check_range("step", options->step, 0.1, 50, why) &&
           bv_check_range("gap", options->gap, 0, 1e6, why) &&
           bv_check_range("alternatives", options->alternatives, 1, BV_MAX_ALTERNATIVES, why) &&
           bv_check_range("separation", options->separation, 0, BV_MAX_LENGTH, why);
}

static bool check_lattice(const bevel_options *options, bevel_message *why) {
    return bv_check_range("look_ahead", options->look_ahead, 0, BV_MAX_LOOK_AHEAD, why) &&
           bv_check_range("max_step", options->max_step, 0.01, BV_MAX_LENGTH, why) &&
           bv_check_range("min_step", options->min_step,
                          options->max_step / (1 << BV_MAX_LENGTH_LEVEL), options->max_step, why) &&
           bv_check_range("min_roll", options->min_roll, BV_PI / 2 / (1 << BV_MAX_ROLL_LEVEL),
                          BV_PI, why) &&
           bv_check_range("angle_weight", options->angle_weight, 1e-3, 1e6, why) &&
           bv_check_positive("epsilon", options->epsilon, 1e6, why) &&
           bv_check_range("delta", options->delta, 0, BV_MAX_LENGTH, why) &&
           bv_check_range("d_sim", options->d_sim, 0, BV_MAX_LENGTH, why) &&
           bv_check_range("disabled_rules", options->disabled_rules, 0, BV_ALL_RULES, why);
}

bool bv_read_options(const bevel_options *options, bevel_options *whole, bv_settings *settings,
                     bevel_message *why) {
    bevel_options_init(whole, sizeof *whole);
    if ((options && bv_read_sized("options", options, whole, sizeof *whole, why) != BEVEL_OK) ||
        !check_budgets(whole, why) || !check_lattice(whole, why))
        return false;
    *settings = (bv_settings){.planner = (bv_planner)whole->planner,
                              .threads = whole->threads,
                              .memory_limit = whole->memory_limit,
                              .gap = whole->gap,
                              .check_invariants = whole->check_invariants != 0,
                              .portable = whole->portable != 0,
                              .entry_map = whole->entry_map != 0,
                              .alternatives = whole->alternatives,
                              .separation = whole->separation,
                              .look_ahead = whole->look_ahead,
                              .max_step = whole->max_step,
                              .min_step = whole->min_step,
                              .min_roll = whole->min_roll,
                              .angle_weight = whole->angle_weight,
                              .epsilon = whole->epsilon,
                              .delta = whole->delta,
                              .d_sim = whole->d_sim,
                              .disabled_rules = whole->disabled_rules,
                              .seek_guarantee = whole->seek_guarantee != 0};
    /* `auto` gets there sooner by its lower bound than by running out. */
    if (settings->seek_guarantee && settings->planner == BV_AUTO && settings->gap == 0)
        settings->gap = settings->epsilon;
    return true;
}
