/* Affine functions that lie under the cost density throughout small regions. */
#ifndef BV_BOUND_MINORANT_H
#define BV_BOUND_MINORANT_H

#include "planner/bound/kernels/kernels.h"
#include "planner/bound/lattice/tile.h"
#include "planner/bound/relaxation/goal_frame.h"

/* In weight: far past BV_NEVER, and far short of what single precision can hold. A term that would
 * be dearer is scaled down whole, which keeps it under the density. */
#define BV_DEAREST_PIXEL 1e8

/* The offsets from a pixel's centre that its minorant must cover: a square sideways, plus a stroke
 * of up to `half_depth` in z each way at any of the slopes, plus its patch's deviation. */
typedef struct bv_footprint {
    double half_width, half_depth;
    bv_slopes slopes;
} bv_footprint;

/* 4 x 4 pixels on one plane. Over a pixel's footprint, the density above its floor, times the
 * painter's scale, is at least value + gradient . offset, with the offset in cells. The gradient's
 * z is left out: it integrates to nothing. */
typedef struct bv_patch {
    float value[BV_LANES], gradient[2][BV_LANES];
    bv_vec first; /* the centre of pixel 0, in the goal frame */
    double cell;
    double deviation;   /* how far a curve may lie sideways from its chord */
    unsigned forbidden; /* a bit for each pixel */
} bv_patch;

/* A map's index axes, as a footprint sees them. */
typedef struct bv_map_view {
    double origin[3];
    bv_vec per_mm[3];
    double half[3], per_deviation[3]; /* of the box round the footprint */
} bv_map_view;

/* What is known of one obstacle: no point `offset` from `point` has a clearance above
 * clearance + |offset + range away| - range. */
typedef struct bv_clearance_cap {
    bv_vec point, away;
    double clearance, range;
} bv_clearance_cap;

enum { BV_CLEARANCE_CAPS = 3 };

/* Paints a run of neighbouring patches. The caller sets the first group of fields. */
typedef struct bv_painter {
    const bv_task *task;
    const bv_goal_frame *frame;
    const bv_bound_kernels *kernels;
    bv_footprint footprint;
    double scale;

    bv_map_view views[BV_MAX_COST_TERMS];
    bv_clearance_cap caps[BV_CLEARANCE_CAPS]; /* the latest first */
    int cap_count;
    bv_vec asked_at; /* where the nearest obstacle was last looked for */
} bv_painter;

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

/* No offset in a pixel's footprint is longer. */
double bv_footprint_radius(const bv_footprint *footprint, const bv_patch *patch);

void bv_painter_begin(bv_painter *painter);

/* Adds each cost term's minorant to the pixels. Returns its work. */
size_t bv_add_minorants(bv_painter *painter, bv_patch *patch);

#endif
