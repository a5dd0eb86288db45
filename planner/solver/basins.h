/* Routes that have been optimised already, so that none is descended twice. */
#ifndef BV_BASINS_H
#define BV_BASINS_H

#include "planner/refine/path.h"

enum { BV_LANDMARKS = 4, BV_MAX_BASINS = 256 };

/* Points at fixed depths along a route. */
typedef struct bv_signature {
    bv_vec points[BV_LANDMARKS];
} bv_signature;

/* It forgets the oldest when full. Set `count` to 0 to begin. */
typedef struct bv_basins {
    size_t count;
    bv_signature seen[BV_MAX_BASINS];
} bv_basins;

bv_signature bv_signature_of(const bv_task *task, const bv_path *path);

bool bv_basins_hold(const bv_basins *basins, const bv_signature *route, double near);

/* Adds the route unless one within `near` mm is known. Returns whether it was new. */
bool bv_basins_add(bv_basins *basins, const bv_signature *route, double near);

#endif
