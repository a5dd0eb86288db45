#ifndef BV_CAPI_SHAPE_H
#define BV_CAPI_SHAPE_H

#include "capi/core/convert.h"

/* Checks a shape, and gives it at this release's size, with a name, and as the planner holds it. */
bool bv_read_shape(const bevel_shape_def *shape, bevel_shape_def *whole, bv_shape *solid,
                   bevel_message *why);

#endif
