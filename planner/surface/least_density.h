/* A lower bound on the cost's density throughout a box, whatever the entry and the direction. */
#ifndef BV_LEAST_DENSITY_H
#define BV_LEAST_DENSITY_H

#include "planner/task/task.h"

/* Boxes of one size and orientation. */
typedef struct bv_box_shape {
    double radius;                           /* from the centre to a corner */
    double index_span[BV_MAX_COST_TERMS][3]; /* its half extents in each map's voxels */
} bv_box_shape;

/* `half_axes` lead from a box's centre to three of its faces. */
bv_box_shape bv_box_shape_of(const bv_cost *cost, const bv_vec half_axes[3]);

/* Adds the time taken, in nanoseconds, roughly, to *work. */
double bv_least_density(const bv_task *task, const bv_box_shape *shape, bv_vec centre,
                        size_t *work);

#endif
