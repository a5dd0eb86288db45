/* An entry map as a volume that 3D Slicer opens. */
#include "capi/scene/door.h"
#include "scene/space.h"
#include "scene/volume/write.h"

#include <bevel/export.h>
#include <float.h>

enum { HOPELESS = -1, UNDECIDED = -2 };

static bv_vec voxel_of(const bvs_grid *grid, const bevel_site *site) {
    const bv_vec index = bvs_grid_index(grid, bv_vec_from(site->position));
    return (bv_vec){round(index.x), round(index.y), round(index.z)};
}

static bool crop_to_sites(bvs_grid *grid, const bevel_site *sites, size_t count, bvs_error *error) {
    bv_vec low = {INFINITY, INFINITY, INFINITY}, high = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const bv_vec at = voxel_of(grid, &sites[i]);
        if (!isfinite(at.x + at.y + at.z)) {
            return bvs_fail_input(error, "site %zu of the entry map is not finite", i);
        }
        low = bvs_lower_corner(low, at);
        high = bvs_upper_corner(high, at);
    }
    const bv_vec span = bv_sub(high, low);
    const size_t shape[3] = {(size_t)bv_min(span.x + 1, 1e9), (size_t)bv_min(span.y + 1, 1e9),
                             (size_t)bv_min(span.z + 1, 1e9)};
    *grid = bvs_grid_window(grid, low, shape);
    return bvs_grid_check(grid, "the entry map", error);
}

/* A plan that costs nothing must still stand out from the background. */
static float value_of(const bevel_site *site) {
    if (site->cost < INFINITY) {
        return (float)bv_clamp(site->cost, FLT_MIN, FLT_MAX);
    }
    return site->lower_bound == INFINITY ? HOPELESS : UNDECIDED;
}

static void fill(bvs_volume *volume, const bevel_site *sites, size_t count) {
    const size_t *shape = volume->grid.shape;
    for (size_t i = 0; i < count; i++) {
        const bv_vec at = voxel_of(&volume->grid, &sites[i]);
        const size_t x = (size_t)bv_clamp(at.x, 0, (double)shape[0] - 1);
        const size_t y = (size_t)bv_clamp(at.y, 0, (double)shape[1] - 1);
        const size_t z = (size_t)bv_clamp(at.z, 0, (double)shape[2] - 1);
        ((float *)volume->data)[(z * shape[1] + y) * shape[0] + x] = value_of(&sites[i]);
    }
}

bevel_error bevel_entry_map_write(const bevel_mask *surface, const bevel_site *sites, size_t count,
                                  const char *path, bevel_message *why) {
    if (!surface || !path || (!sites && count > 0)) {
        return bvs_refuse_null(why);
    }
    if (count == 0) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "%s: the entry map has no site", path);
    }
    bevel_mask_summary summary = {.size = sizeof summary};
    bevel_mask_summarise(surface, &summary, NULL);
    bvs_grid grid;
    memcpy(grid.shape, summary.shape, sizeof grid.shape);
    memcpy(grid.affine, summary.affine, sizeof grid.affine);
    bvs_volume volume = {0};
    bvs_error error;
    bool written = crop_to_sites(&grid, sites, count, &error) &&
                   bvs_volume_create(&volume, &grid, BVS_FLOAT32, &error);
    if (written) {
        fill(&volume, sites, count);
        written = bvs_nifti_write(path, &volume, &error);
    }
    bvs_volume_destroy(&volume);
    return bvs_answer_argument(written, &error, why);
}
