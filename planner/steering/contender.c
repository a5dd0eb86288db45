#include "planner/steering/contender.h"

#include "planner/refine/controls.h"
#include "planner/steering/tuning.h"
#include "planner/verify/certify.h"

#include <limits.h>

bv_status bv_contender_create(const bv_answer *answer, const bv_query *stated, int reserve,
                              bool portable, bv_contender **contender) {
    const bv_query query =
        stated->surface.mask ? bv_query_starting_at(stated, &answer->start) : *stated;
    bv_status status = BV_OK;
    bv_contender *made = *contender = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (!made)
        return status;
    made->subproblem = answer->subproblem;
    made->reserve = reserve;
    status = bv_task_init(&made->task, answer->subproblem->variant.world, &query, portable);
    const bv_plan *plan = answer->plan;
    return status == BV_OK ? bv_plan_store(&made->plan, plan->arcs, plan->count, plan->cost)
                           : status;
}

void bv_contender_destroy(bv_contender *contender) {
    if (!contender)
        return;
    bv_task_destroy(&contender->task);
    bv_release(contender->plan.arcs);
    bv_release(contender);
}

/* Makes the arcs the plan, if they are valid and cost under `limit`. */
static bv_status adopt(bv_contender *contender, const bv_arc_list *list, double limit,
                       bv_run *run) {
    const bv_task *task = &contender->task;
    const bv_arc *arcs = list->arcs;
    const size_t count = list->count;
    bool valid = false;
    double cost = INFINITY;
    char why[BV_MESSAGE_SIZE];
    const bv_status status = bv_certify(task->world, &task->query, arcs, count, &valid, &cost, why);
    run->nodes += 50 + 3 * count;
    if (status != BV_OK)
        bv_task_fail(&run->task, status, "%s", why);
    if (status != BV_OK || !valid || cost >= limit)
        return status;
    contender->reserve = INT_MAX;
    return bv_plan_store(&contender->plan, arcs, count, cost);
}

static void guide(bv_contender *contender, const bv_steering *steering, double spacing, bv_ddp *ddp,
                  bv_run *run) {
    run->nodes += bv_guidance_init(&contender->guidance, &contender->task, steering,
                                   contender->plan.arcs, contender->plan.count, spacing, ddp);
}

/* The plan with its reserves, in arcs `spacing` long. */
static void reshape(bv_contender *contender, const bv_steering *steering, double spacing,
                    bv_ddp *ddp, bv_run *run, bv_arc_list *list) {
    _Static_assert((int)BV_MAX_STAGES <= BV_MAX_PATH, "a list holds a trajectory");
    const bv_task *task = &contender->task;
    guide(contender, steering, spacing, ddp, run);
    list->count = bv_trajectory_to_plan(&contender->guidance.trajectory, &task->start,
                                        task->curvature, list->arcs);
}

/* In a run of its own, as the search's is for another start or goal. */
static bv_status keep_control_limits(const bv_contender *contender, bv_run *whole,
                                     bv_arc_list *list) {
    const bv_task *task = &contender->task;
    bv_run run;
    bv_status status = bv_run_init(&run, task->world, &task->query, &whole->settings, NULL, NULL);
    if (status == BV_OK) {
        bv_run_allow(&run, whole->deadline, 0);
        status = bv_approximate_within_control_limits(&run, list);
        whole->nodes += run.nodes;
        if (bv_task_status(&run.task) != BV_OK)
            bv_task_fail(&whole->task, bv_task_status(&run.task), "%s", run.task.fault->why);
    }
    bv_run_destroy(&run);
    return status;
}

/* A plan to report has longer arcs than the controller's. */
static double reported_spacing(const bv_contender *contender) {
    const double length = bv_plan_length(contender->plan.arcs, contender->plan.count);
    const double arc = BV_REPORTED_ARC * sqrt(contender->task.radius);
    return length / bv_clamp(floor(length / arc), 1, BV_MAX_STAGES);
}

static bv_status add_reserves(bv_contender *contender, const bv_steering *steering, bv_ddp *ddp,
                              bv_run *run) {
    const bool is_limited = bv_limits_controls(&contender->task.query.controls);
    bv_arc_list list;
    reshape(contender, steering, 0, ddp, run, &list);
    bv_status status = is_limited ? keep_control_limits(contender, run, &list) : BV_OK;
    if (status == BV_OK)
        status = adopt(contender, &list, INFINITY, run);
    if (status != BV_OK || is_limited || bv_run_is_late(run))
        return status;
    reshape(contender, steering, reported_spacing(contender), ddp, run, &list);
    return adopt(
        contender, &list,
        contender->reserve == INT_MAX ? contender->plan.cost * BV_FEWER_ARCS_COST : INFINITY, run);
}

bv_status bv_contender_prepare(bv_contender *contender, const bv_steering *steering,
                               bool may_change, bv_ddp *ddp, bv_run *run) {
    const bv_status status = may_change ? add_reserves(contender, steering, ddp, run) : BV_OK;
    if (bv_run_is_late(run))
        return status;
    /* From the plan as it is reported, so that a controller made from that is this one. */
    guide(contender, steering, 0, ddp, run);
    contender->is_prepared = true;
    return status;
}

bool bv_contenders_are_alike(const bv_contender *a, const bv_contender *b) {
    const bv_trajectory *first = &a->guidance.trajectory, *second = &b->guidance.trajectory;
    if (a->subproblem->start != b->subproblem->start || a->subproblem->goal != b->subproblem->goal)
        return false;
    for (int i = 0; i < first->last && i < second->last; i++) {
        const bv_ray *ray = &first->legs[i].from;
        const bv_vec gap = bv_sub(second->legs[i].from.position, ray->position);
        if (bv_norm(bv_cross(gap, ray->tangent)) > BV_SAME_ROUTE || bv_norm(gap) > first->spacing)
            return false;
    }
    return true;
}

double bv_contender_score(const bv_contender *contender, double caution) {
    const bv_tally *tally = &contender->tally;
    const bv_forecast *forecast = &contender->forecast;
    const double hits = tally->hits[BV_BUDGETS - 1], trials = (double)tally->trials;
    const double cost = hits > 0 ? tally->cost / hits : contender->plan.cost * BV_STEERED_COST;
    const double failures = trials * (1 - forecast->hit.value);
    const double doubt = caution * sqrt(failures * forecast->hit.value + 0.25);
    const double failing = trials > 0 ? bv_clamp((failures + doubt) / trials, 0, 1) : caution >= 0;
    return log(bv_max(cost, 1e-300)) + BV_FAILURE_PRICE * failing +
           (caution > 0 && !forecast->acceptable ? BV_FAILURE_PRICE : 0);
}
