/* A start surface: the needle may enter at any of its sites, in any direction within a cone there.
 * planner/surface/ chooses among them; every other engine works from one pose. */
#ifndef BV_TASK_SURFACE_H
#define BV_TASK_SURFACE_H

#include "planner/world/mask.h"

/* A site is the centre of a set voxel of `mask` that has an unset face neighbour. All pointers are
 * borrowed. */
typedef struct bv_surface {
    const bv_mask *mask; /* NULL if the query starts from a pose */
    double max_angle;    /* from the cone's axis */

    /* The axis is the mask's smoothed normal, pointing into the mask or out of it. */
    double smoothing; /* mm: the Gaussian's standard deviation */
    bool outward;

    /* Unless this is NULL, the axis is the airway's, and a site must admit the bronchoscope. */
    const struct bv_airway *airway;
    double scope_diameter;

    /* Sites lie in this ball, whose radius may be INFINITY, and in a set voxel of this mask. */
    bv_sphere within;
    const bv_mask *within_mask; /* may be NULL */
} bv_surface;

#endif
