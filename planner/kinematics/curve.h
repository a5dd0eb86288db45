/* Tip frames, the arcs that move them, and arcs placed in the world. */
#ifndef BV_CURVE_H
#define BV_CURVE_H

#include "planner/kinematics/vec.h"

#include <stddef.h>

/* Roll about the tip's z, then advance, bending toward its x. */
typedef struct bv_arc {
    double roll, curvature, length;
} bv_arc;

/* The tip: `tangent` is its z axis and `normal` its x axis. Its y is tangent x normal. */
typedef struct bv_frame {
    bv_vec position, tangent, normal;
} bv_frame;

/* A frame as callers and callbacks hold it. */
typedef struct bv_pose {
    double position[3];
    double quaternion[4]; /* w, x, y, z */
} bv_pose;

/* An arc in the world: it leaves `start` bending toward start.normal. */
typedef struct bv_curve {
    bv_frame start;
    double curvature, length;
} bv_curve;

/* Normalises the quaternion, which must not be zero. */
bv_frame bv_frame_from_pose(const bv_pose *pose);
bv_pose bv_pose_from_frame(const bv_frame *frame);

/* The least rotation that takes +z to the unit vector `tangent`. */
bv_frame bv_frame_toward(bv_vec position, bv_vec tangent);

static inline bv_vec bv_frame_binormal(const bv_frame *frame) {
    return bv_cross(frame->tangent, frame->normal);
}

/* The normal after a roll with this cosine and sine. One Newton step keeps it of unit length, or
 * the frame's rounding error would grow exponentially along a winding plan. */
static inline bv_vec bv_rolled_normal(const bv_frame *frame, double cosine, double sine) {
    const bv_vec normal =
        bv_add_scaled(bv_scale(frame->normal, cosine), bv_frame_binormal(frame), sine);
    return bv_scale(normal, 1.5 - 0.5 * bv_dot(normal, normal));
}

bv_frame bv_frame_rolled(const bv_frame *frame, double roll);

/* The angle of the rotation between two frames, resolved down to rounding. */
double bv_frame_angle(const bv_frame *a, const bv_frame *b);

bv_curve bv_curve_from_arc(const bv_frame *from, bv_arc arc);
bv_frame bv_curve_frame(const bv_curve *curve, double depth);
bv_vec bv_curve_point(const bv_curve *curve, double depth);

/* The part from `from` to `to`. */
bv_curve bv_curve_part(const bv_curve *curve, double from, double to);

/* The least distance from any point of the curve to `point`, in closed form. */
double bv_curve_distance(const bv_curve *curve, bv_vec point);

/* The least cosine between the curve's tangent, anywhere along it, and the unit `direction`. */
double bv_curve_least_cosine(const bv_curve *curve, bv_vec direction);

/* No point of the curve is farther than this from its chord, if it turns by pi or less. */
static inline double bv_sagitta(double curvature, double length) {
    return curvature * length * length / 8;
}

/* The frame after `arc`. */
bv_frame bv_frame_after(const bv_frame *from, bv_arc arc);

/* The frame `depth` along a plan, or at its end if it is shorter. */
bv_frame bv_plan_frame(const bv_frame *start, const bv_arc *arcs, size_t count, double depth);
double bv_plan_length(const bv_arc *arcs, size_t count);

#endif
