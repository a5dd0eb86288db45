/* The obstacle voxels that a plan could touch, in the goal frame and sorted by depth. Only
 * those on a surface are kept: leaving an obstacle out is always sound. */
#ifndef BV_BOUND_OBSTACLE_VOXELS_H
#define BV_BOUND_OBSTACLE_VOXELS_H

#include "planner/base/memory.h"
#include "planner/bound/relaxation/goal_frame.h"
#include "planner/task/forbidden.h"

enum { BV_VOXEL_BINS = 128 };

/* The centre line keeps out of this ball, which is shrunk to cover single precision. */
typedef struct bv_voxel_ball {
    float x, y, z, radius;
} bv_voxel_ball;

typedef struct bv_voxel_bin {
    bv_voxel_ball *balls;
    size_t count, capacity;
} bv_voxel_bin;

typedef struct bv_obstacle_voxels {
    bv_voxel_bin bins[BV_VOXEL_BINS];
    double widest; /* of the balls' radii */
    size_t mask;   /* with `brick`, how far the gathering has come */
    size_t brick;
} bv_obstacle_voxels;

/* Gathers a few more into `voxels`, which begins as zeros, and adds to *work. */
bv_status bv_obstacle_voxels_gather(bv_obstacle_voxels *voxels, const bv_task *task,
                                    const bv_goal_frame *frame, bv_ledger *ledger, size_t *work);
void bv_obstacle_voxels_destroy(bv_obstacle_voxels *voxels);

static inline bool bv_obstacle_voxels_are_gathered(const bv_obstacle_voxels *voxels,
                                                   const bv_task *task) {
    return voxels->mask == bv_voxel_ball_sets(task);
}

static inline int bv_voxel_bin_at(const bv_goal_frame *frame, double z) {
    const double share = z / bv_goal_end(frame);
    return (int)bv_clamp(share * BV_VOXEL_BINS, 0, BV_VOXEL_BINS - 1);
}

#endif
