/* Linear transforms from ITK's text files (.tfm), which Slicer saves. */
#ifndef BVS_TRANSFORM_H
#define BVS_TRANSFORM_H

#include "scene/space.h"
#include "scene/text/text.h"

/* Takes (x, y, z) to origin + x axes[0] + y axes[1] + z axes[2]. */
typedef struct bvs_affine {
    bv_vec axes[3], origin;
} bvs_affine;

static inline bv_vec bvs_affine_step(const bvs_affine *affine, bv_vec step) {
    const bv_vec *axes = affine->axes;
    return bv_add_scaled(bv_add_scaled(bv_scale(axes[0], step.x), axes[1], step.y), axes[2],
                         step.z);
}

static inline bv_vec bvs_affine_point(const bvs_affine *affine, bv_vec point) {
    return bv_add(affine->origin, bvs_affine_step(affine, point));
}

/* Whether the text begins as such a file does. */
bool bvs_is_transform(const char *text);

/* Gives the matrix that Slicer shows for the file: in RAS, and moving a thing to its place. The
 * file holds the inverse of that, in LPS, as ITK resamples with it. */
bool bvs_transform_parse(const char *path, bvs_text *text, bvs_affine *affine, bvs_error *error);
bool bvs_transform_read(const char *path, bvs_affine *affine, bvs_error *error);

#endif
