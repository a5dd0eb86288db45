#include "planner/theorem/robust.h"

#include "planner/bound/bound.h"
#include "planner/search/rcs.h"

/* In nodes: about a tenth of a second in all, and so few at a time that it stops at the first plan.
 */
enum { MOST_NODES = 200000, QUOTA = 16 };

#define ADVICE "Choose a smaller delta, or give the query more room."

static bv_status seek_plan(bv_run *run) {
    bv_run_allow(run, INFINITY, MOST_NODES);
    bv_rcs *search = NULL;
    bv_status status = bv_bound_at_once(run);
    if (status == BV_OK)
        status = bv_rcs_create(run, &search);
    while (status == BV_OK && run->best.cost == INFINITY && bv_run_spend(run, 0) &&
           !bv_rcs_exhausted(search))
        status = bv_rcs_advance(search, QUOTA);
    bv_rcs_destroy(search);
    const bv_status fault = bv_task_status(&run->task);
    return fault != BV_OK ? fault : status;
}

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
    tighter.goal.tolerance -= delta;
    tighter.max_length -= delta;
    tighter.max_turn -= turn;
    if (tighter.goal.tolerance <= 0 || tighter.max_length <= query->inserted) {
        bv_conclude(condition, BV_FAILS, "Choose a smaller delta.",
                    "delta = %.3g mm leaves nothing of the tolerance, %g mm, or the length, %g mm.",
                    delta, query->goal.tolerance, query->max_length - query->inserted);
        return BV_OK;
    }
    if (tighter.max_turn < 0) {
        bv_conclude(condition, BV_FAILS, "Choose a finer cutoff.",
                    "The lattice may be off by %.3g rad, which is more than the turn limit.", turn);
        return BV_OK;
    }
    const bv_settings settings = bv_default_settings();
    bv_run run;
    bv_status status = bv_run_init(&run, world, &tighter, &settings, NULL, NULL);
    if (status == BV_OK)
        status = seek_plan(&run);
    if (status == BV_OK)
        conclude(&run, delta, turn, condition);
    else if (status != BV_NO_MEMORY)
        bv_fail(why, status, "%s", run.task.fault->why);
    bv_run_destroy(&run);
    return status;
}
