/* Affine functions under the clearance cost. */
#ifndef BV_BOUND_CLEARANCE_MINORANT_H
#define BV_BOUND_CLEARANCE_MINORANT_H

#include "planner/bound/relaxation/minorant.h"

/* Returns its work. */
size_t bv_add_clearance_minorant(bv_painter *painter, const bv_cost_term *term, bv_patch *patch);

#endif
