/* The voxels at the edge of an entry clearing. Whether each is an obstacle depends on where the
 * needle truly went in, and an error that takes the tip toward one also tends to clear it. */
#ifndef BV_RIM_H
#define BV_RIM_H

#include "planner/steering/estimator.h"
#include "planner/steering/trajectory.h"

enum { BV_MAX_RIM_VOXELS = 256 };

typedef struct bv_rim_voxel {
    bv_vec centre;
    double keep, clearing; /* from the centre line, and from the entry */
} bv_rim_voxel;

typedef struct bv_rim {
    int count;
    bool complete; /* false if there were too many to list */
    bv_rim_voxel voxels[BV_MAX_RIM_VOXELS];
} bv_rim;

/* Those within `band` of the edge, and of the collision rule for the trajectory. */
void bv_rim_find(bv_rim *rim, const bv_task *task, const bv_trajectory *trajectory, double band);

/* The probability that a voxel is an obstacle and that the true tip comes too near to it, where the
 * estimated one has `contact` with it on a leg that begins at the estimate. */
double bv_rim_probability(const bv_rim_voxel *voxel, const bv_estimator *estimator,
                          const bv_leg *leg, const bv_span_contact *contact);

#endif
