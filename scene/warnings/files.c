/* Puts into words what the readers doubted in single files. */
#include "scene/volume/extent.h"
#include "scene/warnings/warnings.h"

#include <inttypes.h>
#include <string.h>

/* How far away Slicer puts the middle of a mask's content, or of a map. */
static double distance_in_slicer(const bvs_volume *volume) {
    const bvs_grid *grid = &volume->grid;
    bvs_grid in_slicer = *grid;
    memcpy(in_slicer.affine, volume->doubts.slicer_affine, sizeof in_slicer.affine);
    const bvs_extent extent = volume->type == BVS_BIT ? bvs_mask_extent(volume) : (bvs_extent){0};
    const bv_vec index = extent.voxels > 0
                             ? bvs_grid_index(grid, extent.centroid)
                             : bv_scale((bv_vec){(double)grid->shape[0], (double)grid->shape[1],
                                                 (double)grid->shape[2]},
                                        0.5);
    return bv_distance(bvs_grid_point(grid, index.x, index.y, index.z),
                       bvs_grid_point(&in_slicer, index.x, index.y, index.z));
}

static void warn_of_placement(bvs_warnings *warnings, const char *where, const char *name,
                              const bvs_volume *volume) {
    if (volume->doubts.is_space_assumed) {
        bvs_warn(warnings,
                 "%s: %s lacks its directions, origin or spacing, so LPS axes, an origin of 0 or 1 "
                 "mm was assumed",
                 where, name);
    }
    if (!volume->doubts.is_moved) {
        bvs_warn_of_grid(warnings, where, name, &volume->grid);
    }
    if (volume->doubts.slicer_differs) {
        const double distance = distance_in_slicer(volume);
        bvs_warn(warnings,
                 "%s: 3D Slicer and ITK place %s otherwise, with its middle %.*f mm away, so "
                 "points picked there "
                 "will not fit it. They ignore a NRRD's units, take a NIfTI's spacing from pixdim, "
                 "and prefer its qform unless sform_code is 1",
                 where, name, distance < 10, distance);
    }
}

void bvs_warn_of_volume(bvs_warnings *warnings, const char *where, const char *name,
                        const bvs_volume *volume) {
    const bvs_volume_doubts *doubts = &volume->doubts;
    warn_of_placement(warnings, where, name, volume);
    if (doubts->is_image) {
        bvs_warn(
            warnings,
            "%s: %s seems to be an image, not a mask: its values run from %.6g to %.6g, and any "
            "of 0.5 or more in magnitude counts as set. Segment it first",
            where, name, doubts->least, doubts->most);
    }
    if (doubts->dropped_voxels > 0) {
        bvs_warn(warnings,
                 "%s: %s has %" PRIu64
                 " voxels that are above 0 but under 0.5, and they are dropped. "
                 "If it was resampled, thin structures may be lost: threshold it yourself",
                 where, name, doubts->dropped_voxels);
    }
    const size_t voxels = bvs_grid_voxels(&volume->grid);
    if (doubts->empty_segments > 0 && bvs_mask_find(volume, 0, voxels, true) < voxels) {
        bvs_warn(warnings, "%s: the segment \"%s\" of %s is empty%s: was it never painted?", where,
                 doubts->empty_segment, name,
                 doubts->empty_segments > 1 ? ", and so are others" : "");
    }
}

void bvs_warn_of_points(bvs_warnings *warnings, const char *where, const char *name,
                        const bvs_points *points) {
    if (points->unknown_title_line > 0) {
        bvs_warn(warnings,
                 "%s: line %zu of %s seems to name the columns, but not in known words, so x, y "
                 "and z in "
                 "millimetres were assumed. Title them R,A,S or L,P,S",
                 where, points->unknown_title_line, name);
    }
    if (points->doubted_word[0]) {
        bvs_warn(warnings,
                 "%s: a title or comment of %s says \"%s\", but millimetres in the volumes' frame "
                 "were assumed. If they are, title the columns just R,A,S or L,P,S",
                 where, name, points->doubted_word);
    }
    if (points->is_space_assumed) {
        bvs_warn(warnings,
                 "%s: %s does not state its coordinate system, so RAS was assumed. Slicer, ITK and "
                 "DICOM "
                 "write LPS: give \"space\", or title the columns R,A,S or L,P,S",
                 where, name);
    }
}

void bvs_warn_of_centroid(bvs_warnings *warnings, const char *where, const char *name,
                          const bvs_volume *mask, bv_vec centroid) {
    const size_t *shape = mask->grid.shape;
    const bv_vec index = bvs_grid_index(&mask->grid, centroid);
    const size_t voxel = (size_t)lround(index.x) +
                         shape[0] * ((size_t)lround(index.y) + shape[1] * (size_t)lround(index.z));
    bvs_warn_of_volume(warnings, where, name, mask);
    if (voxel >= bvs_grid_voxels(&mask->grid) || !bvs_mask_get(mask, voxel)) {
        bvs_warn(warnings,
                 "%s: the centroid of %s, (%.1f, %.1f, %.1f), lies outside it, in no set voxel: is "
                 "the mask "
                 "curved, or in several pieces?",
                 where, name, centroid.x, centroid.y, centroid.z);
    }
}
