#include "scene/report/region.h"

bvs_grid bvs_region_grid(bvs_box region, double spacing) {
    double low[3], size[3];
    bv_vec_store(region.low, low);
    bv_vec_store(bv_sub(region.high, region.low), size);
    spacing = bv_max(spacing, bv_max(size[0], bv_max(size[1], size[2])) / (BVS_MAX_AXIS - 2));
    bvs_grid grid = {0};
    for (int axis = 0; axis < 3; axis++) {
        grid.shape[axis] = (size_t)ceil(size[axis] / spacing) + 1;
        grid.affine[axis][axis] = spacing;
        grid.affine[axis][3] = low[axis];
    }
    return grid;
}

bool bvs_region_voxels(bvs_box region, const bvs_grid *grid, size_t first[3], size_t end[3]) {
    bv_vec rows[3];
    bvs_grid_invert(grid, rows);
    const bv_vec half = bv_scale(bv_sub(region.high, region.low), 0.5);
    const bv_vec centre = bv_sub(bv_add(region.low, half), bvs_grid_axis(grid, 3));
    bool any = true;
    for (int axis = 0; axis < 3; axis++) {
        const bv_vec row = rows[axis];
        const double middle = bv_dot(row, centre), count = (double)grid->shape[axis];
        const double reach = bv_dot((bv_vec){fabs(row.x), fabs(row.y), fabs(row.z)}, half);
        first[axis] = (size_t)bv_clamp(floor(middle - reach), 0, count);
        end[axis] = (size_t)bv_clamp(ceil(middle + reach) + 1, 0, count);
        any = any && first[axis] < end[axis];
    }
    return any;
}
