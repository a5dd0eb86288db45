#include "scene/volume/volume.h"

#include "scene/space.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    size_t size;
} voxel_types[] = {{"uint8", 1},   {"int8", 1},    {"uint16", 2}, {"int16", 2},
                   {"uint32", 4},  {"int32", 4},   {"uint64", 8}, {"int64", 8},
                   {"float32", 4}, {"float64", 8}, {"bit", 0}};

size_t bvs_voxel_size(bvs_voxel_type type) {
    return voxel_types[type].size;
}

const char *bvs_voxel_type_name(bvs_voxel_type type) {
    return voxel_types[type].name;
}

static bool check_shape(const bvs_grid *grid, const char *name, bvs_error *error) {
    const size_t *shape = grid->shape;
    if (!shape[0] || !shape[1] || !shape[2]) {
        return bvs_fail_input(error, "%s: a grid of %zu x %zu x %zu has no voxels", name, shape[0],
                              shape[1], shape[2]);
    }
    if (shape[0] > BVS_MAX_AXIS || shape[1] > BVS_MAX_AXIS || shape[2] > BVS_MAX_AXIS ||
        bvs_grid_voxels(grid) > BVS_MAX_VOXELS) {
        return bvs_fail_limit(error,
                              "%s: %zu x %zu x %zu voxels are past the limit of %d along an axis "
                              "and 2^31 in all",
                              name, shape[0], shape[1], shape[2], BVS_MAX_AXIS);
    }
    return true;
}

bool bvs_grid_check(const bvs_grid *grid, const char *name, bvs_error *error) {
    if (!check_shape(grid, name, error)) {
        return false;
    }
    for (int axis = 0; axis < 4; axis++) {
        if (!bvs_is_in_range(bvs_grid_axis(grid, axis))) {
            return bvs_fail_input(error,
                                  "%s: the affine has a number that is not finite, or is over "
                                  "%.0f mm",
                                  name, BVS_MAX_COORDINATE);
        }
    }
    const bv_vec a = bvs_grid_axis(grid, 0), b = bvs_grid_axis(grid, 1), c = bvs_grid_axis(grid, 2);
    const double volume = fabs(bv_dot(a, bv_cross(b, c)));
    if (volume <= 1e-6 * bv_norm(a) * bv_norm(b) * bv_norm(c) || volume < 1e-27) {
        return bvs_fail_input(error, "%s: the affine is singular: its voxels have no volume", name);
    }
    return true;
}

void bvs_grid_invert(const bvs_grid *grid, bv_vec rows[3]) {
    for (int axis = 0; axis < 3; axis++) {
        const bv_vec normal =
            bv_cross(bvs_grid_axis(grid, (axis + 1) % 3), bvs_grid_axis(grid, (axis + 2) % 3));
        rows[axis] = bv_scale(normal, 1 / bv_dot(normal, bvs_grid_axis(grid, axis)));
    }
}

bv_vec bvs_grid_index(const bvs_grid *grid, bv_vec point) {
    bv_vec rows[3];
    bvs_grid_invert(grid, rows);
    const bv_vec step = bv_sub(point, bvs_grid_axis(grid, 3));
    return (bv_vec){bv_dot(rows[0], step), bv_dot(rows[1], step), bv_dot(rows[2], step)};
}

bvs_grid bvs_grid_window(const bvs_grid *grid, bv_vec first, const size_t shape[3]) {
    bvs_grid window = *grid;
    double origin[3];
    bv_vec_store(bvs_grid_point(grid, first.x, first.y, first.z), origin);
    for (int axis = 0; axis < 3; axis++) {
        window.shape[axis] = shape[axis];
        window.affine[axis][3] = origin[axis];
    }
    return window;
}

void bvs_grid_bounds(const bvs_grid *grid, bv_vec *low, bv_vec *high) {
    *low = *high = bvs_grid_point(grid, 0, 0, 0);
    for (int corner = 1; corner < 8; corner++) {
        double index[3];
        for (int axis = 0; axis < 3; axis++) {
            index[axis] = corner >> axis & 1 ? (double)(grid->shape[axis] - 1) : 0;
        }
        const bv_vec point = bvs_grid_point(grid, index[0], index[1], index[2]);
        *low = bvs_lower_corner(*low, point);
        *high = bvs_upper_corner(*high, point);
    }
}

bool bvs_grids_agree(const bvs_grid *a, const bvs_grid *b) {
    double voxel = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        voxel = bv_min(voxel, bv_norm(bvs_grid_axis(a, axis)));
    }
    for (int corner = 0; corner < 8; corner++) {
        const double i = corner & 1 ? (double)(a->shape[0] - 1) : 0;
        const double j = corner & 2 ? (double)(a->shape[1] - 1) : 0;
        const double k = corner & 4 ? (double)(a->shape[2] - 1) : 0;
        if (!(bv_distance(bvs_grid_point(a, i, j, k), bvs_grid_point(b, i, j, k)) <= voxel)) {
            return false;
        }
    }
    return true;
}

size_t bvs_mask_find(const bvs_volume *mask, size_t from, size_t end, bool wanted) {
    const uint64_t *words = mask->data;
    for (; from < end; from = (from | 63) + 1) {
        const uint64_t word = le64toh(words[from / 64]);
        const uint64_t matches = (wanted ? word : ~word) >> from % 64;
        if (matches) {
            from += (size_t)__builtin_ctzll(matches);
            break;
        }
    }
    return from < end ? from : end;
}

bool bvs_volume_create(bvs_volume *volume, const bvs_grid *grid, bvs_voxel_type type,
                       bvs_error *error) {
    const size_t voxels = bvs_grid_voxels(grid);
    *volume = (bvs_volume){.grid = *grid, .type = type, .slope = 1};
    volume->data = type == BVS_BIT ? calloc((voxels + 63) / 64, sizeof(uint64_t))
                                   : calloc(voxels, bvs_voxel_size(type));
    return volume->data || bvs_fail(error, BVS_ERROR_MEMORY, "out of memory for %zu voxels of %s",
                                    voxels, bvs_voxel_type_name(type));
}

void bvs_volume_destroy(bvs_volume *volume) {
    free(volume->data);
    memset(volume, 0, sizeof *volume);
}

static void convert(const void *data, bvs_voxel_type type, size_t first, size_t count,
                    double *values) {
#define CONVERT(name, stored)                                                                      \
    case name:                                                                                     \
        for (size_t i = 0; i < count; i++) {                                                       \
            values[i] = (double)((const stored *)data)[first + i];                                 \
        }                                                                                          \
        break
    switch (type) {
        CONVERT(BVS_UINT8, uint8_t);
        CONVERT(BVS_INT8, int8_t);
        CONVERT(BVS_UINT16, uint16_t);
        CONVERT(BVS_INT16, int16_t);
        CONVERT(BVS_UINT32, uint32_t);
        CONVERT(BVS_INT32, int32_t);
        CONVERT(BVS_UINT64, uint64_t);
        CONVERT(BVS_INT64, int64_t);
        CONVERT(BVS_FLOAT32, float);
        CONVERT(BVS_FLOAT64, double);
    case BVS_BIT:
        for (size_t i = 0; i < count; i++) {
            values[i] = (((const uint8_t *)data)[(first + i) / 8] >> (first + i) % 8) & 1;
        }
        break;
    }
#undef CONVERT
}

double bvs_stored_value(const void *bytes, bvs_voxel_type type, bool is_big_endian) {
    const size_t size = bvs_voxel_size(type);
    const bool swapped = is_big_endian != BVS_IS_BIG_ENDIAN;
    _Alignas(8) char ordered[8] = {0};
    for (size_t i = 0; i < size; i++) {
        ordered[i] = ((const char *)bytes)[swapped ? size - 1 - i : i];
    }
    double value = 0;
    convert(ordered, type, 0, 1, &value);
    return value;
}

void bvs_volume_values(const bvs_volume *volume, size_t first, size_t count, double *values) {
    const double slope = volume->slope, intercept = volume->intercept;
    convert(volume->data, volume->type, first, count, values);
    for (size_t i = 0; i < count; i++) {
        values[i] = slope * values[i] + intercept;
    }
}
