/* A lower bound on the cost's density throughout a box, whatever the entry and the direction. */
#ifndef BV_LEAST_DENSITY_H
#define BV_LEAST_DENSITY_H

#include "planner/task/task.h"

/* Boxes of one size and orientation. */
typedef struct bv_box_shape {
    double radius;                           /* from the centre to the farthest point that counts */
    double index_span[BV_MAX_COST_TERMS][3]; /* its half extents in each map's voxels */
    bool is_parallel[BV_MAX_COST_TERMS];     /* to that map's axes */
} bv_box_shape;

/* The shape of a grid's cells. */
bv_box_shape bv_box_shape_of(const bv_cost *cost, const bv_grid *grid);

/* A box that holds a ball. */
bv_box_shape bv_box_round_ball(const bv_cost *cost, double radius);

typedef struct bv_box_density {
    double least;
    bool is_trilinear; /* the interpolant of bv_corner_density is a lower bound there too */
} bv_box_density;

/* Both add the time taken, in nanoseconds, roughly, to *work. */
bv_box_density bv_least_density(const bv_task *task, const bv_box_shape *shape, bv_vec centre,
                                size_t *work);
double bv_corner_density(const bv_task *task, bv_vec corner, size_t *work);

#endif
