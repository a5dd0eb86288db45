/* One level of the chord lattice.
 *
 * Planes cut the goal frame every `spacing`. A state of a segment, the space between two planes, is
 * a cell for where a chord begins and a cell for its slope. States are stored where they survive:
 * 16 positions with one slope make a tile, and all the slopes of those positions a column. Each
 * segment has its own size of cell, within a factor of two of its neighbours'. */
#ifndef BV_BOUND_LEVEL_H
#define BV_BOUND_LEVEL_H

#include "planner/base/memory.h"
#include "planner/bound/lattice/rect.h"
#include "planner/bound/lattice/tile.h"
#include "planner/bound/relaxation/goal_frame.h"

enum { BV_MAX_SEGMENTS = 512, BV_NO_SLOT = -1 };

typedef struct bv_column {
    int x, y;       /* in tiles */
    bv_rect slopes; /* what its slots cover */
    bv_rect live;   /* the slopes that have a tile lie within this */
    size_t slots;   /* its first in the segment's; each counts from `first`, or is BV_NO_SLOT */
    size_t first, count; /* of its tiles */
    size_t waiting;      /* its first tile, in scratch space, until the segment has room */
    double bend;         /* the greatest of its chords */
    int16_t through;     /* its least cost through, as the forward pass knows it */
    uint32_t parent;     /* the coarser level's column */

} bv_column;

typedef struct bv_states {
    bv_tile g;      /* the least cost from the start up to the chord */
    bv_tile weight; /* of the chord */
    bv_tile h;      /* the least cost from the chord on; the backward pass builds it up */
} bv_states;

/* The lanes of a tile in which a plan may end, or escape, and the least cost of that last part. */
typedef struct bv_terminal {
    uint16_t lanes;
    int16_t cost;
} bv_terminal;

/* The changes of slope along x that go with one along y: from `low` to `high`, both included. */
typedef struct bv_stencil_row {
    int16_t low, high;
} bv_stencil_row;

/* Which slopes can neighbour which, for a segment's own and those of the one before it. Slopes
 * share a stencil in blocks of 2^bits a side. */
typedef struct bv_stencils {
    bv_rect blocks;
    int bits;
    int reach;             /* no change is greater */
    bv_stencil_row *spans; /* 2 * reach + 1 for each block */
    int16_t *reaches;      /* each block's own, along either axis */
} bv_stencils;

typedef struct bv_segment {
    int index;
    double spacing;
    double cell;            /* of positions, in mm; that of slopes is cell / spacing */
    int halvings;           /* of the cell, since the root */
    bool splits;            /* whether the next level halves it again */
    atomic_size_t children; /* the tiles that it would then start with */

    bv_column *columns;
    size_t column_count, tile_count;
    bv_rect positions, slopes; /* of all its columns */
    int32_t *column_at;        /* by position */
    int32_t *slots;
    bv_states *states;
    bv_terminal *finishes;
    bv_stencils stencils;
    bv_rect charted;  /* the slopes that `chords` covers */
    bv_chord *chords; /* only until the segment is weighed */
} bv_segment;

typedef struct bv_level {
    int segment_count;
    bv_segment *segments;
} bv_level;

/* The coarsest level, in which every state survives at no cost. Its cell is `cell` times a power of
 * two, and every segment must split. After a failure it may still be destroyed. */
bv_status bv_level_root(bv_level *level, const bv_goal_frame *frame, double spacing, double cell,
                        bv_ledger *ledger);
void bv_level_destroy(bv_level *level);
void bv_segment_destroy(bv_segment *segment);

/* Gives a segment whose columns are listed its rectangles, its table and room for its slots. */
bv_status bv_segment_index(bv_segment *segment, bv_ledger *ledger);

typedef struct bv_state_costs {
    int g, h; /* BV_NEVER for a state that has been dropped */
} bv_state_costs;

/* The costs of the state that holds the chord between two points of the segment's planes. */
bv_state_costs bv_segment_costs(const bv_segment *segment, bv_vec from, bv_vec to);

/* Drops all but a few states round that one. Unsound: it lets a test follow one plan cheaply. */
void bv_segment_keep_near(bv_segment *segment, bv_vec from, bv_vec to);

static inline double bv_slope_cell(const bv_segment *segment) {
    return segment->cell / segment->spacing;
}

static inline bv_slopes bv_segment_slopes(const bv_segment *segment, bv_rect cells) {
    const double size = bv_slope_cell(segment);
    return (bv_slopes){{cells.low[0] * size, cells.low[1] * size},
                       {cells.high[0] * size, cells.high[1] * size}};
}

static inline const bv_chord *bv_segment_chord(const bv_segment *segment, int x, int y) {
    return &segment->chords[bv_rect_index(&segment->charted, x, y)];
}

/* Half the width of a cell of position. The first segment's one position is the start itself, at
 * the corner of cell (0, 0). */
static inline double bv_half_cell(const bv_segment *segment) {
    return segment->index == 0 ? 0 : segment->cell / 2;
}

/* The middle of a cell of position. */
static inline bv_vec bv_segment_position(const bv_segment *segment, int x, int y) {
    const double half = bv_half_cell(segment);
    return (bv_vec){x * segment->cell + half, y * segment->cell + half,
                    segment->index * segment->spacing};
}

/* The middle of a column's positions. */
static inline bv_vec bv_column_middle(const bv_segment *segment, const bv_column *column) {
    const double half = BV_SIDE * bv_half_cell(segment), side = BV_SIDE * segment->cell;
    return (bv_vec){column->x * side + half, column->y * side + half,
                    segment->index * segment->spacing};
}

/* bv_least_length_left, for a whole tile. */
static inline double bv_tile_rest(const bv_segment *segment, const bv_goal_frame *frame,
                                  const bv_column *column, const bv_slopes *slopes,
                                  const bv_chord *chord) {
    return bv_least_length_left(frame, slopes, chord, bv_column_middle(segment, column),
                                BV_SIDE * bv_half_cell(segment) * sqrt(2.0));
}

/* The cells of segment `to` that meet a rectangle of the neighbouring segment `from`'s. */
static inline bv_rect bv_rect_rescaled(bv_rect rect, const bv_segment *from, const bv_segment *to) {
    if (from->halvings == to->halvings || bv_rect_is_empty(&rect))
        return rect;
    return from->halvings > to->halvings ? bv_rect_coarsened(rect, 1) : bv_rect_refined(rect, 1);
}

/* Which quarter it is of the column with cells twice as wide. */
static inline int bv_column_quarter(const bv_column *column) {
    return (column->x & 1) + 2 * (column->y & 1);
}

/* NULL if there is none. */
static inline const bv_column *bv_segment_column(const bv_segment *segment, int x, int y) {
    if (!bv_rect_holds(&segment->positions, x, y))
        return NULL;
    const int32_t index = segment->column_at[bv_rect_index(&segment->positions, x, y)];
    return index == BV_NO_SLOT ? NULL : &segment->columns[index];
}

static inline int32_t *bv_column_slot(const bv_segment *segment, const bv_column *column, int x,
                                      int y) {
    return &segment->slots[column->slots + bv_rect_index(&column->slopes, x, y)];
}

/* The index of a slope's tile in the segment, or -1. Accepts a NULL column. */
static inline ptrdiff_t bv_column_tile(const bv_segment *segment, const bv_column *column, int x,
                                       int y) {
    if (!column || !bv_rect_holds(&column->live, x, y))
        return -1;
    const int32_t slot = *bv_column_slot(segment, column, x, y);
    return slot == BV_NO_SLOT ? -1 : (ptrdiff_t)column->first + slot;
}

#endif
