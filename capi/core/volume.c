#include "capi/core/volume.h"

#include "capi/core/convert.h"

#define MAX_VOXELS 2147483648.0
#define FINEST_VOXEL 1e-3
#define COARSEST_VOXEL 1e3

_Static_assert((int)BEVEL_VOXEL_UINT8 == BV_UINT8 && (int)BEVEL_VOXEL_INT64 == BV_INT64 &&
                   (int)BEVEL_VOXEL_FLOAT32 == BV_FLOAT32 && (int)BEVEL_VOXEL_BIT == BV_BIT,
               "voxel types keep their numbers");

void bevel_volume_init(bevel_volume *volume, size_t size) {
    const bevel_volume defaults = {.affine = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}},
                                   .slope = 1};
    bv_write_defaults(volume, size, &defaults, sizeof defaults);
}

static bv_status read_grid(const bevel_volume *volume, bv_grid *grid, char *why) {
    const size_t *size = volume->shape;
    if (size[0] == 0 || size[1] == 0 || size[2] == 0)
        return bv_fail(why, BV_BAD_ARGUMENT, "it has no voxels");
    if (size[0] > BV_MAX_VOLUME_AXIS || size[1] > BV_MAX_VOLUME_AXIS ||
        size[2] > BV_MAX_VOLUME_AXIS ||
        (double)size[0] * (double)size[1] * (double)size[2] > MAX_VOXELS)
        return bv_fail(why, BV_PAST_LIMIT,
                       "%zu x %zu x %zu voxels is past the limit of %d an axis and 2^31 in all",
                       size[0], size[1], size[2], BV_MAX_VOLUME_AXIS);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (!(fabs(volume->affine[row][column]) <= BV_MAX_COORDINATE))
                return bv_fail(why, BV_BAD_ARGUMENT, "its affine holds %g",
                               volume->affine[row][column]);
    if (!bv_grid_init(grid, (int[3]){(int)size[0], (int)size[1], (int)size[2]}, volume->affine))
        return bv_fail(why, BV_BAD_ARGUMENT, "its affine is singular, or nearly so");
    for (int a = 0; a < 3; a++)
        if (grid->spacing[a] < FINEST_VOXEL || grid->spacing[a] > COARSEST_VOXEL)
            return bv_fail(
                why, BV_PAST_LIMIT,
                "its voxels are %g mm along axis %d, outside %g to %g: are its units millimetres?",
                grid->spacing[a], a, FINEST_VOXEL, COARSEST_VOXEL);
    return BV_OK;
}

static void read_strides(const bevel_volume *volume, bv_volume *out) {
    const bool packed = !volume->strides[0] && !volume->strides[1] && !volume->strides[2];
    ptrdiff_t next = bv_voxel_size(out->type);
    for (int a = 0; a < 3; a++) {
        out->strides[a] = packed ? next : volume->strides[a];
        next *= out->grid.shape[a];
    }
}

bevel_error bv_read_volume(const bevel_volume *volume, const char *unnamed, bv_volume *out,
                           bevel_message *why) {
    bevel_volume whole;
    bevel_volume_init(&whole, sizeof whole);
    if (bv_read_sized("volume", volume, &whole, sizeof whole, why) != BEVEL_OK)
        return BEVEL_ERROR_ARGUMENT;
    *out = (bv_volume){.name = whole.name ? whole.name : unnamed,
                       .data = whole.data,
                       .type = (bv_voxel_type)whole.type,
                       .slope = whole.slope,
                       .intercept = whole.intercept,
                       .entry_clearing = whole.entry_clearing,
                       .margin = whole.margin};
    bevel_message cause;
    bv_status status = read_grid(&whole, &out->grid, cause.text);
    if (status == BV_OK &&
        !(bv_check_given("data", whole.data, &cause) &&
          bv_check_range("type", whole.type, BEVEL_VOXEL_UINT8, BEVEL_VOXEL_BIT, &cause) &&
          bv_check_positive("the slope's magnitude", fabs(whole.slope), 1e300, &cause) &&
          bv_check_range("intercept", whole.intercept, -1e300, 1e300, &cause) &&
          bv_check_range("margin", whole.margin, 0, BV_MAX_MARGIN, &cause) &&
          bv_check_range("entry_clearing", whole.entry_clearing, 0, BV_MAX_LENGTH, &cause)))
        status = BV_BAD_ARGUMENT;
    if (status != BV_OK)
        return bv_error_from(bv_fail(bv_text(why), status, "%s: %s", out->name, cause.text), why);
    read_strides(&whole, out);
    return BEVEL_OK;
}
