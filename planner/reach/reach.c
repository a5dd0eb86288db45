#include "planner/reach/reach.h"

#include "planner/bound/bound.h"
#include "planner/reach/connect.h"
#include "planner/reach/range.h"
#include "planner/reach/shell_pass.h"
#include "planner/reach/solve.h"
#include "planner/world/view.h"

#include <string.h>

/* A label, a list's head, a plan's end and a place in the open list. */
enum { BYTES_PER_VOXEL = 9 + sizeof(bv_open_voxel) };

/* A gap so wide that a voxel's solver stops at its first plan. */
#define ANY_PLAN 1e9

/* A round has these stages, and about three times the work of the last. */
typedef enum stage { SPREAD, FLOOD, SCREEN, DRAW, SOLVE, SHELLS, STAGES } stage;

/* Tuning: the sizes of the first round. */
enum { WIDTH = 400, DRAWS = 16, CHORDS = 110000, SOLVED_VOXELS = 48, QUOTA = 4000 };

/* Wavefronts and shells grow no more after this round, and a voxel's nodes after the last. */
enum { FINE_FLOOD_ROUND = 4, FINEST_ROUND = 5, LAST_ROUND = 16 };

static void drop_decided(bv_reach *reach) {
    size_t kept = 0;
    for (size_t v = 0; v < reach->open_count; v++)
        if (reach->labels.values[reach->open[v].voxel] == BV_UNDECIDED)
            reach->open[kept++] = reach->open[v];
    reach->connected = reach->open_count = kept;
}

static bv_status begin_flood(bv_reach *reach, double fineness) {
    const bv_status status =
        bv_free_space_init(&reach->space, &reach->run.task, fineness, &reach->ledger);
    if (status != BV_OK)
        bv_free_space_destroy(&reach->space);
    return status;
}

static bv_status advance_flood(bv_reach *reach) {
    bv_status status = bv_free_space_advance(&reach->space, &reach->run);
    if (status == BV_OK)
        status = bv_task_status(&reach->run.task);
    if (status == BV_OK && reach->space.open_count > 0)
        return BV_OK;
    for (size_t v = 0; v < reach->open_count && status == BV_OK; v++) {
        const bv_goal goal = bv_labels_goal(&reach->labels, reach->open[v].voxel);
        if (!bv_free_space_meets(&reach->space, bv_goal_outer_ball(&goal)))
            bv_labels_set(&reach->labels, reach->open[v].voxel, BV_UNREACHABLE);
    }
    bv_free_space_destroy(&reach->space);
    return status;
}

static bv_status begin_stage(bv_reach *reach) {
    const stage next = (stage)(reach->stage % STAGES);
    const int round = (int)(reach->stage++ / STAGES);
    drop_decided(reach);
    if (round > LAST_ROUND)
        reach->run.stopped = BV_STOP_EXHAUSTED;
    else if (next == SPREAD && round <= FINEST_ROUND)
        reach->front =
            bv_wavefront_begin(&reach->run.task, (size_t)(WIDTH * pow(3, round)), 1 + round / 4.0);
    else if (next == SHELLS && round <= FINEST_ROUND)
        return bv_shell_pass_begin(reach, CHORDS * pow(3, round));
    else if (next == FLOOD && (round == 0 || round == FINE_FLOOD_ROUND))
        return begin_flood(reach, round == 0 ? 1 : 2);
    else if (next == SCREEN && round == 0)
        bv_solving_begin(reach, SIZE_MAX, 0);
    else if (next == DRAW && round <= FINEST_ROUND)
        bv_draws_begin(reach, DRAWS << round);
    else if (next == SOLVE)
        bv_solving_begin(reach, (size_t)SOLVED_VOXELS << round, (uint64_t)QUOTA << round);
    return BV_OK;
}

/* Whatever adds to the tree is followed by connections, until they add nothing more. */
static bv_status step(bv_reach *reach) {
    if (!bv_wavefront_has_ended(&reach->front))
        return bv_wavefront_advance(&reach->front, &reach->tree, &reach->run);
    if (reach->connected == reach->open_count && reach->grown_from < reach->tree.count) {
        reach->grown_from = reach->tree.count;
        reach->connected = 0;
    }
    if (reach->connected < reach->open_count)
        return bv_connect_voxels(reach);
    if (reach->space.seen)
        return advance_flood(reach);
    if (reach->shells.task)
        return bv_shell_pass_advance(reach);
    return reach->solving.left > 0 ? bv_solving_advance(reach) : begin_stage(reach);
}

bv_status bv_reach_run(bv_reach *reach, double deadline, uint64_t nodes) {
    bv_run *run = &reach->run;
    bv_run_allow(run, deadline, nodes);
    while (reach->labels.counts[BV_UNDECIDED] > 0 && bv_run_spend(run, 0)) {
        const bv_status status = step(reach);
        bv_run_note_failure(run, status);
        if (status == BV_OVER_BUDGET)
            run->stopped = BV_STOP_MEMORY;
    }
    if (bv_task_status(&run->task) != BV_OK)
        run->stopped = BV_STOP_CANCELLED;
    else if (reach->labels.counts[BV_UNDECIDED] == 0)
        run->stopped = BV_STOP_GAP;
    return bv_task_status(&run->task);
}

/* The run's own goal holds its start, so it is infeasible only if the start breaks a rule. */
static bv_status screen(bv_reach *reach) {
    bv_labels *labels = &reach->labels;
    bv_status status = bv_bound_at_once(&reach->run);
    bv_task task = reach->run.task;
    for (size_t v = 0; v < bv_labels_size(labels) && status == BV_OK; v++) {
        if (labels->values[v] != BV_UNDECIDED)
            continue;
        task.query.goal = bv_labels_goal(labels, v);
        if (reach->run.lower_bound == INFINITY || bv_goal_is_out_of_range(&task))
            bv_labels_set(labels, v, BV_UNREACHABLE);
    }
    if (status == BV_OK)
        reach->open = bv_allocate(&reach->ledger, (size_t)labels->counts[BV_UNDECIDED],
                                  sizeof *reach->open, &status);
    for (size_t v = 0; v < bv_labels_size(labels) && status == BV_OK; v++)
        if (labels->values[v] == BV_UNDECIDED)
            reach->open[reach->open_count++] = (bv_open_voxel){.voxel = (uint32_t)v};
    reach->connected = reach->open_count;
    reach->grown_from = 1;
    return status;
}

bv_status bv_reach_init(bv_reach *reach, const bv_world *world, const bv_query *query,
                        const bv_mask *within, double spacing, double tolerance,
                        const bv_settings *settings, bv_pool *pool, char *why) {
    memset(reach, 0, sizeof *reach);
    bv_world_view_for_length(world, &reach->world);
    reach->ledger.limit = settings->memory_limit;
    bv_query from_start = *query;
    from_start.goal =
        bv_goal_part(&(bv_goal){0}, (bv_sphere){bv_vec_from(query->start.position), 1});
    bv_settings deciding = *settings;
    deciding.gap = ANY_PLAN;
    bv_status status =
        bv_run_init(&reach->run, &reach->world, &from_start, &deciding, &reach->ledger, pool);
    reach->run.past_gap = true;
    const size_t affordable = settings->memory_limit / 2 / BYTES_PER_VOXEL;
    if (status == BV_OK)
        status =
            bv_labels_init(&reach->labels, &reach->run.task, within, spacing, tolerance,
                           affordable < INT32_MAX ? affordable : INT32_MAX, &reach->ledger, why);
    if (status == BV_OK)
        status =
            bv_branches_init(&reach->tree, &reach->run.task.start, &reach->labels, &reach->ledger);
    if (status != BV_OK)
        return status;
    const size_t voxels = bv_labels_size(&reach->labels);
    reach->ends = bv_allocate(&reach->ledger, voxels, sizeof *reach->ends, &status);
    if (status == BV_OK)
        status = screen(reach);
    if (bv_task_status(&reach->run.task) != BV_OK)
        bv_fail(why, status, "%s", reach->run.task.fault->why);
    return status;
}

void bv_reach_destroy(bv_reach *reach) {
    bv_release(reach->open);
    bv_shells_destroy(&reach->shells);
    bv_free_space_destroy(&reach->space);
    bv_release(reach->ends);
    bv_branches_destroy(&reach->tree);
    bv_release(reach->labels.values);
    bv_run_destroy(&reach->run);
}
