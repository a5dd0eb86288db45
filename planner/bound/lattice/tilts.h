/* A level may be priced by costates. Then a cell's cost is no longer a constant but the value, at
 * its centre, of an affine function with the costates for its gradient. Near the plan that they
 * come from, the cells then lose only to the second order. Any costates are sound; see
 * docs/lower-bound.md. This file turns them into what each step of a pass adds, rounded down. */
#ifndef BV_BOUND_TILTS_H
#define BV_BOUND_TILTS_H

#include "planner/bound/lattice/tile.h"

#include <stdbool.h>

/* The derivatives of the cost to go, in weight for each millimetre, by where a segment's chord
 * begins and by how far it moves sideways. */
typedef struct bv_costate {
    double position[2], slope[2];
} bv_costate;

/* All zeros where neither a segment nor the next is priced. */
typedef struct bv_tilts {
    /* From the segment before, added on the side with the finer cells. */
    bv_tile by_position;
    int by_slope[4]; /* by the quarter */
    int free_turn;   /* the least that a turn can add */

    bv_costate own, next;
    /* The gradient that the segment's weights are given, for each cell and each coarse slope. */
    double force[2], torque[2];
    int fine[BV_LANES]; /* for each tile of a block, from its coarse slope's centre to its own */
    int hops[2][2];     /* by axis, for ending in the first or the second of two cells */
    int spread;         /* the most by which the affine part is under its centre's value */
    int slack;          /* likewise for any of the segment's steps together */
    bool priced, next_priced; /* whether `own` and `next` are other than 0 */
} bv_tilts;

/* The sizes of a segment's cells, in mm. */
typedef struct bv_cell_sizes {
    double position; /* also of a coarse slope's sideways move */
    double slope;
    bool is_first;
} bv_cell_sizes;

/* A segment can be priced only if this is BV_MOST_SLACK or less. */
double bv_tilt_slack(const bv_costate costates[2], bv_cell_sizes cells);

/* `costates` are the segment's and the next one's; `before` are the cells of the one before. */
bv_tilts bv_tilts_of(const bv_costate costates[2], bv_cell_sizes cells, bv_cell_sizes before);

#endif
