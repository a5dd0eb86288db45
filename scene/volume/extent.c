#include "scene/volume/extent.h"

#include "scene/space.h"

static void widen(bvs_extent *extent, bv_vec point) {
    extent->low = bvs_lower_corner(extent->low, point);
    extent->high = bvs_upper_corner(extent->high, point);
}

bvs_extent bvs_mask_extent(const bvs_volume *mask) {
    const bvs_grid *grid = &mask->grid;
    const size_t voxels = bvs_grid_voxels(grid), width = grid->shape[0];
    bvs_extent extent = {.low = {INFINITY, INFINITY, INFINITY},
                         .high = {-INFINITY, -INFINITY, -INFINITY}};
    bv_vec sum = {0, 0, 0}; /* of indices, which a double adds exactly */
    for (size_t start = 0, end; (start = bvs_mask_find(mask, start, voxels, true)) < voxels;
         start = end) {
        const size_t row = start / width, slice = row / grid->shape[1];
        end = bvs_mask_find(mask, start, (row + 1) * width, false);
        const double count = (double)(end - start), i = (double)(start % width);
        const double j = (double)(row % grid->shape[1]), k = (double)slice;
        extent.voxels += end - start;
        sum = bv_add_scaled(sum, (bv_vec){i + (count - 1) / 2, j, k}, count);
        widen(&extent, bvs_grid_point(grid, i, j, k));
        widen(&extent, bvs_grid_point(grid, i + count - 1, j, k));
    }
    if (extent.voxels == 0) {
        return (bvs_extent){0};
    }
    const double count = (double)extent.voxels;
    extent.centroid = bvs_grid_point(grid, sum.x / count, sum.y / count, sum.z / count);
    return extent;
}

bvs_box bvs_grid_box(const bvs_grid *grid) {
    const size_t corners[3] = {grid->shape[0] + 1, grid->shape[1] + 1, grid->shape[2] + 1};
    const bvs_grid outer = bvs_grid_window(grid, (bv_vec){-0.5, -0.5, -0.5}, corners);
    bvs_box box;
    bvs_grid_bounds(&outer, &box.low, &box.high);
    return box;
}
