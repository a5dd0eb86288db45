/* Reads NIfTI, NRRD, MetaImage and MGH files. Any thread may call these. After a
 * failure there is nothing to destroy. */
#ifndef BVS_VOLUME_READ_H
#define BVS_VOLUME_READ_H

#include "scene/volume/volume.h"

typedef enum bvs_transform {
    BVS_TRANSFORM_AUTO = 0, /* the sform, else the qform; refused if they disagree */
    BVS_TRANSFORM_SFORM,
    BVS_TRANSFORM_QFORM
} bvs_transform;

/* A mask is the union of the chosen labels and segments. With none chosen, it is every voxel whose
 * value is 0.5 or more in magnitude, in any layer. */
typedef struct bvs_volume_source {
    const char *path;
    bvs_transform transform;
    bool is_preference;    /* the transform counts only for a NIfTI file that has both */
    const int64_t *labels; /* refused if no voxel has one, or segments in two layers share one */
    size_t label_count;
    const char *const *segments; /* names in a .seg.nrrd; an unknown one is refused */
    size_t segment_count;
    const char *placement; /* an ITK transform file that moves the volume, or NULL */
} bvs_volume_source;

/* Gives BVS_BIT voxels. A segmentation that Slicer saved with nothing in it is refused. */
bool bvs_mask_read(const bvs_volume_source *source, bvs_volume *mask, bvs_error *error);

/* Keeps the stored type. Refuses NaN, infinity and layers. */
bool bvs_map_read(const bvs_volume_source *source, bvs_volume *map, bvs_error *error);

/* Sets *data_path to the file that holds the voxels of a .hdr, .nhdr or .mhd (or the header of an
 * .img), to give to free(), or to NULL if `path` stands alone. For refusing to write over an input.
 */
bool bvs_volume_companion(const char *path, char **data_path, bvs_error *error);

#endif
