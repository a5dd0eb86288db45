/* A set of voxels, one bit each, with empty and full bricks stored once. */
#ifndef BV_MASK_H
#define BV_MASK_H

#include "planner/base/status.h"
#include "planner/world/grid.h"
#include "planner/world/voxel_index.h"

#include <stddef.h>
#include <stdint.h>

/* Word k holds the voxels of one slice, at bv_voxel_bit(i, j). */
typedef struct bv_brick_bits {
    uint64_t slice[BV_BRICK];
} bv_brick_bits;

enum { BV_EMPTY_BRICK = 0, BV_FULL_BRICK = 1 };

typedef struct bv_mask {
    char *name;
    bv_grid grid;
    bool beyond; /* whether the grid's voxels past its edges are set; edge bricks agree */
    int bricks[3];
    uint32_t *table; /* by bv_brick_slot: an index into `store` */
    bv_brick_bits *store;
    size_t stored, capacity;
} bv_mask;

/* The index into `store` of any brick, within the grid or past it. */
static inline uint32_t bv_mask_brick(const bv_mask *mask, int x, int y, int z) {
    if ((unsigned)x >= (unsigned)mask->bricks[0] || (unsigned)y >= (unsigned)mask->bricks[1] ||
        (unsigned)z >= (unsigned)mask->bricks[2])
        return mask->beyond ? BV_FULL_BRICK : BV_EMPTY_BRICK;
    return mask->table[bv_brick_slot(x, y, z, mask->bricks[0], mask->bricks[1])];
}

/* Any voxel, within the grid or past it. */
static inline bool bv_mask_is_set(const bv_mask *mask, int i, int j, int k) {
    if (i < 0 || j < 0 || k < 0)
        return mask->beyond;
    const uint32_t brick = bv_mask_brick(mask, i / BV_BRICK, j / BV_BRICK, k / BV_BRICK);
    return (mask->store[brick].slice[k % BV_BRICK] >> bv_voxel_bit(i, j)) & 1U;
}

static inline int bv_mask_slots(const bv_mask *mask) {
    return mask->bricks[0] * mask->bricks[1] * mask->bricks[2];
}

/* A mask with no voxel set. After a failure it may still be given to bv_mask_destroy. */
bv_status bv_mask_init(bv_mask *mask, const bv_grid *grid, const char *name);
void bv_mask_destroy(bv_mask *mask);

/* Sets a brick that is still empty. */
bv_status bv_mask_put(bv_mask *mask, int slot, const bv_brick_bits *bits);

#endif
