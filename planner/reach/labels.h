/* A grid of goals, and what is known of each. */
#ifndef BV_REACH_LABELS_H
#define BV_REACH_LABELS_H

#include "planner/base/memory.h"
#include "planner/task/task.h"

/* See bevel_reach_label. */
typedef enum bv_label {
    BV_UNASKED,
    BV_REACHABLE,
    BV_UNREACHABLE,
    BV_UNDECIDED,
    BV_LABELS
} bv_label;

/* A voxel's goal is the ball of `tolerance` round its centre. */
typedef struct bv_labels {
    bv_grid grid; /* along the world's axes */
    double spacing, tolerance;
    uint8_t *values; /* first axis fastest */
    uint64_t counts[BV_LABELS];
} bv_labels;

/* The voxels from `low` to `high` along each axis, both included. */
typedef struct bv_voxel_box {
    int low[3], high[3];
} bv_voxel_box;

/* Covers the `inside` masks and `within`, which may be NULL, or with neither all that the needle's
 * length allows. The voxels whose centres they hold are undecided, and the rest unasked. A grid of
 * over `most_voxels` is BV_PAST_LIMIT. After a failure, `values` may still be released. */
bv_status bv_labels_init(bv_labels *labels, const bv_task *task, const bv_mask *within,
                         double spacing, double tolerance, size_t most_voxels, bv_ledger *ledger,
                         char *why);

static inline size_t bv_labels_size(const bv_labels *labels) {
    const int *shape = labels->grid.shape;
    return (size_t)shape[0] * (size_t)shape[1] * (size_t)shape[2];
}

static inline size_t bv_labels_voxel(const bv_labels *labels, int i, int j, int k) {
    const int *shape = labels->grid.shape;
    return ((size_t)k * (size_t)shape[1] + (size_t)j) * (size_t)shape[0] + (size_t)i;
}

static inline void bv_labels_set(bv_labels *labels, size_t voxel, bv_label label) {
    labels->counts[labels->values[voxel]]--;
    labels->counts[label]++;
    labels->values[voxel] = (uint8_t)label;
}

void bv_labels_indices(const bv_labels *labels, size_t voxel, int indices[3]);
bv_goal bv_labels_goal(const bv_labels *labels, size_t voxel);

/* Finds the voxel that holds `point`; false if the grid has none. */
bool bv_labels_find(const bv_labels *labels, bv_vec point, size_t *voxel);

/* The grid's voxels that are at most `steps` from `indices` along each axis. */
bv_voxel_box bv_labels_around(const bv_labels *labels, const int indices[3], int steps);

#endif
