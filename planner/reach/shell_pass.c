#include "planner/reach/shell_pass.h"

enum { VOXELS_PER_JOB = 64, JOBS = 64 };

typedef struct batch {
    bv_reach *reach;
    uint64_t work[JOBS];
} batch;

static void ask_some(void *context, size_t job, int worker) {
    (void)worker;
    batch *b = context;
    const bv_reach *reach = b->reach;
    const size_t first = reach->asked + job * VOXELS_PER_JOB;
    for (size_t v = first; v < first + VOXELS_PER_JOB && v < reach->open_count; v++) {
        bv_open_voxel *open = &reach->open[v];
        const bv_goal goal = bv_labels_goal(&reach->labels, open->voxel);
        open->may_be_reached =
            open->may_be_reached ||
            bv_shells_may_end_in(&reach->shells, bv_goal_outer_ball(&goal), &b->work[job]);
    }
}

static bv_status ask(bv_reach *reach) {
    batch b = {.reach = reach};
    const bv_status status = bv_pool_for(reach->run.pool, JOBS, ask_some, &b);
    reach->asked += JOBS * VOXELS_PER_JOB;
    for (int job = 0; job < JOBS; job++)
        reach->run.nodes += b.work[job] + 1;
    return status;
}

static void conclude(bv_reach *reach) {
    for (size_t v = 0; v < reach->open_count && bv_task_status(&reach->run.task) == BV_OK; v++)
        if (!reach->open[v].may_be_reached)
            bv_labels_set(&reach->labels, reach->open[v].voxel, BV_UNREACHABLE);
    bv_shells_destroy(&reach->shells);
}

static bv_status step_out(bv_reach *reach) {
    reach->asked = 0;
    const bv_status status = bv_shells_step_out(&reach->shells, &reach->ledger);
    if (status != BV_OK)
        bv_shells_destroy(&reach->shells);
    return status;
}

bv_status bv_shell_pass_begin(bv_reach *reach, double chords) {
    for (size_t v = 0; v < reach->open_count; v++)
        reach->open[v].may_be_reached = false;
    const bv_status status =
        bv_shells_init(&reach->shells, &reach->run.task, chords, &reach->ledger);
    if (status == BV_OK)
        return step_out(reach);
    bv_shells_destroy(&reach->shells);
    return status;
}

bv_status bv_shell_pass_advance(bv_reach *reach) {
    if (reach->asked < reach->open_count)
        return ask(reach);
    if (bv_shells_have_ended(&reach->shells)) {
        conclude(reach);
        return BV_OK;
    }
    return bv_shells_are_filled(&reach->shells) ? step_out(reach)
                                                : bv_shells_fill(&reach->shells, &reach->run);
}
