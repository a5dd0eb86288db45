/* Which values of which layers a source's labels and segment names stand for. */
#ifndef BVS_SELECTION_H
#define BVS_SELECTION_H

#include "scene/volume/voxel_file.h"

typedef struct bvs_choice {
    size_t layer;
    double value;
    bool found; /* a voxel has it, or the header lists it */
} bvs_choice;

/* Sorted, without repeats. With no choices, every set voxel is chosen. */
typedef struct bvs_selection {
    bvs_choice *choices; /* to give to free(), even after a failure */
    size_t count;
} bvs_selection;

bool bvs_selection_create(const bvs_volume_source *source, const bvs_voxel_file *file,
                          bvs_selection *selection, bvs_error *error);

/* Whether a voxel's scaled value is chosen. A label takes the values that round to it. */
bool bvs_selection_takes(bvs_selection *selection, size_t layer, double value);

bool bvs_selection_has(const bvs_selection *selection, const bvs_label *segment);

/* After every voxel has been offered: refuses a label that none of them had. */
bool bvs_selection_check(const bvs_selection *selection, const char *path, bvs_error *error);

#endif
