/* Distances to a goal mask. */
#include "planner/world/goal_mask.h"

typedef struct nearest_voxel {
    double distance;
    bv_vec centre;
} nearest_voxel;

/* At most the distance to the voxel whose centre is `offset` away; exact without shear. */
static double distance_to_voxel(const bv_grid *grid, bv_vec offset) {
    double squared = 0;
    for (int a = 0; a < 3; a++) {
        const double index = bv_dot(bv_vec_from(grid->to_index[a]), offset);
        const double past = bv_max(fabs(index) - 0.5, 0) * grid->spacing[a];
        squared += past * past;
    }
    return sqrt(squared * grid->least_stretch);
}

/* The nearest of some voxels, each together with a ball of `radius` round its centre. */
static nearest_voxel find_nearest(const bv_grid *grid, const bv_sphere_tree *centres, double radius,
                                  bv_vec point) {
    const double widest = bv_max(radius, grid->voxel_radius);
    nearest_voxel nearest = {INFINITY, point};
    bv_bvh_walk walk;
    bv_bvh_start(&walk, &centres->tree, point);
    for (ptrdiff_t item; (item = bv_bvh_next(&walk, nearest.distance + widest)) >= 0;) {
        const bv_vec centre = centres->balls[item].centre, offset = bv_sub(point, centre);
        const double apart = bv_norm(offset);
        double distance = apart - widest;
        if (radius < grid->voxel_radius)
            distance = bv_min(apart - radius, bv_max(distance, distance_to_voxel(grid, offset)));
        if (distance < nearest.distance)
            nearest = (nearest_voxel){distance, centre};
    }
    return nearest;
}

static void point_along(bv_vec direction, bv_vec *gradient) {
    const double size = bv_norm(direction);
    if (gradient)
        *gradient = bv_scale(direction, size > 0 ? 1 / size : 0);
}

/* A straight line leaves the set voxels, or enters them, through voxels of both boundaries. */
double bv_goal_mask_voxel_distance(const bv_goal_mask *goal, double deeper, bv_vec point,
                                   bv_vec *gradient) {
    const bv_grid *grid = &goal->unset.grid;
    const double depth = goal->depth + deeper;
    double index[3];
    bv_vec_store(bv_grid_index(grid, point), index);
    for (int a = 0; a < 3; a++)
        index[a] = rint(bv_clamp(index[a], -1, BV_MAX_AXIS));
    if (!bv_mask_is_set(&goal->unset, (int)index[0], (int)index[1], (int)index[2])) {
        const nearest_voxel unset = find_nearest(grid, &goal->unset_boundary, depth, point);
        point_along(bv_sub(unset.centre, point), gradient);
        return -unset.distance;
    }
    const nearest_voxel set = find_nearest(grid, &goal->set_boundary, 0, point);
    point_along(bv_sub(point, set.centre), gradient);
    /* On the way in, a line passes within a voxel's radius of an unset centre. */
    return set.distance + bv_max(depth - grid->voxel_radius, 0);
}

double bv_goal_mask_distance(const bv_goal_mask *goal, double deeper, bv_vec point,
                             bv_vec *gradient) {
    const bv_sphere *ball = bv_sphere_tree_nearest(&goal->cover, point, -1);
    const double to_cover = ball ? bv_distance(point, ball->centre) - ball->radius : 0;
    if (!(to_cover > 0))
        return bv_goal_mask_voxel_distance(goal, deeper, point, gradient);
    point_along(bv_sub(point, ball->centre), gradient);
    return to_cover;
}
