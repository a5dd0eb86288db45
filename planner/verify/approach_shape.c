/* A piece of a curve against a convex shape. The shape lies behind its supporting plane in any
 * direction, so a badly chosen direction could only weaken a bound, never falsify it. */
#include "planner/verify/approach.h"

static const double SHORTEST_SPAN = 1e-10, MEASURING_TOLERANCE = 1e-7;

typedef struct meeting {
    bv_approach *approach;
    int obstacle;
    const bv_shape *shape;
    const bv_stretch *piece;
    double keep; /* the distance to keep from the shape's box */
} meeting;

static bv_vec in_shape_axes(const bv_shape *shape, bv_vec v) {
    return (bv_vec){bv_dot(v, shape->frame.normal), bv_dot(v, bv_frame_binormal(&shape->frame)),
                    bv_dot(v, shape->frame.tangent)};
}

/* The unit direction from the box to a point, or from within it out through the nearest face. */
static bv_vec outward_direction(bv_vec point, bv_vec half) {
    const bv_vec past = {fabs(point.x) - half.x, fabs(point.y) - half.y, fabs(point.z) - half.z};
    const double most = bv_max(past.x, bv_max(past.y, past.z));
    bv_vec way = {past.x == most, past.y == most && past.x < most, past.x < most && past.y < most};
    if (most > 1e-100)
        way = bv_unit((bv_vec){bv_max(past.x, 0), bv_max(past.y, 0), bv_max(past.z, 0)});
    return (bv_vec){copysign(way.x, point.x), copysign(way.y, point.y), copysign(way.z, point.z)};
}

static void search_span(const meeting *m, double middle, double half) {
    bv_approach *approach = m->approach;
    const bv_shape *shape = m->shape;
    const bv_tip tip = bv_tip_advanced(&m->piece->from, m->piece->curvature, middle);
    const bv_vec point = in_shape_axes(shape, bv_sub(tip.position, shape->frame.position));
    const bv_vec way = outward_direction(point, shape->half_extents);
    const double support =
        bv_dot((bv_vec){fabs(way.x), fabs(way.y), fabs(way.z)}, shape->half_extents);
    const double size = bv_extent(point) + support + m->keep + m->piece->length;
    const double clearance =
        bv_dot(way, point) - support - m->keep - (tip.drift + 64 * BV_ROUNDOFF * size);
    const double slope = fabs(bv_dot(way, in_shape_axes(shape, tip.tangent))) + tip.twist;
    const double least = clearance - half * (slope + fabs(m->piece->curvature) * half / 2);

    bv_approach_note(approach, m->obstacle, half < SHORTEST_SPAN ? least : clearance,
                     m->piece->depth + middle);
    const double tolerance = approach->deciding ? 0 : MEASURING_TOLERANCE;
    for (int side = -1; side <= 1 && half >= SHORTEST_SPAN; side += 2)
        if (least < approach->clearance - tolerance && !bv_approach_is_over(approach))
            search_span(m, middle + side * half / 2, half / 2);
}

void bv_approach_shape(bv_approach *approach, int number, const bv_obstacle *obstacle,
                       const bv_stretch *piece) {
    const bv_shape *shape = &obstacle->shape;
    /* The allowance must not swallow a flat shape whole, and let a needle of no width through. */
    const bv_vec half = shape->half_extents;
    const double least_keep = 3 * BV_ALLOWANCE - bv_min(half.x, bv_min(half.y, half.z));
    const double keep =
        bv_max(shape->radius + bv_approach_inflation(approach, obstacle), least_keep);
    const meeting m = {approach, number, shape, piece, keep};
    search_span(&m, piece->length / 2, piece->length / 2);
}
