#include "scene/volume/nrrd.h"

#include "scene/volume/nrrd_data.h"
#include "scene/volume/segments.h"

static bool take_type(bvs_voxel_file *file, const bvs_nrrd_header *header, bvs_error *error) {
    static const int types[BVS_BIT] = {nrrdTypeUChar, nrrdTypeChar,  nrrdTypeUShort, nrrdTypeShort,
                                       nrrdTypeUInt,  nrrdTypeInt,   nrrdTypeULLong, nrrdTypeLLong,
                                       nrrdTypeFloat, nrrdTypeDouble};
    file->swapped = header->state->endian != airMyEndian();
    for (int type = 0; type < BVS_BIT; type++) {
        if (types[type] == header->nrrd->type) {
            file->type = (bvs_voxel_type)type;
            return true;
        }
    }
    return bvs_fail_input(error, "%s: its voxels are blocks, not numbers", file->path);
}

/* Millimetres of RAS for one unit along each of the file's world axes. */
static bool take_space(bvs_voxel_file *file, const bvs_nrrd_header *header, double scale[3],
                       bvs_error *error) {
    const Nrrd *nrrd = header->nrrd;
    const bool lps = nrrd->space == nrrdSpaceLeftPosteriorSuperior;
    const bool las = nrrd->space == nrrdSpaceLeftAnteriorSuperior;
    if (!lps && !las && nrrd->space != nrrdSpaceRightAnteriorSuperior) {
        return bvs_fail_input(error,
                              "%s: \"space\" is not RAS, LAS or LPS, so its orientation is unknown",
                              file->path);
    }
    file->placed_by = lps ? "LPS" : las ? "LAS" : "RAS";
    const double signs[3] = {lps || las ? -1 : 1, lps ? -1 : 1, 1};
    for (int row = 0; row < 3; row++) {
        scale[row] = signs[row] * header->millimetres[row];
    }
    return !isnan(nrrd->spaceOrigin[0]) ||
           bvs_fail_input(error, "%s: has no \"space origin\", so its position is unknown",
                          file->path);
}

static bool take_axes(bvs_voxel_file *file, const Nrrd *nrrd, const double scale[3],
                      bvs_error *error) {
    int spatial = 0;
    for (unsigned index = 0; index < nrrd->dim; index++) {
        const NrrdAxisInfo *axis = &nrrd->axis[index];
        if (!isnan(axis->spaceDirection[0]) && spatial++ < 3) {
            file->grid.shape[spatial - 1] = axis->size;
            for (int row = 0; row < 3; row++) {
                file->grid.affine[row][spatial - 1] = 0 + scale[row] * axis->spaceDirection[row];
                file->grid.affine[row][3] = 0 + scale[row] * nrrd->spaceOrigin[row];
            }
        } else if (axis->size > 1) {
            const bool outermost = spatial == 0 || spatial == 3;
            if (!file->is_segmentation || file->layers > 1 || !outermost) {
                spatial = 0;
                break;
            }
            file->layers = axis->size;
            file->interleaved = spatial == 0;
        }
    }
    return spatial == 3 ||
           bvs_fail_input(error,
                          "%s: must hold one 3D volume: three axes with \"space directions\", and "
                          "no other but a segmentation's layers",
                          file->path);
}

/* Slicer ignores "space units". */
static void note_slicer(bvs_voxel_file *file, const bvs_nrrd_header *header) {
    bvs_grid in_slicer = file->grid;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            in_slicer.affine[row][column] /= header->millimetres[row];
        }
    }
    bvs_voxel_file_note_slicer(file, &in_slicer);
}

bool bvs_nrrd_open(bvs_voxel_file *file, bvs_error *error) {
    bvs_nrrd_header header;
    double scale[3];
    uint64_t bytes;
    const bool ok = bvs_nrrd_header_read(file, &header, error) && take_type(file, &header, error) &&
                    take_space(file, &header, scale, error) &&
                    take_axes(file, header.nrrd, scale, error) && bvs_segments_check(file, error) &&
                    bvs_voxel_file_check(file, &bytes, error) &&
                    bvs_nrrd_open_data(file, &header, bytes, error);
    if (ok) {
        note_slicer(file, &header);
    }
    file->format = file->is_segmentation ? "Slicer segmentation" : "NRRD";
    bvs_nrrd_header_destroy(&header);
    return ok;
}

bool bvs_nrrd_find_companion(bvs_voxel_file *file, bvs_error *error) {
    bvs_nrrd_header header;
    const bool ok = bvs_nrrd_header_read(file, &header, error);
    bvs_nrrd_header_destroy(&header);
    return ok;
}
