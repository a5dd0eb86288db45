/* Voxels on a grid, in memory. */
#ifndef BVS_VOLUME_H
#define BVS_VOLUME_H

#include "planner/kinematics/vec.h"
#include "scene/error.h"

#include <stddef.h>
#include <stdint.h>

enum { BVS_MAX_AXIS = 4096 };
#define BVS_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
#define BVS_MAX_VOXELS ((uint64_t)1 << 31)

/* The same numbers as bevel_voxel_type. */
typedef enum bvs_voxel_type {
    BVS_UINT8,
    BVS_INT8,
    BVS_UINT16,
    BVS_INT16,
    BVS_UINT32,
    BVS_INT32,
    BVS_UINT64,
    BVS_INT64,
    BVS_FLOAT32,
    BVS_FLOAT64,
    BVS_BIT /* voxel n is (byte[n / 8] >> n % 8) & 1, with no padding between rows */
} bvs_voxel_type;

typedef struct bvs_grid {
    size_t shape[3];
    double affine[3][4]; /* (i, j, k, 1) to a voxel's centre, in RAS millimetres */
} bvs_grid;

enum { BVS_DOUBT_NAME_SIZE = 64 };

/* What a reader saw that is legal, but may be a slip. All zeros is nothing. */
typedef struct bvs_volume_doubts {
    bool is_space_assumed; /* the header does not say how its axes lie */
    bool is_moved;         /* by a `placement`, so that it may rightly lie unlike its fellows */
    bool slicer_differs;   /* Slicer places the voxels by `slicer_affine` */
    double slicer_affine[3][4];

    /* Only of a mask. */
    uint64_t dropped_voxels; /* clearly above 0, but under 0.5 */
    bool is_image;           /* its values are intensities, from `least` to `most` */
    double least, most;
    size_t empty_segments; /* among those chosen */
    char empty_segment[BVS_DOUBT_NAME_SIZE];
} bvs_volume_doubts;

/* Packed, first axis fastest, in the machine's byte order. All zeros is an empty volume. */
typedef struct bvs_volume {
    bvs_grid grid;
    bvs_voxel_type type;
    double slope, intercept;
    void *data;
    bvs_volume_doubts doubts;
} bvs_volume;

static inline size_t bvs_grid_voxels(const bvs_grid *grid) {
    return grid->shape[0] * grid->shape[1] * grid->shape[2];
}

static inline bv_vec bvs_grid_axis(const bvs_grid *grid, int axis) {
    return (bv_vec){grid->affine[0][axis], grid->affine[1][axis], grid->affine[2][axis]};
}

static inline bv_vec bvs_grid_point(const bvs_grid *grid, double i, double j, double k) {
    bv_vec point = bv_add_scaled(bvs_grid_axis(grid, 3), bvs_grid_axis(grid, 0), i);
    point = bv_add_scaled(point, bvs_grid_axis(grid, 1), j);
    return bv_add_scaled(point, bvs_grid_axis(grid, 2), k);
}

static inline bool bvs_mask_get(const bvs_volume *mask, size_t voxel) {
    return (((const uint8_t *)mask->data)[voxel / 8] >> voxel % 8) & 1;
}

static inline void bvs_mask_set(bvs_volume *mask, size_t voxel) {
    ((uint8_t *)mask->data)[voxel / 8] |= (uint8_t)(1U << voxel % 8);
}

/* In bytes; 0 for BVS_BIT. */
size_t bvs_voxel_size(bvs_voxel_type type);

/* Such as "int16". */
const char *bvs_voxel_type_name(bvs_voxel_type type);

/* Refuses a shape that is empty or past the limits, and an affine that is singular or not finite.
 * `name` leads the message. */
bool bvs_grid_check(const bvs_grid *grid, const char *name, bvs_error *error);

/* The rows of the matrix that turns a step in the world into a step in indices. */
void bvs_grid_invert(const bvs_grid *grid, bv_vec rows[3]);

/* The indices, not rounded, of a point. */
bv_vec bvs_grid_index(const bvs_grid *grid, bv_vec point);

/* The same grid, with the voxel at the indices `first` as its first, and this shape. */
bvs_grid bvs_grid_window(const bvs_grid *grid, bv_vec first, const size_t shape[3]);

/* The box, along the RAS axes, around the voxels' centres. */
void bvs_grid_bounds(const bvs_grid *grid, bv_vec *low, bv_vec *high);

/* Whether no corner of `a` is more than its finest voxel spacing from its twin in `b`. */
bool bvs_grids_agree(const bvs_grid *a, const bvs_grid *b);

/* The first voxel of a mask in [from, end) whose bit is `wanted`, or `end`. */
size_t bvs_mask_find(const bvs_volume *mask, size_t from, size_t end, bool wanted);

/* Zeros, with slope 1, on a grid that passed the check. Pages that are never written take no
 * memory. A mask has room for whole 64-bit words. */
bool bvs_volume_create(bvs_volume *volume, const bvs_grid *grid, bvs_voxel_type type,
                       bvs_error *error);
void bvs_volume_destroy(bvs_volume *volume);

/* One stored number, which need not be aligned, in the given byte order. */
double bvs_stored_value(const void *bytes, bvs_voxel_type type, bool is_big_endian);

/* The scaled values of `count` voxels from voxel `first` on. */
void bvs_volume_values(const bvs_volume *volume, size_t first, size_t count, double *values);

#endif
