/* Whether a search has ended with the whole of Theorem 1's guarantee. */
#include "capi/core/search.h"
#include "planner/theorem/assumptions.h"

#include <bevel/assumptions.h>

static bv_status check_conditions(const bevel_search *search, char *why) {
    bevel_options options;
    bv_settings settings;
    bv_read_options(&search->options, &options, &settings, NULL);
    bv_assumptions found;
    const bv_status status =
        bv_check_assumptions(bv_world_of(search->world), &search->portfolio.leader->variant.query,
                             &settings, &found, why);
    return status == BV_OK ? bv_require_assumptions(&found, why) : status;
}

static bv_status check_ending(const bevel_search *search, char *why) {
    bevel_result result = {.size = sizeof result};
    bevel_search_result(search, &result, NULL);
    if (result.status != BEVEL_STATUS_SOLVED)
        return bv_fail(why, BV_BAD_STATE, "the search has no plan");
    if (!result.assumptions_held)
        return bv_fail(why, BV_BAD_STATE,
                       "the theorem does not cover all of this query's starts and goals");
    if (result.guarantee == BEVEL_GUARANTEE_RESOLUTION_OPTIMAL ||
        (result.guarantee == BEVEL_GUARANTEE_WITHIN_GAP &&
         result.cost <= (1 + search->options.epsilon) * result.lower_bound))
        return BV_OK;
    return bv_fail(why, BV_BAD_STATE,
                   "the search has not run out (stopped: %s), and its cost is %.4g times the lower "
                   "bound. %s",
                   bevel_stop_name(result.stopped), result.cost / result.lower_bound,
                   search->options.seek_guarantee ? "Raise epsilon, or give it longer."
                                                  : "Set seek_guarantee.");
}

bevel_error bevel_search_check_guarantee(const bevel_search *search, bevel_message *why) {
    const bevel_error error = bv_check_idle(search, why);
    if (error)
        return error;
    const bv_status status = check_conditions(search, bv_text(why));
    return bv_error_from(status == BV_OK ? check_ending(search, bv_text(why)) : status, why);
}
