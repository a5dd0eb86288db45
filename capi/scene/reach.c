/* A map of reach as a file that 3D Slicer opens. */
#include "capi/scene/door.h"
#include "scene/file/input.h"
#include "scene/volume/write.h"

#include <bevel/export.h>

static bool write_segments(const char *path, const bvs_volume *labels, bvs_error *error) {
    enum { SEGMENTS = 3 };
    bvs_volume masks[SEGMENTS] = {0};
    /* Segment i has the label value i + 1. The colours differ to a colour-blind eye too. */
    const bvs_segment_mask segments[SEGMENTS] = {
        {bevel_reach_label_name(BEVEL_REACH_REACHABLE), &masks[0], {0, 0.62, 0.45}},
        {bevel_reach_label_name(BEVEL_REACH_UNREACHABLE), &masks[1], {0.45, 0.45, 0.45}},
        {bevel_reach_label_name(BEVEL_REACH_UNDECIDED), &masks[2], {0.94, 0.89, 0.26}}};
    bool written = true;
    for (int s = 0; s < SEGMENTS && written; s++) {
        written = bvs_volume_create(&masks[s], &labels->grid, BVS_BIT, error);
    }
    const uint8_t *values = labels->data;
    for (size_t voxel = 0; written && voxel < bvs_grid_voxels(&labels->grid); voxel++) {
        if (values[voxel] != BEVEL_REACH_UNASKED) {
            bvs_mask_set(&masks[values[voxel] - 1], voxel);
        }
    }
    written = written && bvs_segmentation_write(path, segments, SEGMENTS, error);
    for (int s = 0; s < SEGMENTS; s++) {
        bvs_volume_destroy(&masks[s]);
    }
    return written;
}

bevel_error bevel_reach_write(const bevel_reach *reach, const char *path, bevel_message *why) {
    if (!reach || !path) {
        return bvs_refuse_null(why);
    }
    const bool is_nifti = bvs_path_ends_with(path, ".nii") || bvs_path_ends_with(path, ".nii.gz");
    if (!is_nifti && !bvs_path_ends_with(path, ".seg.nrrd")) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT,
                          "%s: the name must end in .seg.nrrd, .nii or .nii.gz", path);
    }
    bevel_reach_map map = {.size = sizeof map};
    bevel_reach_get(reach, &map, NULL);
    bvs_volume labels = {.type = BVS_UINT8, .slope = 1, .data = (void *)map.labels};
    memcpy(labels.grid.shape, map.shape, sizeof map.shape);
    memcpy(labels.grid.affine, map.affine, sizeof map.affine);
    bvs_error error;
    const bool written =
        is_nifti ? bvs_nifti_write(path, &labels, &error) : write_segments(path, &labels, &error);
    return bvs_answer_argument(written, &error, why);
}
