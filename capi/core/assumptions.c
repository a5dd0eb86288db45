#include "planner/theorem/assumptions.h"
#include "capi/core/convert.h"
#include "planner/base/memory.h"

#include <bevel/assumptions.h>
#include <string.h>

_Static_assert((int)BEVEL_CONDITION_GOAL == BV_CONDITION_GOAL &&
                   (int)BEVEL_CONDITION_CUTOFF == BV_CONDITION_CUTOFF &&
                   (int)BEVEL_TRUTH_FAILS == BV_FAILS,
               "conditions and truths keep their numbers");

struct bevel_assumptions {
    bv_assumptions found;
};

bevel_error bevel_assumptions_create(bevel_world *world, const bevel_query *query,
                                     const bevel_options *options, bevel_assumptions **assumptions,
                                     bevel_message *why) {
    if (!bv_check_given("assumptions", assumptions, why))
        return BEVEL_ERROR_ARGUMENT;
    *assumptions = NULL;
    bevel_query whole_query;
    const bevel_error error = bv_accept_world_and_query(world, query, &whole_query, why);
    if (error)
        return error;
    bevel_options whole_options;
    bv_settings settings;
    if (!bv_read_options(options, &whole_options, &settings, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_query first = bv_single_query(&whole_query);
    bv_status status = BV_OK;
    bevel_assumptions *made = bv_allocate(NULL, 1, sizeof *made, &status);
    if (made)
        status =
            bv_check_assumptions(bv_world_of(world), &first, &settings, &made->found, bv_text(why));
    if (status == BV_OK)
        *assumptions = made;
    else
        bv_release(made);
    return bv_error_from(status, why);
}

void bevel_assumptions_destroy(bevel_assumptions *assumptions) {
    bv_release(assumptions);
}

size_t bevel_assumptions_count(const bevel_assumptions *assumptions) {
    return assumptions ? BV_CONDITIONS : 0;
}

bevel_error bevel_assumptions_condition(const bevel_assumptions *assumptions, size_t index,
                                        bevel_condition *condition, bevel_message *why) {
    if (!bv_check_given("assumptions", assumptions, why) ||
        !bv_check_range("index", (double)index, 0, BV_CONDITIONS - 1, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_condition *found = &assumptions->found.conditions[index];
    bevel_condition ours = {.size = sizeof ours,
                            .name = bv_condition_name((int)index),
                            .truth = (bevel_truth)found->truth,
                            .finding = found->finding,
                            .advice = found->advice,
                            .witness_count = (size_t)found->witness.count};
    memcpy(ours.witness, found->witness.poses, sizeof ours.witness);
    memcpy(ours.witness_values, found->witness.values, sizeof ours.witness_values);
    return bv_write_sized("condition", condition, &ours, sizeof ours, why);
}

bevel_error bevel_assumptions_constants(const bevel_assumptions *assumptions,
                                        bevel_constants *constants, bevel_message *why) {
    if (!bv_check_given("assumptions", assumptions, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_assumptions *found = &assumptions->found;
    const bevel_constants ours = {.size = sizeof ours,
                                  .step = found->resolution.step,
                                  .roll_step = found->resolution.roll_step,
                                  .delta = found->resolution.delta,
                                  .lipschitz = found->lipschitz,
                                  .d_sim_paper = found->d_sim_paper,
                                  .d_sim = found->resolution.d_sim_bound,
                                  .cost_floor = found->cost_floor,
                                  .cost_ceiling = found->cost_ceiling,
                                  .cost_lipschitz = found->cost_lipschitz,
                                  .sufficient_step = found->cutoff.step,
                                  .sufficient_roll_step = found->cutoff.roll_step,
                                  .sufficient_min_step = found->cutoff.min_step,
                                  .sufficient_min_roll = found->cutoff.min_roll,
                                  .sufficient_d_sim = found->cutoff.d_sim};
    return bv_write_sized("constants", constants, &ours, sizeof ours, why);
}

const char *bevel_truth_name(bevel_truth truth) {
    static const char *const names[] = {"holds", "unchecked", "fails"};
    return (unsigned)truth <= BEVEL_TRUTH_FAILS ? names[truth] : NULL;
}
