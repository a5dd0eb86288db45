#include "planner/bound/unsteered.h"

#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"

enum { LEVEL_WORK = 20000 };

void bv_unsteered_release(bv_unsteered *bound) {
    bv_potential_destroy(&bound->potential);
    bv_goal_edge_destroy(&bound->edge);
    *bound = (bv_unsteered){.is_finished = true};
}

static bv_status begin_level(bv_unsteered *bound, const bv_run *run) {
    const bv_task *task = &run->task;
    const bv_starts starts = {{task->start.position, 0}, NULL, NULL};
    bv_corridor corridor = bv_corridor_of(task, starts, &bound->edge, run->best.cost);
    const bool by_length = !isfinite(run->best.cost);
    const bool is_first = bound->cell_size == 0 || by_length != bound->by_length;
    bound->by_length = by_length;
    bound->cell_size = is_first ? bv_corridor_cell_size(&corridor, BV_FIRST_POTENTIAL_CELLS)
                                : bound->cell_size / BV_POTENTIAL_REFINEMENT;
    /* The potential says nothing of a start in the goal, which may still point the wrong way. */
    bound->is_finished =
        bv_goal_distance(&task->query.goal, task->start.position, NULL) <= BV_BESIDE_GOAL ||
        !(bound->cell_size > BV_FINEST_POTENTIAL_CELL * task->radius) ||
        !bv_corridor_cut(&corridor, bound->cell_size);
    /* Cells follow a map's voxels, so two sizes may give one grid. */
    if (bound->is_finished || (!is_first && corridor.cell.radius == bound->cell_radius))
        return BV_OK;
    bound->cell_radius = corridor.cell.radius;
    bound->in_level = true;
    return bv_potential_init(&bound->potential, &corridor, run->ledger);
}

static bv_status end_level(bv_unsteered *bound, bv_run *run) {
    const bv_task *task = &run->task;
    const double value = bv_min(bv_potential_at(&bound->potential, task->start.position),
                                bound->potential.nodes.corridor.limit);
    bv_potential_destroy(&bound->potential);
    bound->in_level = false;
    if (!bound->by_length)
        return bv_run_raise_bound(run, value);
    if (value <= task->length + BV_PROOF_SLACK)
        return bv_run_raise_bound(run, value * task->world->cost.floor);
    bv_run_refute(run,
                  "the goal is out of the needle's reach: every way round the obstacles is longer "
                  "than the needle has left");
    return BV_OK;
}

/* The start's value is final once the potential has passed it. */
static bool has_reached_start(const bv_unsteered *bound, const bv_run *run) {
    const bv_potential *potential = &bound->potential;
    return bv_potential_is_whole(potential) ||
           bv_potential_level(potential) >
               BV_OVERSHOOT * bv_potential_at(potential, run->task.start.position);
}

bv_status bv_unsteered_step(bv_unsteered *bound, bv_run *run, size_t *work) {
    size_t own = 0;
    bv_status status = BV_OK;
    if (!bound->edge.cover) {
        status = bv_goal_edge_advance(&bound->edge, &run->task.query.goal, run->ledger, &own);
    } else if (!bound->in_level) {
        own = LEVEL_WORK;
        status = begin_level(bound, run);
    } else {
        status = bv_potential_advance(&bound->potential, &own);
        if (status == BV_OK && has_reached_start(bound, run))
            status = end_level(bound, run);
    }
    bound->work += own;
    *work += own;
    if (status != BV_OK || bound->is_finished)
        bv_unsteered_release(bound);
    return status == BV_OVER_BUDGET ? BV_OK : status;
}
