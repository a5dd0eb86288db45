#include "planner/portfolio/variant.h"

#include "planner/bound/bound.h"

/* The flag tells the variants on other threads. */
static bool poll_whole(void *context, const bv_run *run) {
    (void)run;
    const bv_run *whole = context;
    if (!whole->observer.poll(whole->observer.context, whole))
        return false;
    atomic_store(whole->observer.cancelled, true);
    return true;
}

static bv_status open_on_surface(bv_variant *variant, bv_settings settings, bv_pool *pool) {
    bv_status status = BV_OK;
    settings.entry_map = variant->entry_map != NULL;
    variant->surface_solver = bv_allocate(NULL, 1, sizeof *variant->surface_solver, &status);
    if (variant->surface_solver)
        status = bv_surface_solver_init(variant->surface_solver, variant->world, &variant->query,
                                        &settings, &variant->ledger, pool);
    return status;
}

static bv_status open_at_pose(bv_variant *variant, const bv_settings *settings, bv_pool *pool) {
    bv_status status = BV_OK;
    variant->solver = bv_allocate(NULL, 1, sizeof *variant->solver, &status);
    if (variant->solver)
        status = bv_solver_init(variant->solver, variant->world, &variant->query, settings,
                                &variant->ledger, pool);
    return status;
}

bv_status bv_variant_open(bv_variant *variant, const bv_settings *settings, bv_pool *pool) {
    const bv_status status = variant->query.surface.mask ? open_on_surface(variant, *settings, pool)
                                                         : open_at_pose(variant, settings, pool);
    if (status != BV_OK)
        bv_variant_close(variant);
    return status;
}

bv_status bv_variant_hint(bv_variant *variant, const bv_hint *hint) {
    bv_hint *kept =
        variant->surface_solver ? &variant->surface_solver->hint : &variant->solver->hint;
    return bv_hint_store(kept, &hint->start, hint->arcs, hint->count, hint->advanced);
}

static bv_status solve_on_surface(bv_variant *variant, double deadline, uint64_t nodes) {
    bv_surface_solver *solver = variant->surface_solver;
    if (bv_surface_solver_run(solver, deadline, nodes) == BV_OK && variant->entry_map)
        bv_run_note_failure(&solver->run, bv_entry_map_begin(variant->entry_map, &solver->sites));
    return bv_task_status(&solver->run.task);
}

bv_status bv_variant_solve(bv_variant *variant, double deadline, uint64_t nodes) {
    const bv_run *run = bv_variant_run(variant);
    const uint64_t before = run->nodes;
    const bv_status status = variant->solver ? bv_solver_run(variant->solver, deadline, nodes)
                                             : solve_on_surface(variant, deadline, nodes);
    variant->stopped = run->stopped;
    variant->spent = run->nodes - before;
    return status;
}

bv_guarantee bv_variant_guarantee(const bv_variant *variant) {
    if (variant->solver)
        return bv_solver_guarantee(variant->solver);
    const bv_run *run = bv_variant_run(variant);
    if (run->stopped != BV_STOP_GAP)
        return BV_NO_GUARANTEE;
    return run->lower_bound == INFINITY ? BV_NO_PLAN : BV_WITHIN_GAP;
}

static bool stop_at_once(void *context, const bv_run *run) {
    (void)context;
    (void)run;
    return true;
}

bv_status bv_variant_find_plan(bv_variant *variant, const bv_settings *settings, uint64_t nodes) {
    variant->ledger.limit = settings->memory_limit;
    const bv_status status = bv_variant_open(variant, settings, NULL);
    if (status != BV_OK)
        return status;
    bv_variant_run(variant)->observer.improved = stop_at_once;
    return bv_variant_solve(variant, INFINITY, nodes);
}

static bv_status screen(bv_variant *variant) {
    bv_run *run = bv_variant_run(variant);
    const bv_status status = variant->solver ? bv_bound_at_once(run) : BV_OK;
    variant->stopped = bv_run_is_decided(run) ? BV_STOP_GAP : BV_STOP_NODES;
    return status == BV_OK ? bv_task_status(&run->task) : status;
}

static bv_status solve(bv_variant *variant, double deadline) {
    const bv_status status = variant->hint.arcs ? bv_variant_hint(variant, &variant->hint) : BV_OK;
    return status == BV_OK ? bv_variant_solve(variant, deadline, variant->quota) : status;
}

void bv_variant_work(bv_variant *variant, const bv_run *whole, bool may_poll) {
    variant->stopped = BV_RUNNING;
    variant->status = BV_OK;
    variant->spent = 0;
    if (bv_run_is_late(whole))
        return;
    if (!bv_variant_run(variant))
        variant->status = bv_variant_open(variant, &whole->settings, whole->pool);
    if (bv_variant_run(variant)) {
        bv_variant_run(variant)->observer =
            (bv_observer){.context = (void *)whole,
                          .poll = may_poll && whole->observer.poll ? poll_whole : NULL,
                          .cancelled = whole->observer.cancelled};
        variant->status = variant->quota > 0 ? solve(variant, whole->deadline) : screen(variant);
    }
    if (variant->status == BV_OVER_BUDGET) {
        variant->status = BV_OK;
        variant->stopped = BV_STOP_MEMORY;
    }
}

void bv_variant_report(bv_variant *variant, bv_run *whole) {
    whole->nodes += variant->spent;
    bv_run *run = bv_variant_run(variant);
    for (int i = 0; run && i < BV_INVARIANTS; i++) {
        whole->invariant_checks[i] += run->invariant_checks[i];
        run->invariant_checks[i] = 0;
    }
    if (run && bv_task_status(&run->task) != BV_OK)
        bv_task_fail(&whole->task, bv_task_status(&run->task), "%s", run->task.fault->why);
    bv_run_note_failure(whole, variant->status);
}

bool bv_variant_is_done(const bv_variant *variant) {
    return variant->stopped == BV_STOP_GAP || variant->stopped == BV_STOP_EXHAUSTED ||
           variant->stopped == BV_STOP_MEMORY;
}

void bv_variant_close(bv_variant *variant) {
    if (variant->solver)
        bv_solver_destroy(variant->solver);
    bv_release(variant->solver);
    variant->solver = NULL;
    if (variant->surface_solver) {
        if (variant->entry_map)
            bv_entry_map_note(variant->entry_map, &variant->surface_solver->sites);
        bv_surface_solver_destroy(variant->surface_solver);
    }
    bv_release(variant->surface_solver);
    variant->surface_solver = NULL;
}
