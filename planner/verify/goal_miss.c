#include "planner/verify/goal_miss.h"

#include "planner/verify/approach.h"

/* Whether the tip may lie in an unset voxel. On a face it may lie in either. */
static bool may_be_outside(const bv_mask *unset, const bv_tip *tip) {
    const bv_grid *grid = &unset->grid;
    const double error =
        tip->drift +
        1024 * BV_ROUNDOFF * (bv_extent(tip->position) + bv_extent(bv_grid_corner(grid, 0)));
    double index[3];
    int range[3][2];
    bv_vec_store(bv_grid_index(grid, tip->position), index);
    for (int a = 0; a < 3; a++) {
        const double blur = error * grid->index_per_mm[a];
        if (!(index[a] > -1 && index[a] < grid->shape[a] && blur < 0.25))
            return true;
        range[a][0] = (int)ceil(index[a] - blur - 0.5);
        range[a][1] = (int)floor(index[a] + blur + 0.5);
    }
    for (int c = 0; c < 8; c++)
        if (bv_mask_is_set(unset, range[0][c & 1], range[1][c >> 1 & 1], range[2][c >> 2]))
            return true;
    return false;
}

/* The unset voxels as an obstacle, which a point of no width clears by the depth less their radius.
 */
static double lacking_depth(const bv_mask *unset, double depth, const bv_tip *tip) {
    const double wanted = depth - unset->grid.voxel_radius;
    bv_approach approach = {.clearance = wanted, .obstacle = -1, .only = -1};
    const bv_obstacle obstacle = {.kind = BV_OBSTACLE_MASK, .mask = unset};
    const bv_stretch point = bv_stretch_at(tip, 0);
    bv_approach_mask(&approach, 0, &obstacle, &point);
    return wanted - approach.clearance;
}

double bv_goal_miss(const bv_goal *goal, const bv_tip *tip) {
    if (!goal->mask) {
        const bv_interval distance = bv_separation(tip->position, goal->position, tip->drift);
        return bv_minus(distance, bv_exactly(goal->tolerance)).high;
    }
    if (may_be_outside(&goal->mask->unset, tip))
        return bv_max(bv_goal_distance(goal, tip->position, NULL), 2 * BV_ALLOWANCE);
    return lacking_depth(&goal->mask->unset, goal->mask->depth + goal->deeper, tip);
}
