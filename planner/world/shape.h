/* Solid shapes with a closed-form distance. */
#ifndef BV_SHAPE_H
#define BV_SHAPE_H

#include "planner/kinematics/curve.h"
#include "planner/world/bvh.h"

/* The points within `radius` of a box, whose x, y and z are `frame`'s. A sphere has no extents, a
 * capsule only the third, and a box no radius. */
typedef struct bv_shape {
    bv_frame frame;
    bv_vec half_extents;
    double radius;
} bv_shape;

/* Signed distance to the surface. `away`, if not NULL, gets its unit gradient. */
double bv_shape_distance(const bv_shape *shape, bv_vec point, bv_vec *away);

bv_aabb bv_shape_bounds(const bv_shape *shape);

#endif
