/* Which pixels no valid plan can cross: those whose whole cross-section, the footprint's square and
 * disc on the pixel's own plane, breaks the collision rule. Both functions return their work. */
#ifndef BV_BOUND_FORBID_H
#define BV_BOUND_FORBID_H

#include "planner/bound/relaxation/minorant.h"

enum { BV_ALL_PIXELS = 0xffff };

typedef struct bv_disc {
    double x, y, radius;
} bv_disc;

/* In a row of `count` patches, sets the bit of each pixel whose cross-section lies in one of the
 * discs. */
size_t bv_forbid_by_discs(const bv_disc *discs, size_t disc_count, bv_vec first, double cell,
                          double half_width, double deviation, uint16_t *forbidden, int count);

/* By the world's shapes and exact distance functions. */
size_t bv_forbid_by_solids(const bv_task *task, const bv_goal_frame *frame,
                           const bv_footprint *footprint, bv_patch *patch);

#endif
