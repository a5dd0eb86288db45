/* libbevel_scene: plans as curves for other programs. docs/report.md describes the files. */
#ifndef BEVEL_EXPORT_H
#define BEVEL_EXPORT_H

#include <bevel/reach.h>
#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum bevel_export_format {
    BEVEL_EXPORT_SLICER = 0, /* a markups file (.mrk.json) with a curve for each plan */
    BEVEL_EXPORT_VTK = 1,    /* legacy polydata (.vtk) with a line for each plan */
    BEVEL_EXPORT_CSV = 2     /* a pose in each row */
} bevel_export_format;

typedef enum bevel_space { BEVEL_SPACE_RAS = 0, BEVEL_SPACE_LPS = 1 } bevel_space;

typedef struct bevel_named_plan {
    const char *name; /* UTF-8 */
    bevel_pose start;
    const bevel_arc *arcs;
    size_t arc_count;
    double inserted; /* the depth of `start` */
} bevel_named_plan;

/* Writes one or more plans in `space`, each sampled every `step` from its start, and at its end. It
 * does not check them. Over a million samples in all is BEVEL_ERROR_LIMIT. The file is written
 * whole or not at all. */
BEVEL_API bevel_error bevel_export(const bevel_named_plan *plans, size_t count,
                                   bevel_export_format format, bevel_space space, double step,
                                   const char *path, bevel_message *why);

/* Writes a result's entry map as a NIfTI volume, on the part of `surface`'s grid that holds the
 * sites. A site's voxel has its cost if a plan from it is known, -1 if it is proved hopeless, and
 * -2 otherwise. All other voxels are 0. */
BEVEL_API bevel_error bevel_entry_map_write(const bevel_mask *surface, const bevel_site *sites,
                                            size_t count, const char *path, bevel_message *why);

/* Writes a map's labels: as a Slicer segmentation if `path` ends in .seg.nrrd, or as a NIfTI label
 * map if it ends in .nii or .nii.gz. */
BEVEL_API bevel_error bevel_reach_write(const bevel_reach *reach, const char *path,
                                        bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
