#include "planner/reach/solve.h"

#include "planner/portfolio/variant.h"

enum { BATCH = 8, NODES_PER_OPENING = 8 };

/* A prime above any count of voxels, so that its multiples visit each of them once. */
#define STRIDE 2654435761ULL

typedef struct batch {
    const bv_run *run;
    size_t voxels[BATCH], count;
    bv_variant variants[BATCH];
} batch;

void bv_solving_begin(bv_reach *reach, size_t count, uint64_t quota) {
    reach->solving.left = count < reach->open_count ? count : reach->open_count;
    reach->solving.quota = quota;
}

static void choose_voxel(bv_reach *reach, batch *b) {
    bv_solving *solving = &reach->solving;
    solving->left--;
    solving->place = (size_t)((solving->place + STRIDE) % reach->open_count);
    const size_t voxel = reach->open[solving->place].voxel;
    if (reach->labels.values[voxel] != BV_UNDECIDED)
        return;
    bv_variant *variant = &b->variants[b->count];
    b->voxels[b->count++] = voxel;
    *variant = (bv_variant){
        .world = &reach->world, .query = reach->run.task.query, .quota = solving->quota};
    variant->ledger.limit = bv_ledger_available(&reach->ledger) / BATCH;
    variant->query.goal = bv_labels_goal(&reach->labels, voxel);
}

static void solve_voxel(void *context, size_t index, int worker) {
    batch *b = context;
    bv_variant_work(&b->variants[index], b->run, worker == 0);
}

static bv_status collect(bv_reach *reach, size_t voxel, bv_variant *variant) {
    bv_variant_report(variant, &reach->run);
    reach->run.nodes += NODES_PER_OPENING;
    const bv_run *run = bv_variant_run(variant);
    if (!run || bv_task_status(&reach->run.task) != BV_OK)
        return BV_OK;
    if (run->lower_bound == INFINITY)
        bv_labels_set(&reach->labels, voxel, BV_UNREACHABLE);
    return run->best.cost < INFINITY && run->best.count <= BV_LONGEST_BRANCH
               ? bv_reach_keep(reach, voxel, 0, run->best.arcs, run->best.count)
               : BV_OK;
}

bv_status bv_solving_advance(bv_reach *reach) {
    batch b;
    b.run = &reach->run;
    b.count = 0;
    while (b.count < BATCH && reach->solving.left > 0)
        choose_voxel(reach, &b);
    /* A proof that needs no search takes less time than handing it to a thread does. */
    bv_status status =
        bv_pool_for(reach->solving.quota ? reach->run.pool : NULL, b.count, solve_voxel, &b);
    for (size_t i = 0; i < b.count; i++) {
        if (status == BV_OK)
            status = collect(reach, b.voxels[i], &b.variants[i]);
        bv_variant_close(&b.variants[i]);
    }
    return status;
}
