/* Affine functions under a map, for the 16 pixels of a patch at once.
 *
 * A trilinear map less any affine function is trilinear between voxel centres. So over a box in
 * index axes it is least where each coordinate is an end of the box or a whole number. Trying those
 * few knots gives the exact offset of a minorant with any gradient. */
#ifndef BV_BOUND_MAP_FIT_H
#define BV_BOUND_MAP_FIT_H

#include "planner/bound/kernels/vector.h"
#include "planner/bound/relaxation/map_minorant.h"
#include "planner/bound/tuning.h"

/* Along one axis, for some lanes. */
typedef struct bv_knots {
    bv_floats offsets[BV_MOST_KNOTS];              /* from the box's centre */
    bv_floats shares[BV_FIT_NODES][BV_MOST_KNOTS]; /* of each node in each knot's value */
} bv_knots;

static inline bv_floats bv_box_centres(const bv_map_window *w, int axis, int part) {
    return w->middle[axis] + (bv_lane_x(part) - 1.5F) * w->per_cell[0][axis] +
           (bv_lane_y(part) - 1.5F) * w->per_cell[1][axis];
}

BV_ALWAYS_INLINE void bv_place_knots(bv_knots *k, const bv_map_window *w, int axis, int part,
                                     int knots) {
    const bv_floats centre = bv_box_centres(w, axis, part);
    const bv_floats low = centre - w->half[axis], high = centre + w->half[axis];
    const bv_floats below =
        __builtin_convertvector(__builtin_convertvector(low, bv_ints), bv_floats);
    bv_floats at[BV_MOST_KNOTS];
#pragma GCC unroll 5
    for (int i = 0; i < knots; i++) {
        at[i] = i == 0 ? low : i == knots - 1 ? high : bv_floats_min(below + (float)i, high);
        k->offsets[i] = at[i] - centre;
    }
    for (int n = 0; n < w->count[axis]; n++)
#pragma GCC unroll 5
        for (int i = 0; i < knots; i++)
            k->shares[n][i] = bv_floats_max(1 - bv_floats_abs(at[i] - (float)n), bv_floats_of(0));
}

/* The map at the knots of one plane of nodes, by y and x. */
BV_ALWAYS_INLINE void bv_interpolate_plane(const bv_map_window *w, const bv_knots k[3], int z,
                                           int knots,
                                           bv_floats plane[BV_MOST_KNOTS][BV_MOST_KNOTS]) {
#pragma GCC unroll 25
    for (int i = 0; i < knots * knots; i++)
        plane[i / knots][i % knots] = bv_floats_of(0);
    for (int y = 0; y < w->count[1]; y++) {
        const float *row = bv_window_row(w, y, z);
        bv_floats line[BV_MOST_KNOTS];
#pragma GCC unroll 5
        for (int i = 0; i < knots; i++)
            line[i] = k[0].shares[0][i] * row[0] + k[0].shares[1][i] * row[1];
        for (int x = 2; x < w->count[0]; x++) {
#pragma GCC unroll 5
            for (int i = 0; i < knots; i++)
                line[i] += k[0].shares[x][i] * row[x];
        }
#pragma GCC unroll 25
        for (int i = 0; i < knots * knots; i++)
            plane[i / knots][i % knots] += k[1].shares[y][i / knots] * line[i % knots];
    }
}

/* For some lanes: the map's least over the box, and a minorant's value at its centre and gradient.
 */
typedef struct bv_box_fit {
    bv_floats least, value, gradient[3];
} bv_box_fit;

BV_ALWAYS_INLINE bv_box_fit bv_fit_boxes(const bv_map_window *w, int part, int knots) {
    bv_knots k[3];
    for (int axis = 0; axis < 3; axis++)
        bv_place_knots(&k[axis], w, axis, part, knots);
    bv_floats planes[BV_FIT_NODES][BV_MOST_KNOTS][BV_MOST_KNOTS],
        at[BV_MOST_KNOTS][BV_MOST_KNOTS][BV_MOST_KNOTS];
    for (int z = 0; z < w->count[2]; z++)
        bv_interpolate_plane(w, k, z, knots, planes[z]);
    for (int z = 0; z < knots; z++) {
#pragma GCC unroll 25
        for (int i = 0; i < knots * knots; i++)
            at[z][i / knots][i % knots] = k[2].shares[0][z] * planes[0][i / knots][i % knots];
        for (int n = 1; n < w->count[2]; n++)
#pragma GCC unroll 25
            for (int i = 0; i < knots * knots; i++)
                at[z][i / knots][i % knots] += k[2].shares[n][z] * planes[n][i / knots][i % knots];
    }

    /* The gradient is that between the means of opposite faces' corners. */
    bv_box_fit fit = {.least = bv_floats_of(INFINITY), .value = bv_floats_of(INFINITY)};
    const int end = knots - 1;
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        const int i = c & 1 ? end : 0, j = c & 2 ? end : 0;
        fit.gradient[0] += at[j][i][end] - at[j][i][0];
        fit.gradient[1] += at[j][end][i] - at[j][0][i];
        fit.gradient[2] += at[end][j][i] - at[0][j][i];
    }
    for (int axis = 0; axis < 3; axis++)
        fit.gradient[axis] *= 1 / (8 * w->half[axis]);
    for (int z = 0; z < knots; z++)
#pragma GCC unroll 5
        for (int y = 0; y < knots; y++) {
            bv_floats least = bv_floats_of(INFINITY), value = least;
#pragma GCC unroll 5
            for (int x = 0; x < knots; x++) {
                least = bv_floats_min(least, at[z][y][x]);
                value = bv_floats_min(value, at[z][y][x] - k[0].offsets[x] * fit.gradient[0]);
            }
            fit.least = bv_floats_min(fit.least, least);
            fit.value = bv_floats_min(fit.value, value - (k[1].offsets[y] * fit.gradient[1] +
                                                          k[2].offsets[z] * fit.gradient[2]));
        }
    return fit;
}

/* For boxes too large for knots: the least of the nodes round each, with no gradient. */
static inline bv_box_fit bv_least_in_boxes(const bv_map_window *w, int part) {
    bv_floats floors[3][BV_WINDOW_NODES]; /* INFINITY in the lanes that a node is no part of */
    for (int axis = 0; axis < 3; axis++)
        for (int n = 0; n < w->count[axis]; n++)
            floors[axis][n] = bv_floats_pick(
                bv_floats_abs(bv_box_centres(w, axis, part) - (float)n) < w->half[axis] + 1,
                bv_floats_of(-INFINITY), bv_floats_of(INFINITY));
    bv_floats box = bv_floats_of(INFINITY);
    for (int z = 0; z < w->count[2]; z++) {
        bv_floats plane = bv_floats_of(INFINITY);
        for (int y = 0; y < w->count[1]; y++) {
            const float *row = bv_window_row(w, y, z);
            bv_floats line = bv_floats_of(INFINITY);
            for (int x = 0; x < w->count[0]; x++)
                line = bv_floats_min(line, bv_floats_max(bv_floats_of(row[x]), floors[0][x]));
            plane = bv_floats_min(plane, bv_floats_max(line, floors[1][y]));
        }
        box = bv_floats_min(box, bv_floats_max(plane, floors[2][z]));
    }
    return (bv_box_fit){.least = box, .value = box};
}

static inline void bv_fit_map(const bv_map_window *w, bv_patch *patch) {
    for (int part = 0; part < BV_PARTS; part++) {
        const bv_box_fit fit = w->knots == 3   ? bv_fit_boxes(w, part, 3)
                               : w->knots == 4 ? bv_fit_boxes(w, part, 4)
                               : w->knots == 5 ? bv_fit_boxes(w, part, 5)
                                               : bv_least_in_boxes(w, part);
        const bv_floats zero = bv_floats_of(0), level = bv_floats_max(fit.least - w->base, zero);
        bv_floats along[2];
        for (int a = 0; a < 2; a++)
            along[a] = fit.gradient[0] * w->per_cell[a][0] + fit.gradient[1] * w->per_cell[a][1] +
                       fit.gradient[2] * w->per_cell[a][2];
        /* A chord will lie somewhat downhill of the centre, where a level bound may be the better.
         */
        const bv_floats value = fit.value - w->base;
        const bv_ints tilts =
            value - (bv_floats_abs(along[0]) + bv_floats_abs(along[1])) * (float)BV_DOWNHILL >
            level;
        bv_floats_store(patch->value, part,
                        bv_floats_load(patch->value, part) +
                            bv_floats_pick(tilts, value, level) * w->factor);
        for (int a = 0; a < 2; a++)
            bv_floats_store(patch->gradient[a], part,
                            bv_floats_load(patch->gradient[a], part) +
                                bv_floats_pick(tilts, along[a], zero) * w->factor);
    }
}

#endif
