/* Which bricks, and which voxels of a brick, the certifier looks at. Plain C, for Frama-C. */
#ifndef BV_VERIFY_SCAN_INDEX_H
#define BV_VERIFY_SCAN_INDEX_H

#include "planner/world/voxel_index.h"

#include <stdint.h>

/* The largest magnitude of a voxel's index. An `inside` mask goes on past its grid's edges. */
enum { BV_FARTHEST_VOXEL = 1000000000 };

/* Voxels or bricks along one axis. Both ends are included. */
typedef struct bv_index_range {
    int first, last;
} bv_index_range;

/*@ predicate is_range(bv_index_range r) =
      -BV_FARTHEST_VOXEL <= r.first <= r.last <= BV_FARTHEST_VOXEL;
    predicate has(bv_index_range r, integer i) = r.first <= i <= r.last; */

/*@ requires -BV_FARTHEST_VOXEL <= voxel <= BV_FARTHEST_VOXEL;
    assigns \nothing;
    ensures BV_BRICK * \result <= voxel < BV_BRICK * (\result + 1); */
static inline int bv_brick_of(int voxel) {
    return voxel >= 0 ? voxel / BV_BRICK : -((BV_BRICK - 1 - voxel) / BV_BRICK);
}

/* The part of `voxels` that lies in a brick, counted from the brick's first voxel. */
/*@ requires is_range(voxels);
    requires voxels.first < BV_BRICK * (brick + 1) && BV_BRICK * brick <= voxels.last;
    assigns \nothing;
    ensures 0 <= \result.first <= \result.last < BV_BRICK;
    ensures misses_none: \forall integer i; 0 <= i < BV_BRICK ==>
      (has(\result, i) <==> has(voxels, BV_BRICK * brick + i)); */
static inline bv_index_range bv_range_in_brick(bv_index_range voxels, int brick) {
    const int from = voxels.first - BV_BRICK * brick, to = voxels.last - BV_BRICK * brick;
    const bv_index_range part = {from > 0 ? from : 0, to < BV_BRICK ? to : BV_BRICK - 1};
    return part;
}

/* Where the first half of a range ends. The second begins right after it, and neither is empty. */
/*@ requires is_range(range) && range.first < range.last;
    assigns \nothing;
    ensures range.first <= \result < range.last;
    ensures 2 * \result <= range.first + range.last <= 2 * \result + 1; */
static inline int bv_range_middle(bv_index_range range) {
    return range.first + (range.last - range.first) / 2;
}

/* The bits of a brick's slice that lie in both ranges. It has few enough inputs to test them all.
 */
static inline uint64_t bv_slice_window(bv_index_range columns, bv_index_range rows) {
    const uint64_t in_row = (0xFFU << columns.first) & (0xFFU >> (7 - columns.last));
    const uint64_t in_rows = (UINT64_MAX << 8 * rows.first) & (UINT64_MAX >> 8 * (7 - rows.last));
    return in_row * 0x0101010101010101U & in_rows;
}

#endif
