/* The bytes of a binary array in one of VTK's XML files. Messages name no file. */
#ifndef BVS_VTP_ARRAY_H
#define BVS_VTP_ARRAY_H

#include "scene/volume/volume.h"

/* Of all the arrays that are read from one file, inflated. */
#define BVS_MAX_VTP_BYTES ((size_t)1 << 30)

/* How a file stores its binary arrays. */
typedef struct bvs_vtp_storage {
    bvs_voxel_type size_type; /* of the sizes before each */
    bool is_big_endian, is_compressed;
    size_t bytes_read;
} bvs_vtp_storage;

/* Unpacks the array that begins at `at`, and lies before `end`, into *bytes, to give to free() even
 * after a failure. */
bool bvs_vtp_unpack(bvs_vtp_storage *storage, const char *at, const char *end, bool is_base64,
                    char **bytes, size_t *size, bvs_error *error);

#endif
