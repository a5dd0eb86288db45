/* Every window of a brick's slice has the bits of its voxels, and no others. */
#include "planner/verify/scan_index.h"
#include "tests/support/check.h"

static void check_window(bv_index_range columns, bv_index_range rows) {
    uint64_t wanted = 0;
    for (int j = rows.first; j <= rows.last; j++)
        for (int i = columns.first; i <= columns.last; i++)
            wanted |= (uint64_t)1 << bv_voxel_bit(i, j);
    CHECK(bv_slice_window(columns, rows) == wanted);
}

int main(void) {
    for (int across = 0; across < BV_BRICK * BV_BRICK; across++)
        for (int down = 0; down < BV_BRICK * BV_BRICK; down++)
            check_window((bv_index_range){across % BV_BRICK, across / BV_BRICK},
                         (bv_index_range){down % BV_BRICK, down / BV_BRICK});
    return 0;
}
