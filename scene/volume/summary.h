/* What a volume file holds, for people to read. */
#ifndef BVS_SUMMARY_H
#define BVS_SUMMARY_H

#include "scene/volume/read.h"

enum { BVS_MAX_LISTED_LABELS = 256 };

typedef struct bvs_label {
    char *name; /* a segment's name; NULL in a plain label map */
    int64_t value;
    size_t layer;
    uint64_t voxels;
} bvs_label;

typedef struct bvs_volume_summary {
    const char *format;    /* static, such as "NIfTI-1", "MetaImage" or "Slicer segmentation" */
    const char *placed_by; /* static: "sform", "qform", or the file's space, such as "LPS" */
    bvs_grid grid;
    bvs_voxel_type type;
    size_t layers;
    double least, most; /* of the scaled values */
    /* A segmentation's segments in the file's order. Otherwise the non-zero values, rising, if all
     * are whole and there are at most BVS_MAX_LISTED_LABELS. */
    bvs_label *labels;
    size_t label_count;
} bvs_volume_summary;

/* Reads every voxel. The source's labels and segments are ignored. */
bool bvs_volume_summarise(const bvs_volume_source *source, bvs_volume_summary *summary,
                          bvs_error *error);
void bvs_volume_summary_destroy(bvs_volume_summary *summary);

#endif
