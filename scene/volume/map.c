/* Reads a file's voxels as they are stored. */
#include "scene/volume/open.h"

#include <string.h>

enum { BLOCK = 1024 };

typedef struct copier {
    const bvs_voxel_file *file;
    char *data;
} copier;

static bool check_finite(const bvs_voxel_file *file, const bvs_voxel_run *run, size_t start,
                         size_t count, bvs_error *error) {
    /* No integer can leave the range of a double under such a scaling. */
    if (file->type < BVS_FLOAT32 && fabs(file->slope) + fabs(file->intercept) < 1e280) {
        return true;
    }
    double values[BLOCK];
    bvs_volume_values(&run->values, start, count, values);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return bvs_fail_not_finite(file, run->first + start + i, values[i], error);
        }
    }
    return true;
}

/* Skips stretches of zeros, so that empty space takes no memory. */
static bool copy_run(void *context, const bvs_voxel_run *run, bvs_error *error) {
    const copier *self = context;
    const size_t size = bvs_voxel_size(run->values.type);
    const uint64_t zero = 0;
    for (size_t start = 0, count; start < run->count; start += count) {
        const char *block = (const char *)run->values.data + start * size;
        if (memcmp(block, &zero, size) == 0) {
            count = bvs_run_alike(run, start);
            continue;
        }
        count = run->count - start < BLOCK ? run->count - start : BLOCK;
        if (!check_finite(self->file, run, start, count, error)) {
            return false;
        }
        memcpy(self->data + (run->first + start) * size, block, count * size);
    }
    return true;
}

bool bvs_map_read(const bvs_volume_source *source, bvs_volume *map, bvs_error *error) {
    bvs_voxel_file file;
    memset(map, 0, sizeof *map);
    bool ok = bvs_voxel_file_open(source, &file, error) &&
              (file.layers == 1 ||
               bvs_fail_input(error, "%s: has %zu values in each voxel, where one is needed",
                              file.path, file.layers)) &&
              (bvs_volume_create(map, &file.grid, file.type, error) ||
               bvs_fail_within(error, "%s", file.path));
    map->slope = file.slope;
    map->intercept = file.intercept;
    map->doubts = file.doubts;
    ok = ok && bvs_voxel_file_visit(&file, copy_run, &(copier){&file, map->data}, error);
    bvs_voxel_file_close(&file);
    if (!ok) {
        bvs_volume_destroy(map);
    }
    return ok;
}
