/* One start and one goal, solved by the planner that the settings name. */
#ifndef BV_SOLVER_H
#define BV_SOLVER_H

#include "planner/search/rcs.h"

typedef enum bv_guarantee {
    BV_NO_GUARANTEE,
    BV_RESOLUTION_COMPLETE,
    BV_RESOLUTION_OPTIMAL,
    BV_WITHIN_GAP,
    BV_NO_PLAN
} bv_guarantee;

/* An earlier plan, of which the first `advanced` mm are behind the tip. */
typedef struct bv_hint {
    bv_frame start;
    bv_arc *arcs; /* NULL if there is none */
    size_t count;
    double advanced;
} bv_hint;

/* Replaces the hint's arcs with a copy. */
bv_status bv_hint_store(bv_hint *hint, const bv_frame *start, const bv_arc *arcs, size_t count,
                        double advanced);

/* It must not move once it has run. */
typedef struct bv_solver {
    bv_run run;
    bv_rcs *rcs;
    struct bv_auto *scheduler; /* of `auto` */
    bv_hint hint;              /* for the next run to start from */
    bool started;
} bv_solver;

/* After a failure it may still be given to bv_solver_destroy. */
bv_status bv_solver_init(bv_solver *solver, const bv_world *world, const bv_query *query,
                         const bv_settings *settings, bv_ledger *ledger, bv_pool *pool);
void bv_solver_destroy(bv_solver *solver);

/* Works until run.stopped has a reason. The caller keeps run.epoch. A failure becomes the task's
 * fault, which every later call returns. */
bv_status bv_solver_run(bv_solver *solver, double deadline, uint64_t nodes);

bv_guarantee bv_solver_guarantee(const bv_solver *solver);

#endif
