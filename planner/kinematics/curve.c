#include "planner/kinematics/curve.h"

#include "planner/kinematics/span.h"

#include <stdbool.h>

bv_frame bv_frame_from_pose(const bv_pose *pose) {
    const double *q = pose->quaternion;
    /* Scaling first keeps the squares of a tiny or huge quaternion in range. */
    const double most = bv_max(bv_max(fabs(q[0]), fabs(q[1])), bv_max(fabs(q[2]), fabs(q[3])));
    const double w = q[0] / most, x = q[1] / most, y = q[2] / most, z = q[3] / most;
    const double s = 2 / (w * w + x * x + y * y + z * z);
    return (bv_frame){bv_vec_from(pose->position),
                      {s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)},
                      {1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)}};
}

bv_pose bv_pose_from_frame(const bv_frame *frame) {
    const bv_vec x = frame->normal, y = bv_frame_binormal(frame), z = frame->tangent;
    /* Each row is the quaternion times four times one of its parts; the largest part is the most
     * accurate. */
    const double rows[4][4] = {{1 + x.x + y.y + z.z, y.z - z.y, z.x - x.z, x.y - y.x},
                               {y.z - z.y, 1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z},
                               {z.x - x.z, x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y},
                               {x.y - y.x, z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z}};
    int best = 0;
    for (int i = 1; i < 4; i++)
        if (rows[i][i] > rows[best][best])
            best = i;
    const double *q = rows[best];
    const double scale =
        copysign(1, q[0]) / sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    return (bv_pose){{frame->position.x, frame->position.y, frame->position.z},
                     {q[0] * scale, q[1] * scale, q[2] * scale, q[3] * scale}};
}

bv_frame bv_frame_toward(bv_vec position, bv_vec tangent) {
    const double across = hypot(tangent.x, tangent.y);
    const double c = across > 0 ? tangent.x / across : 1, s = across > 0 ? tangent.y / across : 0;
    const bv_vec normal = {tangent.z * c * c + s * s, (tangent.z - 1) * c * s, -tangent.x};
    return (bv_frame){position, tangent, normal};
}

bv_frame bv_frame_rolled(const bv_frame *frame, double roll) {
    if (roll == 0)
        return *frame;
    return (bv_frame){frame->position, frame->tangent,
                      bv_rolled_normal(frame, cos(roll), sin(roll))};
}

double bv_frame_angle(const bv_frame *a, const bv_frame *b) {
    /* The rotation from a to b is the sum of the outer products of their axes. */
    const bv_vec ya = bv_frame_binormal(a), yb = bv_frame_binormal(b);
    const bv_vec twice_sine = bv_add(bv_add(bv_cross(a->normal, b->normal), bv_cross(ya, yb)),
                                     bv_cross(a->tangent, b->tangent));
    const double trace =
        bv_dot(a->normal, b->normal) + bv_dot(ya, yb) + bv_dot(a->tangent, b->tangent);
    return atan2(bv_norm(twice_sine), trace - 1);
}

bv_curve bv_curve_from_arc(const bv_frame *from, bv_arc arc) {
    return (bv_curve){bv_frame_rolled(from, arc.roll), arc.curvature, arc.length};
}

/* sin(h) / h and cos(h). The series are exact to rounding below 0.5, and far quicker than libm. */
static void half_turn(double h, double *sinc, double *cosine) {
    if (fabs(h) > 0.5) {
        *sinc = sin(h) / h;
        *cosine = cos(h);
        return;
    }
    const double u = h * h, v = u * u;
    *sinc = (1 - u / 6) + v * ((1. / 120 - u * (1. / 5040)) +
                               v * ((1. / 362880 - u * (1. / 39916800)) + v * (1. / 6227020800)));
    *cosine = (1 - u / 2) + v * ((1. / 24 - u * (1. / 720)) +
                                 v * ((1. / 40320 - u * (1. / 3628800)) +
                                      v * (1. / 479001600 - u * (1. / 87178291200))));
}

bv_frame bv_curve_frame(const bv_curve *curve, double depth) {
    const double half = 0.5 * curve->curvature * depth;
    double sinc, half_cosine;
    half_turn(half, &sinc, &half_cosine);
    const double half_sine = sinc * half, chord = sinc * depth;
    const double sine = 2 * half_sine * half_cosine, cosine = 1 - 2 * half_sine * half_sine;
    const bv_vec t = curve->start.tangent, n = curve->start.normal;
    const bv_vec step = bv_add_scaled(bv_scale(t, chord * half_cosine), n, chord * half_sine);
    return (bv_frame){bv_add(curve->start.position, step),
                      bv_add_scaled(bv_scale(t, cosine), n, sine),
                      bv_add_scaled(bv_scale(n, cosine), t, -sine)};
}

bv_vec bv_curve_point(const bv_curve *curve, double depth) {
    return bv_curve_frame(curve, depth).position;
}

bv_curve bv_curve_part(const bv_curve *curve, double from, double to) {
    return (bv_curve){bv_curve_frame(curve, from), curve->curvature, to - from};
}

double bv_curve_distance(const bv_curve *curve, bv_vec point) {
    /* One lap holds every point of a longer curve, and its thirds each turn by less than pi. */
    const double lap = curve->curvature > 0 ? 2 * BV_PI / curve->curvature : INFINITY;
    const double length = bv_min(curve->length, lap);
    const int pieces = length > lap / 3 ? 3 : 1;
    double least = INFINITY;
    for (int i = 0; i < pieces; i++) {
        const bv_span span = bv_curve_span(curve, length * i / pieces, length * (i + 1) / pieces);
        least = bv_min(least, bv_span_squared_distance(&span, point));
    }
    return sqrt(least);
}

double bv_curve_least_cosine(const bv_curve *curve, bv_vec direction) {
    /* The cosine is a sinusoid of the angle turned: least at an end, or at its trough. */
    const double a = bv_dot(curve->start.tangent, direction);
    const double b = bv_dot(curve->start.normal, direction);
    const bv_frame end = bv_curve_frame(curve, curve->length);
    const double turn = curve->curvature * curve->length;
    const bool passes_trough =
        turn < 3 ? b < 0 && bv_dot(end.normal, direction) > 0 : atan2(b, a) + BV_PI <= turn;
    return passes_trough ? -hypot(a, b) : bv_min(a, bv_dot(end.tangent, direction));
}

bv_frame bv_frame_after(const bv_frame *from, bv_arc arc) {
    const bv_curve curve = bv_curve_from_arc(from, arc);
    return bv_curve_frame(&curve, arc.length);
}

bv_frame bv_plan_frame(const bv_frame *start, const bv_arc *arcs, size_t count, double depth) {
    bv_frame frame = *start;
    for (size_t i = 0; i < count && depth > 0; i++) {
        bv_arc part = arcs[i];
        part.length = bv_min(part.length, depth);
        frame = bv_frame_after(&frame, part);
        depth -= arcs[i].length;
    }
    return frame;
}

double bv_plan_length(const bv_arc *arcs, size_t count) {
    double length = 0;
    for (size_t i = 0; i < count; i++)
        length += arcs[i].length;
    return length;
}
