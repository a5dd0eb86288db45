#include "planner/world/shape.h"

double bv_shape_distance(const bv_shape *shape, bv_vec point, bv_vec *away) {
    const bv_vec axes[3] = {shape->frame.normal, bv_frame_binormal(&shape->frame),
                            shape->frame.tangent};
    const bv_vec offset = bv_sub(point, shape->frame.position);
    double extents[3];
    bv_vec_store(shape->half_extents, extents);

    bv_vec outside = {0, 0, 0}, nearest_face = axes[0];
    double depth = -INFINITY;
    for (int a = 0; a < 3; a++) {
        const double along = bv_dot(offset, axes[a]), past = fabs(along) - extents[a];
        const bv_vec face = bv_scale(axes[a], copysign(1, along));
        outside = bv_add_scaled(outside, face, bv_max(past, 0));
        if (past > depth) {
            depth = past;
            nearest_face = face;
        }
    }
    const double distance = bv_norm(outside);
    if (away)
        *away = distance > 0 ? bv_scale(outside, 1 / distance) : nearest_face;
    return (distance > 0 ? distance : depth) - shape->radius;
}

static bv_vec magnitudes(bv_vec v) {
    return (bv_vec){fabs(v.x), fabs(v.y), fabs(v.z)};
}

bv_aabb bv_shape_bounds(const bv_shape *shape) {
    const bv_frame *frame = &shape->frame;
    bv_vec half = bv_scale(magnitudes(frame->normal), shape->half_extents.x);
    half = bv_add_scaled(half, magnitudes(bv_frame_binormal(frame)), shape->half_extents.y);
    half = bv_add_scaled(half, magnitudes(frame->tangent), shape->half_extents.z);
    return bv_aabb_grown(bv_aabb_around(frame->position, half), shape->radius);
}
