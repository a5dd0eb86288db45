/* A CT or MR image, to lie under the report's slices. */
#ifndef BVS_REPORT_IMAGE_H
#define BVS_REPORT_IMAGE_H

#include "scene/report/field.h"
#include "scene/volume/read.h"

/* As bvs_field_sample. Refuses an image that reaches into none of the regions. */
bool bvs_image_sample(const bvs_volume_source *source, const bvs_box *regions, size_t count,
                      bvs_volume *bytes, bvs_field_range *range, bvs_error *error);

#endif
