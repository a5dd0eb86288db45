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

/*@ logic integer slots(bv_mask *m) = table_size(m->bricks[0], m->bricks[1], m->bricks[2]);

    predicate is_mask(bv_mask *m) =
      \valid_read(m) && 0 < m->bricks[0] <= 1024 && 0 < m->bricks[1] <= 1024 &&
      0 < m->bricks[2] <= 1024 && \valid_read(m->table + (0 .. slots(m) - 1)) &&
      BV_FULL_BRICK < m->stored && \valid_read(m->store + (0 .. m->stored - 1)) &&
      \forall integer s; 0 <= s < slots(m) ==> m->table[s] < m->stored;

    predicate in_grid(bv_mask *m, integer x, integer y, integer z) =
      0 <= x < m->bricks[0] && 0 <= y < m->bricks[1] && 0 <= z < m->bricks[2]; */

/* The index into `store` of any brick, within the grid or past it. */
/*@ requires is_mask(mask);
    assigns \nothing;
    ensures stored: \result < mask->stored;
    ensures in_grid(mask, x, y, z) ==>
      \result == mask->table[(z * mask->bricks[1] + y) * mask->bricks[0] + x];
    ensures !in_grid(mask, x, y, z) ==>
      \result == (mask->beyond ? BV_FULL_BRICK : BV_EMPTY_BRICK); */
static inline uint32_t bv_mask_brick(const bv_mask *mask, int x, int y, int z) {
    if (x < 0 || y < 0 || z < 0 || x >= mask->bricks[0] || y >= mask->bricks[1] ||
        z >= mask->bricks[2])
        return mask->beyond ? BV_FULL_BRICK : BV_EMPTY_BRICK;
    return mask->table[bv_brick_slot(x, y, z, mask->bricks[0], mask->bricks[1])];
}

/* Any voxel, within the grid or past it. */
/*@ requires is_mask(mask);
    assigns \nothing; */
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
