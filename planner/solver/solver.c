#include "planner/solver/solver.h"

#include "planner/bound/bound.h"
#include "planner/solver/auto.h"

#include <string.h>

bv_status bv_solver_init(bv_solver *solver, const bv_world *world, const bv_query *query,
                         const bv_settings *settings, bv_ledger *ledger, bv_pool *pool) {
    memset(solver, 0, sizeof *solver);
    return bv_run_init(&solver->run, world, query, settings, ledger, pool);
}

void bv_solver_destroy(bv_solver *solver) {
    bv_auto_destroy(solver->scheduler);
    if (solver->rcs)
        bv_rcs_destroy(solver->rcs);
    bv_release(solver->hint.arcs);
    bv_run_destroy(&solver->run);
    memset(solver, 0, sizeof *solver);
}

bv_status bv_hint_store(bv_hint *hint, const bv_frame *start, const bv_arc *arcs, size_t count,
                        double advanced) {
    bv_status status = BV_OK;
    bv_arc *copy = bv_allocate(NULL, count, sizeof *copy, &status);
    if (!copy)
        return status;
    if (count > 0)
        memcpy(copy, arcs, count * sizeof *copy);
    bv_release(hint->arcs);
    *hint = (bv_hint){*start, copy, count, advanced};
    return BV_OK;
}

/* Offers what is left of the hint as it is, from this query's start. */
static bv_status offer_hint(bv_solver *solver) {
    bv_hint *hint = &solver->hint;
    size_t first = 0;
    double behind = hint->advanced;
    while (first < hint->count && behind > 0 && behind >= hint->arcs[first].length)
        behind -= hint->arcs[first++].length;
    hint->start = bv_plan_frame(&hint->start, hint->arcs, hint->count, hint->advanced);
    hint->advanced = 0;
    hint->count -= first;
    memmove(hint->arcs, hint->arcs + first, hint->count * sizeof *hint->arcs);
    if (hint->count > 0 && behind > 0)
        hint->arcs[0] = (bv_arc){0, hint->arcs[0].curvature, hint->arcs[0].length - behind};
    return bv_run_offer(&solver->run, hint->arcs, hint->count, NULL);
}

static bv_status run_paper(bv_solver *solver) {
    bv_status status = BV_OK;
    while (status == BV_OK && !bv_rcs_exhausted(solver->rcs) && bv_run_spend(&solver->run, 0))
        status = bv_rcs_advance(solver->rcs, UINT32_MAX);
    return status;
}

static bv_status work(bv_solver *solver) {
    bv_run *run = &solver->run;
    bv_status status = BV_OK;
    if (!solver->started) {
        solver->started = true;
        status = bv_bound_at_once(run);
    }
    if (status == BV_OK && solver->hint.arcs)
        status = offer_hint(solver);
    if (status != BV_OK || !bv_run_spend(run, 0))
        return status;
    if (run->settings.planner == BV_AUTO)
        return bv_auto_run(solver);
    if (!solver->rcs)
        status = bv_rcs_create(run, &solver->rcs);
    if (status != BV_OK)
        return status;
    bv_release(solver->hint.arcs);
    solver->hint.arcs = NULL;
    return run_paper(solver);
}

bv_status bv_solver_run(bv_solver *solver, double deadline, uint64_t nodes) {
    bv_run *run = &solver->run;
    if (bv_task_status(&run->task) != BV_OK)
        return bv_task_status(&run->task);
    bv_run_allow(run, deadline, nodes);
    const bv_status status = work(solver);
    return bv_run_end(run, status, status == BV_OVER_BUDGET ? BV_STOP_MEMORY : BV_STOP_EXHAUSTED);
}

bv_guarantee bv_solver_guarantee(const bv_solver *solver) {
    const bv_run *run = &solver->run;
    if (run->stopped == BV_STOP_GAP)
        return run->lower_bound == INFINITY ? BV_NO_PLAN : BV_WITHIN_GAP;
    if (run->stopped != BV_STOP_EXHAUSTED || !solver->rcs || !bv_rcs_exhausted(solver->rcs) ||
        !bv_rcs_keeps_guarantee(solver->rcs))
        return BV_NO_GUARANTEE;
    return run->settings.planner == BV_RCS ? BV_RESOLUTION_COMPLETE : BV_RESOLUTION_OPTIMAL;
}
