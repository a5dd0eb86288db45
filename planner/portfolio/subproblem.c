#include "planner/portfolio/subproblem.h"

void bv_subproblem_prepare(bv_subproblem *subproblem, const bv_hint *hint, uint64_t quota) {
    bv_variant *variant = &subproblem->variant;
    const bv_plan *plan = &subproblem->plan;
    variant->quota = subproblem->screened ? quota : 0;
    variant->hint.arcs = NULL;
    if (subproblem->wants_hint)
        variant->hint = *hint;
    else if (plan->cost < (variant->solver ? variant->solver->run.best.cost : INFINITY))
        variant->hint =
            (bv_hint){bv_frame_from_pose(&variant->query.start), plan->arcs, plan->count, 0};
}

bv_status bv_subproblem_keep(bv_subproblem *subproblem, const bv_arc *arcs, size_t count,
                             double cost) {
    return cost < subproblem->plan.cost ? bv_plan_store(&subproblem->plan, arcs, count, cost)
                                        : BV_OK;
}

static bv_status take_findings(bv_subproblem *subproblem, const bv_run *run) {
    bv_status status =
        bv_subproblem_keep(subproblem, run->best.arcs, run->best.count, run->best.cost);
    if (bv_task_status(&run->task) != BV_OK)
        return status;
    if (run->lower_bound == INFINITY && !subproblem->reason)
        subproblem->reason = bv_copy_text(run->reason, &status);
    if (status == BV_OK)
        subproblem->lower_bound = bv_max(subproblem->lower_bound, run->lower_bound);
    if (run->nodes >= subproblem->work_offset)
        subproblem->progress = run->nodes;
    return status;
}

bv_status bv_subproblem_collect(bv_subproblem *subproblem) {
    bv_variant *variant = &subproblem->variant;
    if (variant->stopped == BV_RUNNING)
        return BV_OK;
    subproblem->nodes += variant->spent;
    const bv_status status =
        variant->solver ? take_findings(subproblem, &variant->solver->run) : BV_OK;
    if (bv_variant_is_done(variant) && status == BV_OK && variant->status == BV_OK) {
        subproblem->retired = variant->stopped;
        if (variant->stopped == BV_STOP_EXHAUSTED)
            subproblem->guarantee = bv_solver_guarantee(variant->solver);
    }
    if (subproblem->screened)
        subproblem->wants_hint = false;
    else
        bv_variant_close(variant);
    subproblem->screened = true;
    return status;
}

/* Running twice as far before it waits again keeps the work lost to restarts under a half. */
void bv_subproblem_evict(bv_subproblem *subproblem) {
    bv_variant_close(&subproblem->variant);
    subproblem->work_offset = 2 * subproblem->progress;
}

void bv_subproblem_destroy(bv_subproblem *subproblem) {
    bv_variant_close(&subproblem->variant);
    bv_release(subproblem->plan.arcs);
    bv_release(subproblem->reason);
}

int bv_compare_subproblems(const void *a, const void *b) {
    const bv_subproblem *first = *(bv_subproblem *const *)a, *second = *(bv_subproblem *const *)b;
    if (first->plan.cost != second->plan.cost)
        return first->plan.cost < second->plan.cost ? -1 : 1;
    if (first->last_lead != second->last_lead)
        return first->last_lead > second->last_lead ? -1 : 1;
    if (first->lower_bound != second->lower_bound)
        return first->lower_bound < second->lower_bound ? -1 : 1;
    return (first > second) - (first < second);
}
