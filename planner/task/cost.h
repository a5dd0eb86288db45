/* The search's quick estimates of cost. A plan's reported cost comes from the certifier. */
#ifndef BV_COST_H
#define BV_COST_H

#include "planner/task/task.h"

/* Arrays of densities need room for bv_padded(count). */

static inline bool bv_cost_is_uniform(const bv_task *task) {
    return task->cost->term_count == 0;
}

/* Tuning, in mm: how far apart the search samples the density. A little more than a map's voxels,
 * held between two lengths that follow the task's scale. */
static inline double bv_cost_spacing(const bv_task *task) {
    const double widest = task->cost->tabulated ? 1.25 : 0.625;
    return bv_clamp(1.2 * task->cost->finest_voxel, 0.1 * task->scale, widest * task->scale);
}

/* Densities at `count` points, at most BV_BATCH. A cost that reads the tip's direction is given the
 * start's. `gradients` may be NULL. */
void bv_densities(const bv_task *task, const bv_points *points, int count, float *densities,
                  bv_points *gradients);

/* Densities at first, first + step, ... along a curve; `count` is at most BV_BATCH. */
void bv_curve_densities(const bv_task *task, const bv_curve *curve, double first, double step,
                        int count, float *densities);

/* The midpoint rule at about bv_cost_spacing. It may give up, with any value above `limit`, past
 * that. */
double bv_curve_cost(const bv_task *task, const bv_curve *curve, double limit);

#endif
