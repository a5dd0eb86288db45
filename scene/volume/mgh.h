/* FreeSurfer's volumes: .mgh, or .mgz, which is that gzipped. */
#ifndef BVS_MGH_H
#define BVS_MGH_H

#include "scene/volume/voxel_file.h"

/* Fills in a file that has only its path and defaults. */
bool bvs_mgh_open(bvs_voxel_file *file, bvs_error *error);

#endif
