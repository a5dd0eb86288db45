/* MetaImage: a .mha, or a .mhd with its data file. */
#ifndef BVS_METAIMAGE_H
#define BVS_METAIMAGE_H

#include "scene/volume/voxel_file.h"

/* Fills in a file that has only its path and defaults. */
bool bvs_metaimage_open(bvs_voxel_file *file, bvs_error *error);

/* The same, but only as far as the companion. */
bool bvs_metaimage_find_companion(bvs_voxel_file *file, bvs_error *error);

#endif
