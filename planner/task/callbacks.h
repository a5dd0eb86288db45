/* Calls into the caller's obstacles and costs, with their answers checked. A bad answer becomes the
 * task's fault, and after a fault nothing is called: all is blocked and costs infinitely much. */
#ifndef BV_CALLBACKS_H
#define BV_CALLBACKS_H

#include "planner/task/task.h"

#include <assert.h>

/* `points` holds x, y and z for each. */
void bv_ask_distances(const bv_task *task, const bv_obstacle *obstacle, const double *points,
                      size_t count, double *distances);
double bv_ask_distance(const bv_task *task, const bv_obstacle *obstacle, bv_vec point);
bool bv_ask_capsule(const bv_task *task, const bv_obstacle *obstacle, bv_vec from, bv_vec to,
                    double radius);

/* The distance to a shape or a distance callback, without its margin. */
static inline double bv_solid_distance(const bv_task *task, const bv_obstacle *solid,
                                       bv_vec point) {
    switch (solid->kind) {
    case BV_OBSTACLE_SHAPE:
        return bv_shape_distance(&solid->shape, point, NULL);
    case BV_OBSTACLE_DISTANCE:
        return bv_ask_distance(task, solid, point);
    case BV_OBSTACLE_MASK:
    case BV_OBSTACLE_YES_NO:
        break;
    }
    assert(!"not a solid");
    return 0;
}

/* How many of `count` poses, at most BV_BATCH, are free before the first that is not. */
int bv_ask_free(const bv_task *task, const bv_obstacle *obstacle, const bv_pose *poses, int count);
void bv_ask_densities(const bv_task *task, const bv_density *density, const bv_pose *poses,
                      int count, double *densities);

#endif
