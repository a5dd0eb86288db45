/* One start with one goal, and what is known of them. That outlives the solver which found it. */
#ifndef BV_SUBPROBLEM_H
#define BV_SUBPROBLEM_H

#include "planner/portfolio/variant.h"

typedef struct bv_subproblem {
    bv_variant variant;
    size_t start, goal;

    bv_plan plan;
    bv_pose plan_start;
    double lower_bound;
    char *reason;    /* if infeasible */
    bv_stop retired; /* BV_RUNNING while it may still win */
    bv_guarantee guarantee;
    uint64_t nodes;
    size_t last_lead; /* how many plans the whole query had had when its own last led */

    bool screened, wants_hint;
    uint64_t progress;    /* the nodes of its longest-lived solver, as the schedule counts them */
    uint64_t work_offset; /* a solver's nodes count as progress from this many on */
} bv_subproblem;

/* Sets up its variant's next slice. `hint` is the caller's warm start. */
void bv_subproblem_prepare(bv_subproblem *subproblem, const bv_hint *hint, uint64_t quota);

/* Takes in its variant's last slice. */
bv_status bv_subproblem_collect(bv_subproblem *subproblem);

/* Keeps a valid plan if it is its cheapest. */
bv_status bv_subproblem_keep(bv_subproblem *subproblem, const bv_pose *start, const bv_plan *plan);

/* Frees its solver. A later slice starts a new one from its plan. */
void bv_subproblem_evict(bv_subproblem *subproblem);

void bv_subproblem_destroy(bv_subproblem *subproblem);

/* For qsort, on pointers to subproblems: by cost, then by bound, then in the caller's order. Of
 * equal costs, the one that leads comes first. */
int bv_compare_subproblems(const void *a, const void *b);

#endif
