/* RCS*, RCS* without duplicate pruning, and RCS: one loop and a policy. `auto` runs RCS*. */
#ifndef BV_SEARCH_RCS_H
#define BV_SEARCH_RCS_H

#include "planner/run/run.h"

typedef struct bv_rcs bv_rcs;

/* An expanded node, as the caller is shown it. */
typedef struct bv_rcs_vertex {
    bv_pose pose;
    bv_arc arc;
    double depth;
    uint64_t parent;
} bv_rcs_vertex;

/* Allocates little: a first plan may be only a few nodes away. */
bv_status bv_rcs_create(bv_run *run, bv_rcs **search);
void bv_rcs_destroy(bv_rcs *search);

/* Skips the first pass, which costs arcs by midpoint sums. Call it before bv_rcs_advance. */
void bv_rcs_certify_costs(bv_rcs *search);

/* Searches for about `quota` nodes, or until bv_run_spend says stop, offering plans to the run and
 * pruning against its best, whoever found it. BV_OVER_BUDGET means that it can grow no further. A
 * broken invariant is recorded with bv_task_fail and returned. */
bv_status bv_rcs_advance(bv_rcs *search, uint64_t quota);

/* Whether OPEN has run out. */
bool bv_rcs_exhausted(const bv_rcs *search);

/* Whether running out carries the theorem's guarantee: d_sim is within its bound, and no setting or
 * property of the task is outside the theorem. */
bool bv_rcs_keeps_guarantee(const bv_rcs *search);
double bv_rcs_d_sim(const bv_rcs *search);

/* Copies up to `capacity` expanded nodes, parents first, and returns how many. */
size_t bv_rcs_tree(const bv_rcs *search, bv_rcs_vertex *nodes, size_t capacity);

#endif
