/* Affine functions that lie under the cost density throughout small regions. */
#ifndef BV_BOUND_MINORANT_H
#define BV_BOUND_MINORANT_H

#include "planner/bound/lattice/tile.h"
#include "planner/bound/relaxation/goal_frame.h"

/* The offsets from a pixel's centre that its minorant must cover: a square sideways, plus a disc
 * sideways, plus a stroke of up to `half_depth` in z each way, at any of the slopes. */
typedef struct bv_footprint {
    double half_width, deviation, half_depth;
    bv_slopes slopes;
} bv_footprint;

/* 4 x 4 pixels on one plane. Over a pixel's footprint, the density exceeds the goal frame's base
 * cost by at least value + gradient . offset. The gradient's z is left out: it integrates to
 * nothing. */
typedef struct bv_patch {
    bv_vec first; /* the centre of pixel 0, in the goal frame */
    double cell;
    unsigned forbidden; /* a bit for each pixel */
    double value[BV_LANES], gradient[2][BV_LANES];
} bv_patch;

static inline bv_vec bv_patch_pixel(const bv_patch *patch, int lane) {
    const int x = lane % BV_SIDE, y = lane / BV_SIDE;
    return bv_add(patch->first, (bv_vec){x * patch->cell, y * patch->cell, 0});
}

static inline bv_vec bv_patch_middle(const bv_patch *patch) {
    return bv_add(patch->first, (bv_vec){1.5 * patch->cell, 1.5 * patch->cell, 0});
}

/* From the middle to the farthest pixel's centre. */
static inline double bv_patch_radius(const bv_patch *patch) {
    return 1.5 * sqrt(2.0) * patch->cell;
}

/* Adds each cost term's minorant to the pixels that are not forbidden. Returns its work. */
size_t bv_add_minorants(const bv_task *task, const bv_goal_frame *frame,
                        const bv_footprint *footprint, bv_patch *patch);

/* The same for one map. */
size_t bv_add_map_minorant(const bv_cost_term *term, const bv_goal_frame *frame,
                           const bv_footprint *footprint, bv_patch *patch);

#endif
