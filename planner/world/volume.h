/* A caller's voxels, of any type and stride, and their conversion into masks and maps. */
#ifndef BV_VOLUME_H
#define BV_VOLUME_H

#include "planner/base/pool.h"
#include "planner/world/field.h"
#include "planner/world/mask.h"

typedef enum bv_voxel_type {
    BV_UINT8,
    BV_INT8,
    BV_UINT16,
    BV_INT16,
    BV_UINT32,
    BV_INT32,
    BV_UINT64,
    BV_INT64,
    BV_FLOAT32,
    BV_FLOAT64,
    BV_BIT
} bv_voxel_type;

enum { BV_MAX_VOLUME_AXIS = 4096 };

typedef struct bv_volume {
    const char *name;
    const void *data;
    bv_voxel_type type;
    bv_grid grid;
    ptrdiff_t strides[3]; /* bytes, or bits for BV_BIT */
    double slope, intercept;
    double margin, entry_clearing; /* of a mask that is to be an obstacle */
} bv_volume;

/* In the unit of the strides. */
ptrdiff_t bv_voxel_size(bv_voxel_type type);

/* The scaled values of row (j, k). */
void bv_volume_row(const bv_volume *volume, int j, int k, double *values);

/* The same for `count` of its voxels from voxel `i` on. */
void bv_volume_span(const bv_volume *volume, int i, int j, int k, int count, double *values);

/* After a failure the mask or map may still be destroyed. */
bv_status bv_mask_from_volume(bv_mask *mask, const bv_volume *volume, char *why);
bv_status bv_map_from_volume(bv_map *map, const bv_volume *volume, double floor, bv_pool *pool,
                             char *why);
void bv_map_destroy(bv_map *map);

#endif
