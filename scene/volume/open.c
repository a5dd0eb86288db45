#include "scene/volume/open.h"

#include "scene/file/foreign.h"
#include "scene/file/input.h"
#include "scene/transform/transform.h"
#include "scene/volume/metaimage.h"
#include "scene/volume/mgh.h"
#include "scene/volume/nifti.h"
#include "scene/volume/nrrd.h"

#include <string.h>

typedef enum format { NIFTI, NRRD, METAIMAGE, MGH } format;

/* MetaImage and MGH have no magic, so their names tell. */
static bool find_format(const char *path, format *found, bvs_error *error) {
    bvs_stream *stream;
    char magic[4] = {0};
    size_t got;
    if (!bvs_stream_open(path, 0, BVS_PLAIN, &stream, error)) {
        return false;
    }
    const bool ok = bvs_stream_read_some(stream, magic, sizeof magic, &got, error);
    bvs_stream_close(stream);
    *found = memcmp(magic, "NRRD", sizeof magic) == 0 || bvs_path_ends_with(path, ".nhdr") ? NRRD
             : bvs_path_ends_with(path, ".mha") || bvs_path_ends_with(path, ".mhd") ? METAIMAGE
             : bvs_path_ends_with(path, ".mgz") || bvs_path_ends_with(path, ".mgh") ||
                     bvs_path_ends_with(path, ".mgh.gz")
                 ? MGH
                 : NIFTI;
    return ok;
}

static bool open_any(const bvs_volume_source *source, bvs_voxel_file *file, bvs_error *error) {
    static const char *const names[] = {"NIfTI", "NRRD", "MetaImage", "MGH"};
    format kind;
    if (!find_format(source->path, &kind, error)) {
        return false;
    }
    if (kind != NIFTI && source->transform != BVS_TRANSFORM_AUTO && !source->is_preference) {
        return bvs_fail_input(error, "%s: is %s, which has no sform or qform to choose from",
                              source->path, names[kind]);
    }
    return kind == NIFTI  ? bvs_nifti_open(file, source, error)
           : kind == NRRD ? bvs_nrrd_open(file, error)
           : kind == MGH  ? bvs_mgh_open(file, error)
                          : bvs_metaimage_open(file, error);
}

static void move(double affine[3][4], const bvs_affine *by) {
    for (int c = 0; c < 4; c++) {
        const bv_vec column = {affine[0][c], affine[1][c], affine[2][c]};
        const bv_vec moved = c < 3 ? bvs_affine_step(by, column) : bvs_affine_point(by, column);
        affine[0][c] = moved.x;
        affine[1][c] = moved.y;
        affine[2][c] = moved.z;
    }
}

static bool place(bvs_voxel_file *file, const char *placement, bvs_error *error) {
    bvs_affine by;
    if (!bvs_transform_read(placement, &by, error)) {
        return false;
    }
    file->doubts.is_moved = true;
    move(file->grid.affine, &by);
    move(file->doubts.slicer_affine, &by);
    return bvs_grid_check(&file->grid, placement, error);
}

bool bvs_voxel_file_open(const bvs_volume_source *source, bvs_voxel_file *file, bvs_error *error) {
    *file = (bvs_voxel_file){.path = source->path, .slope = 1, .layers = 1};
    return (open_any(source, file, error) ||
            bvs_fail_foreign(source->path, BVS_WANTS_VOLUME, error)) &&
           (!source->placement || place(file, source->placement, error));
}

bool bvs_volume_companion(const char *path, char **data_path, bvs_error *error) {
    bvs_voxel_file file = {.path = path};
    format kind;
    const bool ok = find_format(path, &kind, error) &&
                    (kind == NRRD        ? bvs_nrrd_find_companion(&file, error)
                     : kind == METAIMAGE ? bvs_metaimage_find_companion(&file, error)
                                         : bvs_nifti_companion(path, &file.companion, error));
    *data_path = NULL;
    if (ok) {
        *data_path = file.companion;
        file.companion = NULL;
    }
    bvs_voxel_file_close(&file);
    return ok;
}
