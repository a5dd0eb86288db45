/* Volumes of one shape come from one image, so they should fill one box. A script that saves an
 * array easily loses its origin, its spacing or the order of its axes, and yet leaves it
 * overlapping the rest. */
#include "scene/volume/extent.h"
#include "scene/warnings/warnings.h"

#include <string.h>

/* SimpleITK's arrays have their axes in reverse. */
static bool have_one_shape(const bvs_grid *a, const bvs_grid *b) {
    const size_t reversed[3] = {b->shape[2], b->shape[1], b->shape[0]};
    return memcmp(a->shape, b->shape, sizeof reversed) == 0 ||
           memcmp(a->shape, reversed, sizeof reversed) == 0;
}

static bool fill_one_box(const bvs_grid *a, const bvs_grid *b) {
    const bvs_box first = bvs_grid_box(a), second = bvs_grid_box(b);
    const double voxel = bv_distance(bvs_grid_point(a, 1, 1, 1), bvs_grid_point(a, 0, 0, 0));
    return bv_distance(first.low, second.low) <= voxel &&
           bv_distance(first.high, second.high) <= voxel;
}

/* Equal cuts from one image may lie side by side. Each then has an origin of its own. */
static bool are_side_by_side(const bvs_grid *a, const bvs_grid *b) {
    const bv_vec origin = bvs_grid_axis(a, 3), other = bvs_grid_axis(b, 3);
    const bvs_grid moved = bvs_grid_window(b, bvs_grid_index(b, origin), b->shape);
    return bvs_grids_agree(a, &moved) && bv_norm(origin) > 0 && bv_norm(other) > 0 &&
           bv_distance(origin, other) > 0 &&
           !bvs_boxes_meet(bvs_box_around(bvs_box_centre(bvs_grid_box(a)), 0), bvs_grid_box(b));
}

void bvs_warn_of_grid(bvs_warnings *warnings, const char *where, const char *name,
                      const bvs_grid *grid) {
    const bvs_named_grid *rival = NULL;
    for (size_t i = warnings->grid_count; i-- > 0;) {
        const bvs_named_grid *seen = &warnings->grids[i];
        if (have_one_shape(grid, &seen->grid)) {
            if (fill_one_box(grid, &seen->grid)) {
                return;
            }
            const bool overlaps = bvs_boxes_meet(bvs_grid_box(grid), bvs_grid_box(&seen->grid));
            rival = overlaps && !are_side_by_side(grid, &seen->grid) ? seen : rival;
        }
    }
    if (rival) {
        bvs_warn(warnings,
                 "%s: %s has the shape of %s, but lies otherwise: did one lose its origin, spacing "
                 "or axes when it was saved?",
                 where, name, rival->name);
    }
    if (warnings->grid_count < BVS_MAX_GRIDS) {
        bvs_error error;
        const char *copy = bvs_store_text(&warnings->store, name, &error);
        warnings->is_short_of_memory |= !copy;
        warnings->grids[warnings->grid_count++] = (bvs_named_grid){copy ? copy : "", *grid};
    }
}
