#include "scene/report/image.h"

/* Noise does not compress, so these take up to 16 MB of the page. */
static const double SAMPLES = 12e6;

/* Scanners pad their field of view with values far below that of air, in Hounsfield units. */
static const double AIR = -1024;

typedef struct image {
    bvs_volume volume;
    bv_vec rows[3]; /* of the inverse of its affine */
} image;

/* Trilinear, and clamped within the outermost voxels. */
static double value_at(const void *context, bv_vec point) {
    const image *self = context;
    const bvs_grid *grid = &self->volume.grid;
    const bv_vec offset = bv_sub(point, bvs_grid_axis(grid, 3));
    size_t first = 0, stride = 1, steps[3];
    double shares[3], value = 0;
    for (int axis = 0; axis < 3; stride *= grid->shape[axis++]) {
        const double last = (double)grid->shape[axis] - 1, index = bv_dot(self->rows[axis], offset);
        if (index < -0.5 || index > last + 0.5) {
            return NAN;
        }
        const size_t low = (size_t)bv_clamp(index, 0, bv_max(0, last - 1));
        shares[axis] = last > 0 ? bv_clamp(index - (double)low, 0, 1) : 0;
        steps[axis] = last > 0 ? stride : 0;
        first += low * stride;
    }
    for (int row = 0; row < 4; row++) {
        double pair[2] = {0};
        bvs_volume_values(&self->volume,
                          first + (row & 1 ? steps[1] : 0) + (row & 2 ? steps[2] : 0), 1 + steps[0],
                          pair);
        value += (row & 1 ? shares[1] : 1 - shares[1]) * (row & 2 ? shares[2] : 1 - shares[2]) *
                 (pair[0] + shares[0] * (pair[1] - pair[0]));
    }
    return bv_clamp(value, AIR, 1e30);
}

bool bvs_image_sample(const bvs_volume_source *source, const bvs_box *regions, size_t count,
                      bvs_volume *bytes, bvs_field_range *range, bvs_error *error) {
    image self;
    if (!bvs_map_read(source, &self.volume, error)) {
        return false;
    }
    bvs_grid_invert(&self.volume.grid, self.rows);
    bvs_field field = {
        .at = value_at, .context = &self, .budget = SAMPLES, .finest_spacing = INFINITY};
    for (int axis = 0; axis < 3; axis++) {
        field.finest_spacing =
            bv_min(field.finest_spacing, bv_norm(bvs_grid_axis(&self.volume.grid, axis)));
    }
    const bool sampled = bvs_field_sample(&field, regions, count, bytes, range, error);
    bvs_volume_destroy(&self.volume);
    return sampled &&
           (range->least <= range->most ||
            bvs_fail_input(error,
                           "%s: the image lies away from all of the queries: is it this patient's?",
                           source->path));
}
