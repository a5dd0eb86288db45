/* An open volume file of any format: its header, and its voxels a run at a time. */
#ifndef BVS_VOXEL_FILE_H
#define BVS_VOXEL_FILE_H

#include "scene/file/stream.h"
#include "scene/volume/summary.h"

enum { BVS_MAX_LAYERS = 256, BVS_MAX_SEGMENTS = 4096 };

/* Of all layers, inflated, and of what comes before them in the file. */
#define BVS_MAX_VOXEL_BYTES ((uint64_t)1 << 33)
#define BVS_MAX_VOXEL_OFFSET ((uint64_t)1 << 28)

/* A format's reader fills this in. */
typedef struct bvs_voxel_file {
    const char *path;
    const char *format, *placed_by; /* as in bvs_volume_summary */
    bvs_grid grid;
    bvs_voxel_type type;
    double slope, intercept;
    bool swapped; /* stored in the other byte order */
    size_t layers;
    bool interleaved; /* the layer changes fastest, not slowest */
    bool is_segmentation;
    bvs_label *segments;
    size_t segment_count;
    char *companion;    /* the other file of a pair, or NULL */
    bvs_stream *stream; /* at the first voxel; or NULL, and they are all in `decoded` */
    void *decoded;
    bvs_volume_doubts doubts; /* about its placement */
} bvs_voxel_file;

/* Neighbouring voxels of one layer. */
typedef struct bvs_voxel_run {
    bvs_volume values; /* its voxel 0 is the file's voxel `first`; it has no grid */
    size_t first, count, layer;
} bvs_voxel_run;

typedef bool (*bvs_run_visitor)(void *context, const bvs_voxel_run *run, bvs_error *error);

/* Tests the header against every limit, and gives the size of the voxels. */
bool bvs_voxel_file_check(const bvs_voxel_file *file, uint64_t *bytes, bvs_error *error);

/* Notes where Slicer puts the voxels, if that is not where the file's grid does. */
void bvs_voxel_file_note_slicer(bvs_voxel_file *file, const bvs_grid *in_slicer);

void bvs_voxel_file_close(bvs_voxel_file *file);

/* Hands every voxel to `visit`, then tests the checksum. It may be called once. */
bool bvs_voxel_file_visit(bvs_voxel_file *file, bvs_run_visitor visit, void *context,
                          bvs_error *error);

/* How many voxels from `start` on are stored as that one is; at least 1. A mask is mostly such
 * stretches, and this is the fast way through it. */
size_t bvs_run_alike(const bvs_voxel_run *run, size_t start);

/* Refuses a voxel whose value is NaN or infinite, and says where it is. */
bool bvs_fail_not_finite(const bvs_voxel_file *file, size_t voxel, double value, bvs_error *error);

#endif
