/* libccd has no distance query, so the distance is found here, by the method of Gilbert, Johnson
 * and Keerthi (1988): walk a simplex of the difference of the two shapes toward the origin. */
#include "scene/mesh/convex.h"

#include "scene/mesh/nearest.h"

#include <ccd/ccd.h>

enum { MAX_STEPS = 200, LIBCCD_STEPS = 50 };

/* In millimetres. */
static const double precision = 1e-10;

/* Both shapes are moved so that the segment starts at the origin: libccd's tolerances are absolute.
 */
typedef struct pair {
    const bvs_convex *convex;
    bv_vec origin, along;
    double radius;
} pair;

static bv_vec shape_support(const pair *self, bv_vec direction) {
    return bv_sub(self->convex->support(self->convex->shape, direction), self->origin);
}

static bv_vec segment_support(const pair *self, bv_vec direction) {
    return bv_dot(self->along, direction) > 0 ? self->along : (bv_vec){0, 0, 0};
}

/* The nearest point on a simplex that has just gained its last corner. */
static bvs_nearest nearest_on_simplex(const bv_vec *corners, int count) {
    if (count < 4) {
        return count == 1   ? bvs_nearest_at(corners[0], 1)
               : count == 2 ? bvs_nearest_on_edge(corners, 0, 1)
                            : bvs_nearest_on_triangle(corners, 0, 1, 2);
    }
    bvs_nearest best = {.squared = INFINITY};
    for (int face = 0; face < 3; face++) {
        const bvs_nearest candidate = bvs_nearest_on_triangle(corners, face, (face + 1) % 3, 3);
        best = candidate.squared < best.squared ? candidate : best;
    }
    return best;
}

/* Every value that `gap` takes is the width of a real slab, so rounding in the walk can only make
 * the answer low. A simplex round the origin comes no nearer, and so ends the walk at 0. */
static double find_gap(const pair *self, double enough) {
    bv_vec corners[4];
    int count = 0;
    bvs_nearest nearest = {.point = {1, 0, 0}, .squared = INFINITY};
    double gap = 0;
    for (int step = 0; step < MAX_STEPS; step++) {
        const bv_vec away = bv_unit(nearest.point);
        corners[count] =
            bv_sub(shape_support(self, bv_scale(away, -1)), segment_support(self, away));
        gap = bv_max(bv_dot(corners[count++], away), gap);
        if (gap > enough || sqrt(nearest.squared) - gap <= precision) {
            break;
        }
        const bvs_nearest next = nearest_on_simplex(corners, count);
        if (next.squared >= nearest.squared || next.squared <= precision * precision) {
            break;
        }
        nearest = next;
        const int held = count;
        count = 0;
        for (int i = 0; i < held; i++) {
            if (nearest.corners >> i & 1) {
                corners[count++] = corners[i];
            }
        }
    }
    return gap;
}

double bvs_convex_distance(const bvs_convex *convex, bv_vec from, bv_vec to) {
    return find_gap(&(pair){convex, from, bv_sub(to, from), 0}, INFINITY);
}

static void support_shape(const void *object, const ccd_vec3_t *direction, ccd_vec3_t *point) {
    bv_vec_store(shape_support(object, bv_vec_from(direction->v)), point->v);
}

static void support_capsule(const void *object, const ccd_vec3_t *direction, ccd_vec3_t *point) {
    const pair *self = object;
    const bv_vec toward = bv_vec_from(direction->v);
    const double length = bv_norm(toward);
    bv_vec_store(bv_add_scaled(segment_support(self, toward), toward,
                               length > 0 ? self->radius / length : 0),
                 point->v);
}

bool bvs_convex_misses(const bvs_convex *convex, bv_vec from, bv_vec to, double radius) {
    const pair self = {convex, from, bv_sub(to, from), radius};
    ccd_t settings;
    CCD_INIT(&settings);
    settings.support1 = support_shape;
    settings.support2 = support_capsule;
    settings.max_iterations = LIBCCD_STEPS;
    /* libccd also says "free" when it runs out of steps, so only the plane is believed. */
    const double enough = radius + precision;
    return !ccdGJKIntersect(&self, &self, &settings) && find_gap(&self, enough) > enough;
}
