#include "planner/theorem/robust.h"

#include "planner/portfolio/variant.h"

/* Tuning: the search for a robust plan takes about a tenth of a second. */
enum { MOST_NODES = 200000 };

#define ADVICE "Choose a smaller delta, or give the query more room."

static void conclude(const bv_run *run, double delta, double turn, bv_condition *condition) {
    if (run->best.cost < INFINITY)
        bv_conclude(condition, BV_HOLDS, "",
                    "A plan of cost %.6g has delta = %.3g mm to spare in clearance, tolerance and "
                    "length, and %.3g rad in turn.",
                    run->best.cost, delta, turn);
    else if (run->lower_bound == INFINITY)
        bv_conclude(condition, BV_FAILS, ADVICE,
                    "No plan has delta = %.3g mm and %.3g rad to spare: with that taken away, %s",
                    delta, turn, run->reason);
    else
        bv_conclude(condition, BV_UNCHECKED, ADVICE,
                    "A short search found no plan with delta = %.3g mm and %.3g rad to spare.",
                    delta, turn);
}

bv_status bv_check_robust(const bv_world *world, const bv_query *query, double delta, double turn,
                          bv_condition *condition, char *why) {
    bv_query tighter = *query;
    tighter.margin += delta;
    tighter.max_length -= delta;
    tighter.max_turn -= turn;
    if (!bv_goal_shrink(&tighter.goal, delta) || tighter.max_length <= query->inserted) {
        bv_conclude(condition, BV_FAILS, "Choose a smaller delta.",
                    "delta = %.3g mm leaves nothing of the tolerance, %g mm, or the length, %g mm.",
                    delta, bv_goal_outer_ball(&query->goal).radius,
                    query->max_length - query->inserted);
        return BV_OK;
    }
    if (tighter.max_turn < 0) {
        bv_conclude(condition, BV_FAILS, "Choose a finer cutoff.",
                    "The lattice may be off by %.3g rad, which is more than the turn limit.", turn);
        return BV_OK;
    }
    const bv_settings settings = bv_default_settings();
    bv_variant variant = {.world = world, .query = tighter};
    const bv_status status = bv_variant_find_plan(&variant, &settings, MOST_NODES);
    if (status == BV_OK)
        conclude(bv_variant_run(&variant), delta, turn, condition);
    else if (status != BV_NO_MEMORY)
        bv_fail(why, status, "%s", bv_variant_run(&variant)->task.fault->why);
    bv_variant_close(&variant);
    return status;
}
