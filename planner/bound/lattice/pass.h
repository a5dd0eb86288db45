/* Making one level from the survivors of a coarser one: a forward pass, then a backward one. */
#ifndef BV_BOUND_PASS_H
#define BV_BOUND_PASS_H

#include "planner/base/pool.h"
#include "planner/bound/lattice/chart.h"
#include "planner/bound/lattice/cross_check.h"
#include "planner/bound/lattice/raster.h"

/* What a round fixes. */
typedef struct bv_round {
    double spacing, cell; /* of its planes; its cells are this times a power of two */
    double scale;         /* its weight for a cost of 1 */
    bool by_length;       /* whether it weighs length in place of the world's cost */
} bv_round;

/* Begins as zeros, but for its first group of fields. */
typedef struct bv_pass {
    const bv_task *task;
    const bv_goal_frame *frame;
    const bv_obstacle_voxels *voxels;
    const struct bv_cost_to_go *cost_to_go; /* for plans that escape; may be NULL */
    const bv_bound_kernels *kernels;
    bv_page_pool pages;

    bv_level levels[2], *parent, *level;
    int limit; /* states through which every path costs this much or more are dropped */
    bv_witness_plan witness;
    bv_chart chart;
    bv_raster raster;
    bv_tiles scratch;

    int segment, phase;
    size_t next, count, batch;              /* of the phase's jobs */
    _Alignas(64) atomic_size_t taken, work; /* of the batch's jobs, so far */
    _Alignas(64) size_t batch_end, runs;
    double pause_at;
    int ended;         /* the least cost of paths that end in the segments so far */
    int proved;        /* no valid plan costs less; it rises during the forward pass */
    bool contradicted; /* by the witness: nothing that the pass has proved can be trusted */
    bool done;
} bv_pass;

/* Makes the root the pass's level. The witness is left empty. */
bv_status bv_pass_begin_round(bv_pass *pass, bv_round round);

/* Starts on the next level, halving the cells that the last one's segments ask for, and using the
 * last one up as it goes. `limit` must not rise within a round. */
bv_status bv_pass_begin_level(bv_pass *pass, int limit);

/* Does a few hundred microseconds of it, and adds to *work. */
bv_status bv_pass_step(bv_pass *pass, bv_pool *pool, size_t *work);

/* Frees all but the spare pages; it can still begin another round. */
void bv_pass_end_round(bv_pass *pass);

static inline bv_segment *bv_pass_segment(const bv_pass *pass) {
    return &pass->level->segments[pass->segment];
}

static inline const bv_segment *bv_pass_parent(const bv_pass *pass) {
    return &pass->parent->segments[pass->segment];
}

static inline bool bv_pass_is_last(const bv_pass *pass) {
    return pass->segment + 1 == pass->level->segment_count;
}

/* The bits of a block's survivors that lie in its child with these quarters. */
static inline unsigned bv_child_bits(int split, int positions, int slopes) {
    return (split & BV_SPLIT_POSITIONS ? 0xfU << 4 * positions : 0xffffU) &
           (split & BV_SPLIT_SLOPES ? 0x1111U << slopes : 0xffffU);
}

#endif
