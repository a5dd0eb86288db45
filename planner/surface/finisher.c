#include "planner/surface/finisher.h"

#include "planner/surface/start_check.h"
#include "planner/verify/certify.h"

bv_query bv_query_starting_at(const bv_query *query, const bv_pose *start) {
    const bv_frame frame = bv_frame_from_pose(start);
    bv_query chosen = *query;
    chosen.surface = (bv_surface){0};
    chosen.start = *start;
    chosen.entry_position = frame.position;
    chosen.entry_direction = frame.tangent;
    return chosen;
}

bv_status bv_keep_from(bv_finisher *finisher, const bv_pose *start, const bv_arc *arcs,
                       size_t count, double cost) {
    bv_run *whole = finisher->whole;
    if (!(cost < whole->best.cost) || whole->stopped == BV_STOP_CANCELLED ||
        !bv_surface_offers(&whole->task.query.surface, start, NULL))
        return BV_OK;
    /* The observer reads the start while the plan is being kept. */
    const bv_pose former = *finisher->best_start;
    *finisher->best_start = *start;
    const bv_status status = bv_run_keep(whole, arcs, count, cost);
    if (whole->best.cost != cost)
        *finisher->best_start = former;
    return status;
}

bv_status bv_offer_from(bv_finisher *finisher, const bv_pose *start, const bv_arc *arcs,
                        size_t count, double *cost) {
    const bv_task *task = &finisher->whole->task;
    const bv_query query = bv_query_starting_at(&task->query, start);
    char why[BV_MESSAGE_SIZE] = "";
    bool valid = false;
    double certified = INFINITY;
    const bv_status status = bv_certify(task->world, &query, arcs, count, &valid, &certified, why);
    if (status != BV_OK)
        bv_task_fail(task, status, "%s", why);
    if (cost)
        *cost = valid ? certified : INFINITY;
    return valid ? bv_keep_from(finisher, start, arcs, count, certified) : status;
}

static bool forward_plan(void *context, const bv_run *run) {
    bv_finisher *finisher = context;
    bv_run_note_failure(finisher->whole,
                        bv_keep_from(finisher, &run->task.query.start, run->best.arcs,
                                     run->best.count, run->best.cost));
    return finisher->whole->stopped == BV_STOP_CANCELLED;
}

static bool forward_poll(void *context, const bv_run *run) {
    (void)run;
    return !bv_run_spend(((bv_finisher *)context)->whole, 0);
}

bv_status bv_finisher_begin(bv_finisher *finisher, const bv_pose *start, double rival) {
    const bv_run *whole = finisher->whole;
    const bv_query query = bv_query_starting_at(&whole->task.query, start);
    bv_finisher_end(finisher);
    const bv_status status = bv_run_init(&finisher->run, whole->task.world, &query,
                                         &whole->settings, whole->ledger, NULL);
    finisher->is_busy = true;
    if (status != BV_OK) {
        bv_finisher_end(finisher);
        return status;
    }
    finisher->run.best.cost = rival;
    bv_optimiser_init(&finisher->optimiser);
    bv_optimiser_begin(&finisher->optimiser, &finisher->run, true);
    return BV_OK;
}

bv_status bv_finisher_advance(bv_finisher *finisher, double *cost) {
    bv_run *run = &finisher->run, *whole = finisher->whole;
    run->observer =
        (bv_observer){finisher, forward_plan, whole->observer.poll ? forward_poll : NULL,
                      whole->observer.cancelled};
    const uint64_t before = run->nodes;
    bv_run_allow(run, whole->deadline, 0);
    const bv_status status = finisher->optimiser.stage == BV_IDLE
                                 ? BV_OK
                                 : bv_optimiser_advance(&finisher->optimiser, run);
    whole->nodes += 1 + run->nodes - before;
    if (bv_task_status(&run->task) != BV_OK)
        bv_task_fail(&whole->task, bv_task_status(&run->task), "%s", run->task.fault->why);
    *cost = run->history.count > 0 ? run->best.cost : INFINITY;
    if (finisher->optimiser.stage == BV_IDLE)
        bv_finisher_end(finisher);
    return status;
}

void bv_finisher_end(bv_finisher *finisher) {
    if (finisher->is_busy)
        bv_run_destroy(&finisher->run);
    finisher->is_busy = false;
}
