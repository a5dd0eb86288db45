/* The space that plans from a surface's live sites can use, cut into a grid of cells. A site is
 * live while its bound is under `limit`. docs/regions.md gives the argument. */
#ifndef BV_CORRIDOR_H
#define BV_CORRIDOR_H

#include "planner/surface/least_density.h"
#include "planner/surface/sites.h"
#include "planner/task/goal_edge.h"

enum { BV_BLOCK = 4, BV_BLOCK_CELLS = BV_BLOCK * BV_BLOCK * BV_BLOCK };

/* The weight of a cell that no plan enters before it reaches the goal. */
#define BV_CLOSED_CELL UINT32_MAX

/* Weights and potentials are whole numbers, and this many stand for the corridor's ceiling. */
#define BV_FULL_POTENTIAL (1U << 30)

/* A potential goes this far past its limit, so that a site beyond it is still beyond after
 * rounding.
 */
#define BV_OVERSHOOT 1.01

typedef struct bv_corridor {
    const bv_task *task;
    const bv_sites *sites;
    const bv_goal_edge *edge;
    double limit;   /* the best plan's cost; while it is INFINITY, length stands in for cost */
    double ceiling; /* a little over that cost, or over the needle's length */
    size_t live_count;
    bv_sphere start; /* holds the live sites */
    bv_sphere goal;
    double width;  /* no plan is farther from the segment between those two centres */
    double length; /* no plan that matters is longer */

    /* Node (i, j, k) is at origin + i steps[0] + j steps[1] + k steps[2], at right angles. */
    bv_vec origin, steps[3];
    double spacing[3];
    int blocks[3];
    bv_box_shape cell;
} bv_corridor;

/* BV_BLOCK cells along each axis, each named after its lowest node. */
typedef struct bv_cell_block {
    uint32_t weights[BV_BLOCK_CELLS][3]; /* how much the potential may change along each edge */
    int obstacle;                        /* one that closes some cell, or -1 */
} bv_cell_block;

bv_corridor bv_corridor_of(const bv_task *task, const bv_sites *sites, const bv_goal_edge *edge,
                           double limit);

/* The size of cell that cuts it into about so many. */
double bv_corridor_cell_size(const bv_corridor *corridor, double cells);

/* Lays a grid of about this size of cell over it. False if that has too many blocks. */
bool bv_corridor_cut(bv_corridor *corridor, double size);

bv_vec bv_corridor_point(const bv_corridor *corridor, bv_vec index);
bv_vec bv_corridor_index(const bv_corridor *corridor, bv_vec point);

/* A bit for each of the block's cells that may meet the goal's edge. */
uint64_t bv_cells_at_goal(const bv_corridor *corridor, const int at[3], size_t *work);

/* Adds the time taken, in nanoseconds, roughly, to *work. */
void bv_weigh_block(const bv_corridor *corridor, const int at[3], bv_cell_block *block,
                    size_t *work);

#endif
