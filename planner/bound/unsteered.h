/* A bound that ignores the needle's curvature, from a potential like that of a surface's sites. It
 * serves where the lattice cannot follow a plan: a start that points far off its goal, or a loop.
 */
#ifndef BV_BOUND_UNSTEERED_H
#define BV_BOUND_UNSTEERED_H

#include "planner/potential/potential.h"
#include "planner/run/run.h"

/* Begins as zeros. */
typedef struct bv_unsteered {
    bv_goal_edge edge;
    bv_potential potential;
    bool in_level;    /* whether the potential is being worked out */
    bool is_finished; /* whether no finer level can be had */
    bool by_length;   /* whether the last level weighed length, for lack of a plan */
    double cell_size; /* of that level; 0 before the first */
    double cell_radius;
    size_t work; /* in all */
} bv_unsteered;

/* Works on a level, or begins a finer one, and adds to *work. A whole level raises the run's bound,
 * or refutes its query. Lack of memory only finishes it. */
bv_status bv_unsteered_step(bv_unsteered *bound, bv_run *run, size_t *work);

/* Leaves it finished. */
void bv_unsteered_release(bv_unsteered *bound);

#endif
