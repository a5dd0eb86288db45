#ifndef BV_OUTSIDE_H
#define BV_OUTSIDE_H

#include "planner/world/mask.h"

/* The obstacle that `inside` masks make: the voxels of the first one's grid, continued past its
 * edges, whose centres lie in none of them. After a failure it may still be destroyed. */
bv_status bv_mask_outside(bv_mask *outside, const bv_mask *insides, size_t count,
                          double entry_clearing, char *why);

#endif
