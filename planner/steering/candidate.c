#include "planner/steering/candidate.h"

#include "planner/steering/tuning.h"
#include "planner/verify/certify.h"

#include <limits.h>

bv_status bv_candidate_create(const bv_answer *answer, const bv_query *stated, int reserve,
                              bool portable, bv_candidate **candidate) {
    const bv_variant *variant = &answer->subproblem->variant;
    bv_query query = variant->query;
    query.min_radius = stated->min_radius;
    query.margin = stated->margin;
    if (query.surface.mask)
        query = bv_query_starting_at(&query, &answer->start);
    bv_status status = BV_OK;
    bv_candidate *made = *candidate = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (!made)
        return status;
    made->subproblem = answer->subproblem;
    made->reserve = reserve;
    status = bv_task_init(&made->task, variant->world, &query, portable);
    const bv_plan *plan = answer->plan;
    return status == BV_OK ? bv_plan_store(&made->plan, plan->arcs, plan->count, plan->cost)
                           : status;
}

void bv_candidate_destroy(bv_candidate *candidate) {
    if (!candidate)
        return;
    bv_task_destroy(&candidate->task);
    bv_release(candidate->plan.arcs);
    bv_release(candidate);
}

/* Makes the guidance's trajectory the plan, if it is valid. */
static bv_status adopt_trajectory(bv_candidate *candidate, bv_run *run) {
    const bv_task *task = &candidate->task;
    bv_arc arcs[BV_MAX_STAGES];
    const size_t count =
        bv_trajectory_to_plan(&candidate->guidance.trajectory, &task->start, task->curvature, arcs);
    bool valid = false;
    double cost = INFINITY;
    char why[BV_MESSAGE_SIZE];
    const bv_status status = bv_certify(task->world, &task->query, arcs, count, &valid, &cost, why);
    run->nodes += 50 + 3 * count;
    if (status != BV_OK)
        bv_task_fail(&run->task, status, "%s", why);
    if (status != BV_OK || !valid)
        return status;
    candidate->reserve = INT_MAX;
    return bv_plan_store(&candidate->plan, arcs, count, cost);
}

static void guide(bv_candidate *candidate, const bv_steering *steering, double spacing, bv_ddp *ddp,
                  bv_run *run) {
    run->nodes += bv_guidance_init(&candidate->guidance, &candidate->task, steering,
                                   candidate->plan.arcs, candidate->plan.count, spacing, ddp);
}

/* A plan to report has longer arcs than the controller's, within the limits on the controls. */
static double reported_spacing(const bv_candidate *candidate) {
    const bv_control_limits *limits = &candidate->task.query.controls;
    const double length = bv_plan_length(candidate->plan.arcs, candidate->plan.count);
    const double arc =
        bv_max(BV_REPORTED_ARC * sqrt(candidate->task.radius), 1.2 * limits->min_arc_length);
    const double most = limits->max_arcs > 0 ? (double)limits->max_arcs : BV_MAX_STAGES;
    return length / bv_clamp(floor(length / arc), 1, most);
}

bv_status bv_candidate_prepare(bv_candidate *candidate, const bv_steering *steering,
                               bool may_change, bv_ddp *ddp, bv_run *run) {
    bv_status status = BV_OK;
    for (int pass = 0; may_change && pass < 2 && status == BV_OK; pass++) {
        guide(candidate, steering, pass == 0 ? 0 : reported_spacing(candidate), ddp, run);
        status = adopt_trajectory(candidate, run);
    }
    /* From the plan as it is reported, so that a controller made from that is this one. */
    guide(candidate, steering, 0, ddp, run);
    candidate->is_prepared = true;
    return status;
}

bool bv_candidates_are_alike(const bv_candidate *a, const bv_candidate *b) {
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

double bv_candidate_score(const bv_candidate *candidate, double caution) {
    const bv_tally *tally = &candidate->tally;
    const bv_forecast *forecast = &candidate->forecast;
    const double hits = tally->hits[BV_BUDGETS - 1], trials = (double)tally->trials;
    const double cost = hits > 0 ? tally->cost / hits : candidate->plan.cost;
    const double failures = trials * (1 - forecast->hit.value);
    const double doubt = caution * sqrt(failures * forecast->hit.value + 0.25);
    const double failing = trials > 0 ? bv_clamp((failures + doubt) / trials, 0, 1) : 1;
    return log(bv_max(cost, 1e-300)) + BV_FAILURE_PRICE * failing +
           (caution > 0 && !forecast->acceptable ? BV_FAILURE_PRICE : 0);
}
