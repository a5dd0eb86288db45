/* Spreads the tree through the free space, a layer of short arcs at a time. It is a beam search
 * with no goal: of the states that share a cell of position and direction it keeps one, and its
 * cells grow until the layer fits. It proves nothing. */
#ifndef BV_REACH_WAVEFRONT_H
#define BV_REACH_WAVEFRONT_H

#include "planner/reach/branches.h"
#include "planner/run/run.h"

typedef struct bv_wavefront {
    size_t width;      /* the most nodes in a layer */
    double step, cell; /* mm */
    size_t first, end; /* the last layer's nodes */
} bv_wavefront;

/* `fineness` divides the usual step. */
bv_wavefront bv_wavefront_begin(const bv_task *task, size_t width, double fineness);

/* Adds a layer. The tree must not have grown since the last one. */
bv_status bv_wavefront_advance(bv_wavefront *front, bv_branches *tree, bv_run *run);

static inline bool bv_wavefront_has_ended(const bv_wavefront *front) {
    return front->first == front->end;
}

#endif
