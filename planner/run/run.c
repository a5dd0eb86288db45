#include "planner/run/run.h"

#include "planner/base/clock.h"
#include "planner/verify/certify.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Tuning: the least time between two calls of the caller's `poll`, which may be slow. */
#define POLL_SECONDS 5e-4

/* Plans keep BV_SAFETY inside the goal, so a gap of exactly 0 could never close. */
#define LEAST_GAP 1e-6

/* A plan's cost is a quadrature, so it may come out this much under a bound that is exact. */
#define COST_ERROR 3e-4

bv_status bv_run_init(bv_run *run, const bv_world *world, const bv_query *query,
                      const bv_settings *settings, bv_ledger *ledger, bv_pool *pool) {
    *run = (bv_run){.settings = *settings,
                    .ledger = ledger,
                    .pool = pool,
                    .best.cost = INFINITY,
                    .node_limit = UINT64_MAX,
                    .epoch = bv_now(),
                    .deadline = INFINITY};
    return bv_task_init(&run->task, world, query, settings->portable);
}

void bv_run_destroy(bv_run *run) {
    bv_task_destroy(&run->task);
    bv_release(run->best.arcs);
    bv_release(run->history.entries);
    bv_release(run->bound_history.entries);
    memset(run, 0, sizeof *run);
}

void bv_run_allow(bv_run *run, double deadline, uint64_t nodes) {
    run->stopped = BV_RUNNING;
    run->deadline = deadline;
    run->node_limit =
        nodes == 0 || nodes > UINT64_MAX - run->nodes ? UINT64_MAX : run->nodes + nodes;
}

static bool is_cancelled(const bv_run *run) {
    return run->observer.cancelled &&
           atomic_load_explicit(run->observer.cancelled, memory_order_relaxed);
}

bool bv_run_gap_is_closed(const bv_run *run, double cost, double lower_bound) {
    return cost <= lower_bound * (1 + bv_max(run->settings.gap, LEAST_GAP));
}

bool bv_run_is_decided(const bv_run *run) {
    return bv_run_gap_is_closed(run, run->best.cost, run->lower_bound);
}

static bv_stop reason_to_stop(bv_run *run) {
    if (bv_run_is_decided(run) && !run->past_gap)
        return BV_STOP_GAP;
    if (is_cancelled(run))
        return BV_STOP_CANCELLED;
    if (run->nodes >= run->node_limit)
        return BV_STOP_NODES;
    const double now = bv_now();
    if (now >= run->deadline)
        return BV_STOP_TIME;
    if (run->observer.poll && now >= run->next_poll) {
        run->next_poll = now + POLL_SECONDS;
        if (run->observer.poll(run->observer.context, run))
            return BV_STOP_CANCELLED;
    }
    return BV_RUNNING;
}

bool bv_run_spend(bv_run *run, uint64_t nodes) {
    run->nodes += nodes;
    if (run->stopped == BV_RUNNING)
        run->stopped = reason_to_stop(run);
    return run->stopped == BV_RUNNING && bv_task_status(&run->task) == BV_OK;
}

bool bv_run_is_late(const bv_run *run) {
    return is_cancelled(run) || bv_now() >= run->deadline;
}

/* What a run reports is outside the memory budget, so that a full ledger never loses a plan. */
static bv_status make_room(bv_history *history) {
    bv_status status = BV_OK;
    bv_milestone *entries = bv_grow(NULL, history->entries, &history->capacity, history->count + 1,
                                    sizeof *entries, &status);
    if (entries)
        history->entries = entries;
    return status;
}

static void record(const bv_run *run, bv_history *history, double value) {
    history->entries[history->count++] = (bv_milestone){bv_now() - run->epoch, value};
}

/* A bound that a certified plan contradicts is withdrawn, and the run fails. */
static bv_status reconcile(bv_run *run) {
    const double cost = run->best.cost, bound = run->lower_bound;
    if (bound > cost * (1 + COST_ERROR) + 1e-9) {
        run->lower_bound = 0;
        run->bound_history.count = 0;
        run->reason[0] = '\0';
        bv_task_fail(&run->task, BV_BROKEN_INVARIANT,
                     "the lower bound %g is above a valid plan's cost %g: a callback's stated "
                     "constants are false, or this is a bug in Bevel",
                     bound, cost);
        return bv_task_status(&run->task);
    }
    run->lower_bound = bv_min(bound, cost);
    return BV_OK;
}

bv_status bv_plan_store(bv_plan *plan, const bv_arc *arcs, size_t count, double cost) {
    bv_status status = BV_OK;
    bv_arc *room = bv_grow(NULL, plan->arcs, &plan->capacity, count, sizeof *room, &status);
    if (!room)
        return status;
    if (count > 0)
        memmove(room, arcs, count * sizeof *arcs);
    *plan = (bv_plan){room, count, plan->capacity, cost};
    return BV_OK;
}

bv_status bv_run_keep(bv_run *run, const bv_arc *arcs, size_t count, double cost) {
    bv_status status = make_room(&run->history);
    if (status == BV_OK)
        status = bv_plan_store(&run->best, arcs, count, cost);
    if (status != BV_OK)
        return status;
    record(run, &run->history, cost);
    status = reconcile(run);
    if (status == BV_OK && run->observer.improved &&
        run->observer.improved(run->observer.context, run))
        run->stopped = BV_STOP_CANCELLED;
    return status;
}

bv_status bv_run_offer(bv_run *run, const bv_arc *arcs, size_t count, double *cost) {
    const bv_task *task = &run->task;
    bool valid = false;
    double certified = INFINITY;
    if (bv_task_status(task) == BV_OK) {
        char why[BV_MESSAGE_SIZE];
        why[0] = '\0';
        const bv_status status =
            bv_certify(task->world, &task->query, arcs, count, &valid, &certified, why);
        if (status != BV_OK)
            bv_task_fail(task, status, "%s", why);
    }
    valid &= bv_task_status(task) == BV_OK;
    if (cost)
        *cost = valid ? certified : INFINITY;
    return valid && certified < run->best.cost ? bv_run_keep(run, arcs, count, certified)
                                               : bv_task_status(task);
}

void bv_run_note_failure(bv_run *run, bv_status status) {
    if (status == BV_NO_MEMORY || status == BV_NO_THREAD)
        bv_task_fail(&run->task, status,
                     status == BV_NO_MEMORY ? "out of memory" : "a thread could not start");
    else if (status != BV_OK && status != BV_OVER_BUDGET)
        bv_task_fail(&run->task, status, "the search failed");
}

bv_status bv_run_end(bv_run *run, bv_status status, bv_stop otherwise) {
    bv_run_note_failure(run, status);
    if (bv_task_status(&run->task) != BV_OK)
        run->stopped = BV_STOP_CANCELLED;
    else if (bv_run_is_decided(run))
        run->stopped = BV_STOP_GAP;
    else if (run->stopped == BV_RUNNING)
        run->stopped = otherwise;
    return bv_task_status(&run->task);
}

bv_status bv_run_raise_bound(bv_run *run, double bound) {
    if (bv_task_status(&run->task) != BV_OK || !(bound > run->lower_bound))
        return BV_OK;
    bv_status status = make_room(&run->bound_history);
    if (status != BV_OK)
        return status;
    run->lower_bound = bound;
    status = reconcile(run);
    if (status == BV_OK)
        record(run, &run->bound_history, run->lower_bound);
    return status;
}

void bv_run_refute(bv_run *run, const char *format, ...) {
    if (bv_task_status(&run->task) != BV_OK || run->lower_bound == INFINITY)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->reason, sizeof run->reason, format, arguments);
    va_end(arguments);
    run->lower_bound = INFINITY;
    reconcile(run);
}

void bv_run_keep_blocked_route(bv_run *run, const bv_vec *points, size_t count) {
    const size_t kept = count < BV_BLOCKED_ROUTE_POINTS ? count : BV_BLOCKED_ROUTE_POINTS;
    for (size_t i = 0; i < kept; i++)
        run->blocked_route[i] = points[i > 0 ? i * (count - 1) / (kept - 1) : 0];
    run->blocked_route_count = kept;
}
