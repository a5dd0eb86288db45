/* The voxels of a map that a patch of pixels can touch. kernels/map_fit.h fits the minorants. */
#ifndef BV_BOUND_MAP_MINORANT_H
#define BV_BOUND_MAP_MINORANT_H

#include "planner/bound/relaxation/minorant.h"

/* Along one axis: the most knots in a box, the most nodes to find them among, and the most nodes
 * that are worth a look at all. */
enum { BV_MOST_KNOTS = 5, BV_FIT_NODES = 9, BV_WINDOW_NODES = 16 };

/* Everything is in the map's index axes, counted from the window's first node. */
typedef struct bv_map_window {
    int count[3];
    int knots;            /* from 3 to BV_MOST_KNOTS, or 0 if the boxes are too large for them */
    float middle[3];      /* of the patch */
    float per_cell[2][3]; /* from one pixel to the next, along x and along y */
    float half[3];        /* of the box round a pixel's footprint */
    float base;           /* the map's least density, and a margin for rounding */
    float factor;         /* from a density to a pixel's value */
    float nodes[BV_WINDOW_NODES * BV_WINDOW_NODES * BV_WINDOW_NODES + BV_LANES];
} bv_map_window;

static inline const float *bv_window_row(const bv_map_window *window, int y, int z) {
    return window->nodes + (z * window->count[1] + y) * window->count[0];
}

bv_map_view bv_view_map(const bv_painter *painter, const bv_map *map);

/* Returns its work. */
size_t bv_add_map_minorant(const bv_painter *painter, const bv_cost_term *term,
                           const bv_map_view *view, bv_patch *patch);

#endif
