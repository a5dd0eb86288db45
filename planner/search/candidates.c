/* From a promising node to a plan that the run can certify. */
#include "planner/search/reserve.h"
#include "planner/search/state.h"
#include "planner/task/goal.h"

static bv_status offer_plan(bv_rcs *search, uint32_t id) {
    bv_candidates *candidates = &search->candidates;
    size_t depth = 0;
    for (uint32_t at = id; at != 0; at = bv_rcs_node(search, at)->parent)
        depth++;
    bv_status status = BV_OK;
    BV_RESERVE(search->run->ledger, candidates->arcs, candidates->arc_capacity,
               depth + BV_MAX_CONNECTION, status);
    if (status != BV_OK)
        return status;
    size_t place = depth;
    for (uint32_t at = id; at != 0; at = bv_rcs_node(search, at)->parent)
        candidates->arcs[--place] =
            bv_motion_arc(&search->motions, bv_rcs_node(search, at)->primitive);
    const int more = bv_goal_connection(&search->run->task, &bv_rcs_node(search, id)->frame,
                                        candidates->arcs + depth);
    return more < 0 ? BV_OK
                    : bv_run_offer(search->run, candidates->arcs, depth + (size_t)more, NULL);
}

bv_status bv_offer_candidate(bv_rcs *search) {
    bv_candidates *candidates = &search->candidates;
    size_t cheapest = 0;
    for (size_t i = 1; i < candidates->count; i++)
        if (candidates->items[i].cost < candidates->items[cheapest].cost)
            cheapest = i;
    const bv_status status = offer_plan(search, candidates->items[cheapest].node);
    if (status != BV_OK)
        return status;
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++)
        if (i != cheapest && candidates->items[i].cost < search->run->best.cost)
            candidates->items[kept++] = candidates->items[i];
    candidates->count = kept;
    return BV_OK;
}
