/* Names a file that could not be read, if its format is a known one, and says how to convert it. */
#ifndef BVS_FOREIGN_H
#define BVS_FOREIGN_H

#include "scene/error.h"

typedef enum bvs_wanted {
    BVS_WANTS_VOLUME = 1,
    BVS_WANTS_MESH = 2,
    BVS_WANTS_POINTS = 4,
    BVS_WANTS_TRANSFORM = 8,
    BVS_WANTS_PROBLEM = 16
} bvs_wanted;

/* For after a reader has failed with `error`, which it replaces if it can say more. Returns false.
 */
bool bvs_fail_foreign(const char *path, bvs_wanted wanted, bvs_error *error);

#endif
