#include "scene/volume/mgh.h"

/* Where the header's fields begin. All are big-endian. */
enum {
    VERSION = 0,
    SHAPE = 4,
    FRAMES = 16,
    TYPE = 20,
    IS_PLACED = 28,
    SPACING = 30,
    DIRECTIONS = 42,
    CENTRE = 78,
    HEADER_BYTES = 284
};

static double integer_at(const char *field) {
    return bvs_stored_value(field, BVS_INT32, true);
}

static double real_at(const char *field, int index) {
    return bvs_stored_value(field + 4 * index, BVS_FLOAT32, true);
}

static bool take_shape(bvs_voxel_file *file, const char *header, bvs_error *error) {
    if (integer_at(header + VERSION) != 1) {
        return bvs_fail_input(error, "%s: is not version 1 of MGH", file->path);
    }
    for (int axis = 0; axis < 3; axis++) {
        file->grid.shape[axis] = (size_t)bv_max(0, integer_at(header + SHAPE + 4 * axis));
    }
    return integer_at(header + FRAMES) == 1 ||
           bvs_fail_input(error, "%s: has %.0f frames; it must hold one 3D volume", file->path,
                          integer_at(header + FRAMES));
}

static bool take_type(bvs_voxel_file *file, const char *header, bvs_error *error) {
    static const struct {
        int code;
        bvs_voxel_type type;
    } types[] = {
        {0, BVS_UINT8}, {1, BVS_INT32}, {3, BVS_FLOAT32}, {4, BVS_INT16}, {10, BVS_UINT16}};
    file->swapped = !BVS_IS_BIG_ENDIAN;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (types[i].code == integer_at(header + TYPE)) {
            file->type = types[i].type;
            return true;
        }
    }
    return bvs_fail_input(error, "%s: the type %.0f is not uchar, short, ushort, int or float",
                          file->path, integer_at(header + TYPE));
}

/* The header places the point at the indices shape / 2, in the scanner's RAS. */
static bool take_placement(bvs_voxel_file *file, const char *header, bvs_error *error) {
    for (int row = 0; row < 3; row++) {
        double *affine = file->grid.affine[row];
        affine[3] = real_at(header + CENTRE, row);
        for (int axis = 0; axis < 3; axis++) {
            affine[axis] =
                real_at(header + DIRECTIONS, 3 * axis + row) * real_at(header + SPACING, axis);
            affine[3] -= affine[axis] * (double)file->grid.shape[axis] / 2;
        }
    }
    return bvs_stored_value(header + IS_PLACED, BVS_INT16, true) > 0 ||
           bvs_fail_input(error, "%s: goodRASFlag is not set, so its orientation is unknown",
                          file->path);
}

bool bvs_mgh_open(bvs_voxel_file *file, bvs_error *error) {
    char header[HEADER_BYTES];
    uint64_t bytes;
    file->format = "MGH";
    file->placed_by = "scanner RAS";
    return bvs_stream_open(file->path, 0, BVS_GZIP_IF_MARKED, &file->stream, error) &&
           bvs_stream_read(file->stream, header, sizeof header, error) &&
           take_shape(file, header, error) && take_type(file, header, error) &&
           take_placement(file, header, error) && bvs_voxel_file_check(file, &bytes, error) &&
           bvs_stream_expect(file->stream, bytes, error);
}
