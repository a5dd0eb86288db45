/* The cost per millimetre, or an image, near the plans, as bytes for the report's slices. */
#ifndef BVS_REPORT_FIELD_H
#define BVS_REPORT_FIELD_H

#include "scene/report/region.h"

typedef struct bvs_field {
    /* Called from several threads. NAN where there is no value. */
    double (*at)(const void *context, bv_vec point);
    const void *context;
    double budget; /* of samples */
    double finest_spacing;
    bool is_logarithmic;
} bvs_field;

/* The values that the bytes 1 and 255 stand for. `least` is above `most` if there are none. */
typedef struct bvs_field_range {
    double least, most;
} bvs_field_range;

/* Samples within `count` (1 or more) regions only. The byte 0 is a point that has no value. Destroy
 * `bytes` even after a failure. */
bool bvs_field_sample(const bvs_field *field, const bvs_box *regions, size_t count,
                      bvs_volume *bytes, bvs_field_range *range, bvs_error *error);

#endif
