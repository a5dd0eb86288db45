/* The one way to solve a variant of a query: another start or goal, tighter limits, or extra
 * obstacles. It works in slices, and may be closed between them to free its memory. */
#ifndef BV_VARIANT_H
#define BV_VARIANT_H

#include "planner/portfolio/entry_map.h"
#include "planner/surface/surface_solver.h"

typedef struct bv_variant {
    const bv_world *world;
    bv_query query;
    bv_ledger ledger; /* its own, so that no other variant's timing decides where it runs out */

    /* While it is open it has one of these, by the kind of its start. */
    bv_solver *solver;
    bv_surface_solver *surface_solver;

    bv_entry_map *entry_map; /* if not NULL, its sites are noted here when it closes */

    /* The next slice. */
    uint64_t quota; /* 0 asks only for the proofs that need no search */
    bv_hint hint;   /* borrowed */

    /* The last slice. */
    bv_stop stopped; /* BV_RUNNING if it came too late to begin */
    bv_status status;
    uint64_t spent;
} bv_variant;

/* Makes its solver, within ledger.limit. It must not move until it is closed. */
bv_status bv_variant_open(bv_variant *variant, const bv_settings *settings, bv_pool *pool);
void bv_variant_close(bv_variant *variant);

/* Its budgets, best plan and bound; NULL while it is closed. */
static inline bv_run *bv_variant_run(const bv_variant *variant) {
    if (variant->surface_solver)
        return &variant->surface_solver->run;
    return variant->solver ? &variant->solver->run : NULL;
}

/* Where that run's best plan begins. */
static inline const bv_pose *bv_variant_start(const bv_variant *variant) {
    return variant->surface_solver ? &variant->surface_solver->start : &variant->query.start;
}

/* What the way that its run ended says about that plan. */
bv_guarantee bv_variant_guarantee(const bv_variant *variant);

/* Copies the plan for an open variant's next run to start from. */
bv_status bv_variant_hint(bv_variant *variant, const bv_hint *hint);

/* As bv_solver_run, for an open variant. */
bv_status bv_variant_solve(bv_variant *variant, double deadline, uint64_t nodes);

/* Opens it, and searches on this thread until it has a plan, is refuted or has spent `nodes`. The
 * caller reads its run, and closes it whatever this returns. */
bv_status bv_variant_find_plan(bv_variant *variant, const bv_settings *settings, uint64_t nodes);

/* One slice beside other variants: opens it if need be, and works within its quota and `whole`'s
 * deadline. Any thread may call it; only one that `may_poll` calls back to whole's observer. */
void bv_variant_work(bv_variant *variant, const bv_run *whole, bool may_poll);

/* Moves the last slice's counts, and its failure if any, to `whole`. */
void bv_variant_report(bv_variant *variant, bv_run *whole);

/* Whether more slices would bring nothing. */
bool bv_variant_is_done(const bv_variant *variant);

#endif
