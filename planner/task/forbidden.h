/* The space that the obstacles provably forbid, in bulk, for the lower bound. */
#ifndef BV_FORBIDDEN_H
#define BV_FORBIDDEN_H

#include "planner/task/task.h"

/* An obstacle that forbids an open ball of `radius` round each set voxel of a mask, but for those
 * within `entry_clearing` of the entry. */
typedef struct bv_voxel_balls {
    const bv_mask *mask;
    double radius, entry_clearing;
} bv_voxel_balls;

/* Obstacles numbered under this count are of that form. The rest are left to bv_solids_forbid. */
static inline size_t bv_voxel_ball_sets(const bv_task *task) {
    return task->world->mask_count;
}

bv_voxel_balls bv_voxel_balls_of(const bv_task *task, size_t obstacle);

/* Bit i is set if one solid forbids all within `radius` of points[i]. There are at most 32 points,
 * and they lie in the ball `around`. Adds the time taken, in nanoseconds, roughly, to *work. */
uint32_t bv_solids_forbid(const bv_task *task, const bv_vec *points, int count, bv_sphere around,
                          double radius, size_t *work);

#endif
