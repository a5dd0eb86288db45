/* The space that plans cheaper than a limit can use, from a set of starts, cut into a grid of
 * cells. docs/surface-bound.md gives the argument. */
#ifndef BV_CORRIDOR_H
#define BV_CORRIDOR_H

#include "planner/potential/least_density.h"
#include "planner/task/goal_edge.h"

#include <float.h>

enum { BV_BLOCK = 4, BV_BLOCK_CELLS = BV_BLOCK * BV_BLOCK * BV_BLOCK };

/* In place of a cell's least density: no plan enters it before it reaches the goal; or the density
 * in it is the trilinear interpolant of that at its corners. */
#define BV_CLOSED_CELL INFINITY
#define BV_TRILINEAR_CELL FLT_MAX

/* A potential goes this far past its limit, so that a site beyond it is still beyond after
 * rounding.
 */
#define BV_OVERSHOOT 1.01

/* Where plans may start. */
typedef struct bv_starts {
    bv_sphere ball; /* holds them all */
    /* Unless this is NULL, each start is its own entry, and the task's own entry must clear
     * nothing. It is false only if no start whose plans may cost under `limit` lies in the ball. */
    bool (*may_meet)(const void *context, bv_sphere ball, double limit);
    const void *context;
} bv_starts;

typedef struct bv_corridor {
    const bv_task *task;
    bv_starts starts;
    const bv_goal_edge *edge;
    double limit;   /* the cost to prove; if it is INFINITY, length stands in for cost */
    double ceiling; /* a little over that cost, or over the needle's length */
    bv_sphere goal;
    double width;  /* no plan is farther from the segment between the two balls' centres */
    double length; /* no plan that matters is longer */

    bv_grid grid; /* of the nodes */
    int blocks[3];
    bv_box_shape cell;
} bv_corridor;

/* BV_BLOCK cells along each axis, each named after its lowest node. */
typedef struct bv_cell_block {
    float densities[BV_BLOCK_CELLS]; /* the least in each */
    int at[3];
    int obstacle; /* one that closes some cell, or -1 */
} bv_cell_block;

bv_corridor bv_corridor_of(const bv_task *task, bv_starts starts, const bv_goal_edge *edge,
                           double limit);

/* The size of cell that cuts it into about so many. */
double bv_corridor_cell_size(const bv_corridor *corridor, double cells);

/* Lays a grid of about this size of cell over it. False if that has too many blocks. */
bool bv_corridor_cut(bv_corridor *corridor, double size);

/* A bit for each of the block's cells that may meet the goal's edge. */
uint64_t bv_cells_at_goal(const bv_corridor *corridor, const int at[3], size_t *work);

/* Adds the time taken, in nanoseconds, roughly, to *work. */
void bv_weigh_block(const bv_corridor *corridor, const int at[3], bv_cell_block *block,
                    size_t *work);

/* At most the density at the lowest node of one of the block's cells. */
double bv_density_at_node(const bv_corridor *corridor, const bv_cell_block *block, unsigned cell,
                          size_t *work);

#endif
