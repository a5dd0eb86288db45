#include "planner/search/policy.h"

#include "planner/search/cutoff.h"
#include "planner/search/tuning.h"

/* Few enough that ranks, which grow by at most 27 a step, stay within 32 bits. */
#define MOST_STEPS 1e8

static uint32_t steps_within(double length, double step) {
    const double steps = floor(bv_clamp(length / step, 0, MOST_STEPS));
    return (uint32_t)(steps > 0 && steps * step > length ? steps - 1 : steps);
}

static bv_primitive probe_of(const bv_resolution *resolution) {
    const int roll = (int)bv_min(resolution->roll_levels, BV_REFINEMENTS_BEFORE_GROWING);
    const int length = (int)bv_min(resolution->length_levels, BV_REFINEMENTS_BEFORE_GROWING - roll);
    return (bv_primitive){1, 1, (uint8_t)length, (uint8_t)roll, true};
}

bv_search_policy bv_policy_of(const bv_world *world, const bv_query *query,
                              const bv_settings *settings, const bv_resolution *resolution) {
    const unsigned rules = ~settings->disabled_rules;
    const bool star = settings->planner != BV_RCS;
    const bool proved = settings->seek_guarantee && bv_theorem_applies(world, query, settings);
    return (bv_search_policy){
        .lattice = {resolution->length_levels, resolution->roll_levels,
                    !(rules & BV_RULE_EQUIVALENT_NODES)},
        .dominance = {resolution->d_sim, star},
        .look_ahead = star ? (uint32_t)settings->look_ahead : 0,
        /* Looking ahead finds a better first plan, and takes three times as long over it. */
        .first_look_ahead =
            star && settings->planner != BV_AUTO ? (uint32_t)settings->look_ahead : 0,
        .max_steps = steps_within(resolution->length, resolution->step),
        .probe = probe_of(resolution),
        .heuristic_weight = rules & BV_RULE_HEURISTIC ? world->cost.floor : 0,
        .cut_weight = bv_cut_weight(world, query, settings),
        .proved_rules_only = proved,
        .orders_by_f = star,
        .cuts_by_bound = star && (rules & BV_RULE_COST_BOUND),
        .cuts_unreachable = rules & BV_RULE_REACHABILITY,
        .cuts_inevitable = !proved && (rules & BV_RULE_INEVITABLE_COLLISION),
        .cuts_equivalent = rules & BV_RULE_EQUIVALENT_NODES,
        .connects = rules & BV_RULE_GOAL_CONNECTION,
        .keeps_guarantee = resolution->d_sim <= resolution->d_sim_bound &&
                           resolution->length / resolution->step < MOST_STEPS &&
                           bv_theorem_applies(world, query, settings)};
}
