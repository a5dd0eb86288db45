#include "planner/portfolio/subproblem.h"

void bv_subproblem_prepare(bv_subproblem *subproblem, const bv_hint *hint, uint64_t quota) {
    bv_variant *variant = &subproblem->variant;
    const bv_plan *plan = &subproblem->plan;
    const bv_run *run = bv_variant_run(variant);
    variant->quota = subproblem->screened ? quota : 0;
    variant->hint.arcs = NULL;
    if (subproblem->wants_hint)
        variant->hint = *hint;
    else if (plan->cost < (run ? run->best.cost : INFINITY))
        variant->hint =
            (bv_hint){bv_frame_from_pose(&subproblem->plan_start), plan->arcs, plan->count, 0};
}

bv_status bv_subproblem_keep(bv_subproblem *subproblem, const bv_pose *start, const bv_plan *plan) {
    if (plan->cost >= subproblem->plan.cost)
        return BV_OK;
    const bv_status status = bv_plan_store(&subproblem->plan, plan->arcs, plan->count, plan->cost);
    if (status == BV_OK)
        subproblem->plan_start = *start;
    return status;
}

static bv_status take_findings(bv_subproblem *subproblem, const bv_run *run) {
    bv_status status =
        bv_subproblem_keep(subproblem, bv_variant_start(&subproblem->variant), &run->best);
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
    const bv_run *run = bv_variant_run(variant);
    const bv_status status = run ? take_findings(subproblem, run) : BV_OK;
    if (bv_variant_is_done(variant) && status == BV_OK && variant->status == BV_OK) {
        subproblem->retired = variant->stopped;
        if (variant->stopped == BV_STOP_EXHAUSTED)
            subproblem->guarantee = bv_variant_guarantee(variant);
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
