/* Which slopes can follow which, and the least cost over all that can. */
#ifndef BV_BOUND_STENCIL_H
#define BV_BOUND_STENCIL_H

#include "planner/bound/lattice/level.h"

enum { BV_MAX_FILTERED = 384, BV_MAX_FILTER_ROW = 64 };

/* Makes room for the stencils of a segment that will have about `tiles` tiles. */
bv_status bv_stencils_prepare(bv_segment *segment, const bv_goal_frame *frame, size_t tiles,
                              bv_ledger *ledger);

/* Works out one block's. Returns its work, in nanoseconds of a typical core, as all jobs do. */
size_t bv_stencils_fill(bv_segment *segment, const bv_goal_frame *frame, size_t block);

/* A slope, its stencil, and the least cost found in it. */
typedef struct bv_filtered {
    bv_tile least;
    const bv_stencil_row *spans; /* by the change along y, from -reach to reach */
    int x, y, reach;
} bv_filtered;

static inline bv_filtered bv_stencil_of(const bv_stencils *stencils, int x, int y) {
    const size_t block = bv_rect_index(&stencils->blocks, x >> stencils->bits, y >> stencils->bits);
    const size_t middle = block * (2 * (size_t)stencils->reach + 1) + (size_t)stencils->reach;
    return (bv_filtered){bv_tile_of(BV_NEVER), stencils->spans + middle, x, y,
                         stencils->reaches[block]};
}

/* Puts the costs of slopes (x, y) to (x + count - 1, y) in `row`. Returns its work. */
typedef size_t (*bv_row_reader)(const void *context, int x, int y, int count, bv_tile *row);

/* Lowers each `least` to the least cost in its stencil. They come in order of y. Slopes outside
 * `within` are not read. Returns its work. */
size_t bv_filter(bv_filtered *slopes, int count, bv_rect within, bv_row_reader read,
                 const void *context);

#endif
