/* The vector kernels. Each works on every lane alike, so its width never changes a result. */
#ifndef BV_KERNELS_H
#define BV_KERNELS_H

#include <stdbool.h>
#include <stdint.h>

/* Kernels round `count` up to their width: inputs must be finite, and outputs have room, up to the
 * next multiple of BV_WIDEST. */
enum { BV_WIDEST = 16, BV_BATCH = 64 };

/* Points relative to the task's origin, which keeps single precision good to a micrometre. */
typedef struct bv_points {
    _Alignas(64) float x[BV_BATCH];
    float y[BV_BATCH], z[BV_BATCH];
} bv_points;

/* A field as one task sees it. */
typedef struct bv_sampler {
    float to_index[3][4]; /* from the task's coordinates */
    float last[3];        /* the greatest index on each axis */
    int32_t across, down; /* bricks */
    const int32_t *table;
    const void *values;
    float floor;      /* maps */
    float scale;      /* maps: the term's weight; distances: mm^2 per stored unit */
    float concave[3]; /* distances: what interpolating along each axis may overstate */
} bv_sampler;

/* Samples at first, first + step, ... along an arc, which may turn 1.6 radians by the last. */
typedef struct bv_arc_samples {
    float position[3], tangent[3], normal[3];
    float curvature, first, step;
} bv_arc_samples;

typedef struct bv_kernels {
    const char *name;
    void (*arc_points)(const bv_arc_samples *samples, int count, bv_points *points);
    /* Adds the map's weighted density to `densities`. */
    void (*add_density)(const bv_sampler *map, const bv_points *points, int count,
                        float *densities);
    /* The same, and adds its gradient to `gradients`. */
    void (*add_density_gradient)(const bv_sampler *map, const bv_points *points, int count,
                                 float *densities, bv_points *gradients);
    /* Lower bounds on the squared distance to a layer's voxels. */
    void (*squared_distances)(const bv_sampler *layer, const bv_points *points, int count,
                              float *squares);
} bv_kernels;

/* The widest that this processor runs, or the portable ones. */
const bv_kernels *bv_kernels_select(bool portable);

/* Every set that this processor runs, portable first; NULL past the last. */
const bv_kernels *bv_kernels_available(int index);

#endif
