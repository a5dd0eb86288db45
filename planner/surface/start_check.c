#include "planner/surface/start_check.h"

#include "planner/surface/airway.h"
#include "planner/surface/walls.h"

#define REFUSE(why, ...) (bv_fail(why, BV_BAD_ARGUMENT, __VA_ARGS__), false)

/* In radians: as the certifier allows every rule. */
#define ANGLE_ALLOWANCE 1e-9

static bool is_wall(const bv_mask *mask, bv_voxel v) {
    bool is_buried = true;
    for (int side = -1; side <= 1; side += 2)
        is_buried &= bv_mask_is_set(mask, v.i + side, v.j, v.k) &&
                     bv_mask_is_set(mask, v.i, v.j + side, v.k) &&
                     bv_mask_is_set(mask, v.i, v.j, v.k + side);
    return bv_mask_is_set(mask, v.i, v.j, v.k) && !is_buried;
}

static bool find_normal(const bv_surface *surface, bv_voxel v, bv_vec *axis, char *why) {
    const bv_mask *mask = surface->mask;
    const bv_vec site = bv_voxel_centre(mask, v);
    const double sigma = surface->smoothing, reach = BV_NORMAL_REACH * sigma;
    int span[3];
    for (int a = 0; a < 3; a++)
        span[a] = (int)(reach * mask->grid.index_per_mm[a]);
    bv_vec sum = {0, 0, 0};
    double magnitude = 0;
    for (int k = v.k - span[2]; k <= v.k + span[2]; k++)
        for (int j = v.j - span[1]; j <= v.j + span[1]; j++)
            for (int i = v.i - span[0]; i <= v.i + span[0]; i++) {
                if (!bv_mask_is_set(mask, i, j, k))
                    continue;
                const bv_vec offset = bv_sub(bv_grid_centre(&mask->grid, i, j, k), site);
                const double distance = bv_norm(offset);
                const double weight =
                    distance <= reach ? exp(-distance * distance / (2 * sigma * sigma)) : 0;
                sum = bv_add_scaled(sum, offset, weight);
                magnitude += weight * distance;
            }
    if (bv_norm(sum) <= BV_VANISHING_NORMAL * magnitude)
        return REFUSE(why, "it starts where the surface of %s has no normal", mask->name);
    *axis = bv_scale(bv_unit(sum), surface->outward ? -1 : 1);
    return true;
}

static bool find_airway_axis(const bv_surface *surface, bv_voxel v, bv_vec *axis, char *why) {
    bv_voxel walls[BV_BRICK_VOXELS];
    const int slot = bv_slot_of(surface->mask, v);
    const int count = bv_brick_walls(surface->mask, slot, walls);
    int w = 0;
    while (w + 1 < count && (walls[w].i != v.i || walls[w].j != v.j || walls[w].k != v.k))
        w++;
    const bv_airway_wall *wall = &bv_airway_walls(surface->airway, slot)[w];
    if (wall->width < surface->scope_diameter)
        return REFUSE(why, "it starts where a bronchoscope of %g mm cannot go",
                      surface->scope_diameter);
    *axis = bv_unit((bv_vec){wall->axis[0], wall->axis[1], wall->axis[2]});
    return true;
}

bool bv_surface_axis(const bv_surface *surface, bv_vec point, bv_vec *axis, char *why) {
    const bv_mask *mask = surface->mask;
    const bv_voxel voxel = bv_voxel_at(mask, point);
    const bv_vec site = bv_voxel_centre(mask, voxel);
    if (!is_wall(mask, voxel) || bv_distance(point, site) > BV_SITE_TOLERANCE)
        return REFUSE(why, "it does not start at the centre of a surface voxel of %s", mask->name);
    if (bv_distance(site, surface->within.centre) > surface->within.radius ||
        (surface->within_mask && !bv_mask_holds(surface->within_mask, site)))
        return REFUSE(why, "it starts outside `within`");
    return surface->airway ? find_airway_axis(surface, voxel, axis, why)
                           : find_normal(surface, voxel, axis, why);
}

bool bv_surface_offers(const bv_surface *surface, const bv_pose *start, char *why) {
    const bv_frame frame = bv_frame_from_pose(start);
    bv_vec axis;
    if (!bv_surface_axis(surface, frame.position, &axis, why))
        return false;
    const double angle = bv_angle_between(frame.tangent, axis);
    return angle <= surface->max_angle + ANGLE_ALLOWANCE ||
           REFUSE(why, "it starts %.4g degrees from the %s, past the limit of %g",
                  angle * 180 / BV_PI, surface->airway ? "airway's axis" : "normal",
                  surface->max_angle * 180 / BV_PI);
}
