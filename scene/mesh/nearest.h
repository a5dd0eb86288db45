/* The point of a segment or a triangle that is nearest to the origin. Either may be degenerate. */
#ifndef BVS_NEAREST_H
#define BVS_NEAREST_H

#include "planner/kinematics/vec.h"

#include <stdbool.h>

typedef struct bvs_nearest {
    bv_vec point;
    double squared;   /* its distance, squared */
    unsigned corners; /* a bit for each corner that it is a mix of */
    double excess;    /* the distance may be too high by this, the width of a sliver */
} bvs_nearest;

static inline bvs_nearest bvs_nearest_at(bv_vec point, unsigned corners) {
    return (bvs_nearest){point, bv_dot(point, point), corners, 0};
}

static inline bvs_nearest bvs_nearest_on_edge(const bv_vec *corners, int from, int to) {
    const bv_vec a = corners[from], along = bv_sub(corners[to], a);
    const double reach = -bv_dot(a, along), squared = bv_dot(along, along);
    if (reach <= 0 || reach >= squared) {
        return reach <= 0 ? bvs_nearest_at(a, 1U << from) : bvs_nearest_at(corners[to], 1U << to);
    }
    /* The same as a + t * along, but at right angles to the edge however near the origin is. */
    const bv_vec point = bv_scale(bv_cross(along, bv_cross(a, along)), 1 / squared);
    return bvs_nearest_at(point, 1U << from | 1U << to);
}

/* a b - c d, to two roundings however much cancels (Kahan's method). */
static inline double bvs_difference_of_products(double a, double b, double c, double d) {
    const double rounded = c * d;
    return fma(a, b, -rounded) - fma(c, d, -rounded);
}

/* A plain cross product of nearly parallel sides would tilt a thin triangle's plane. */
static inline bv_vec bvs_triangle_normal(bv_vec ab, bv_vec ac) {
    const bv_vec plain = bv_cross(ab, ac);
    if (bv_dot(plain, plain) > 1e-4 * bv_dot(ab, ab) * bv_dot(ac, ac)) {
        return plain;
    }
    return (bv_vec){bvs_difference_of_products(ab.y, ac.z, ab.z, ac.y),
                    bvs_difference_of_products(ab.z, ac.x, ab.x, ac.z),
                    bvs_difference_of_products(ab.x, ac.y, ab.y, ac.x)};
}

static inline bvs_nearest bvs_nearest_on_triangle(const bv_vec *corners, int a, int b, int c) {
    const int order[4] = {a, b, c, a};
    const bv_vec ab = bv_sub(corners[b], corners[a]), ac = bv_sub(corners[c], corners[a]);
    const bv_vec normal = bvs_triangle_normal(ab, ac);
    const double area = bv_dot(normal, normal);
    /* Thinner than this, rounding decides which side of an edge a point is on: use the edges. */
    const bool is_sliver = area <= 1e-18 * bv_dot(ab, ab) * bv_dot(ac, ac);
    bvs_nearest best = {.squared = INFINITY};
    for (int edge = 0; edge < 3; edge++) {
        const bv_vec from = corners[order[edge]], along = bv_sub(corners[order[edge + 1]], from);
        if (is_sliver || bv_dot(normal, bv_cross(from, along)) <= 0) {
            const bvs_nearest candidate =
                bvs_nearest_on_edge(corners, order[edge], order[edge + 1]);
            best = candidate.squared < best.squared ? candidate : best;
        }
    }
    if (is_sliver && area > 0) {
        best.excess = sqrt(area / bv_max(bv_dot(ab, ab), bv_dot(ac, ac)));
    }
    return best.corners ? best
                        : bvs_nearest_at(bv_scale(normal, bv_dot(normal, corners[a]) / area),
                                         1U << a | 1U << b | 1U << c);
}

#endif
