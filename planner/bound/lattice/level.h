/* One level of the lattice.
 *
 * Planes cut the goal frame every `spacing`. A state of a segment, the space between two planes, is
 * a cell for where a chord begins and a cell for its slope. States are stored only where they
 * survive. 4 x 4 positions with one slope make a tile, 4 x 4 slopes of those positions a block, and
 * all the blocks of those positions a column. */
#ifndef BV_BOUND_LEVEL_H
#define BV_BOUND_LEVEL_H

#include "planner/bound/lattice/rect.h"
#include "planner/bound/lattice/tile.h"
#include "planner/bound/relaxation/goal_frame.h"

enum { BV_MAX_SEGMENTS = 512, BV_MAX_HALVINGS = 28, BV_MOST_FINENESS = 1, BV_NO_SLOT = -1 };

/* Which of a segment's cells the next level halves. */
enum { BV_SPLIT_POSITIONS = 1, BV_SPLIT_SLOPES = 2, BV_SPLITS = 4 };

/* What one cell lends, in weight, summed over pairs of neighbouring states on cheap paths. */
typedef struct bv_lending {
    uint64_t sum, pairs;
} bv_lending;

/* Rectangles of slope count in blocks, unless they say otherwise. */
typedef struct bv_column {
    int x, y;         /* in tiles */
    bv_rect slotted;  /* what its slots cover */
    bv_rect live;     /* its blocks lie within this */
    bv_rect slopes;   /* likewise its tiles, in cells, as the forward pass left them */
    bv_rect arrivals; /* the slopes by which the segment before leads to it */
    size_t slots;     /* its first in the segment's; each counts from `first`, or is BV_NO_SLOT */
    size_t first;     /* of its blocks */
    size_t scratch;   /* its first block in the pass's scratch space */
    uint32_t count;   /* of its blocks */
    uint32_t parent;  /* the coarser level's column */
    uint32_t children[BV_SPLITS]; /* the blocks that each split would start with */
    bv_lending lending[2];        /* by cells of position, and of slope */
    float bend;                   /* the greatest of its chords */
    int16_t reach;                /* of its widest stencil, in cells */
    int16_t through;              /* its least g + h, as the forward pass knows it */
    int16_t ended;                /* the least cost of a path that ends in it */
} bv_column;

/* One state, by its cells. */
typedef struct bv_lattice_state {
    int position[2], slope[2];
} bv_lattice_state;

typedef struct bv_segment {
    int index;
    double spacing;
    double cell; /* of position, in mm */
    /* Since the root. Slopes have up to BV_MOST_FINENESS more halvings than positions.
     * Each count is within one of the neighbouring segments'. */
    int halvings, slope_halvings;
    int split;

    bv_column *columns;
    size_t column_count, block_count;
    bv_rect positions, blocks; /* of all its columns */
    int32_t *column_at;        /* by position */
    int32_t *slots;
    /* For each block, bit 4 p + s is set if a state survives in quarter p of its positions and
     * quarter s of its slopes. */
    uint16_t *survivors;
    size_t children[BV_SPLITS];
    bv_lending lending[2];
    int reach;

    /* A block has BV_LANES tiles of `costs`. After the forward pass they are g plus the state's own
     * weight; after the backward pass they are h. */
    bv_tiles costs;
    /* Weights belong to coarse slopes, of cell / spacing, which finer slopes share. A terminal
     * weight is the least cost of the rest of a plan that is cut in this segment. */
    bv_tiles weights, terminals;
    bool has_terminals;

    bool has_pin;
    bv_lattice_state pin; /* its block is never pruned */
} bv_segment;

typedef struct bv_level {
    int segment_count;
    bv_segment *segments;
} bv_level;

/* The root's cell: the least of `cell` times a power of two that lets it hold every plan. */
double bv_root_cell(const bv_goal_frame *frame, double spacing, double cell);

/* The coarsest level, in which every state survives at no cost. It has no weights, so every segment
 * must split both ways. After a failure it may still be destroyed. */
bv_status bv_level_root(bv_level *level, const bv_goal_frame *frame, double spacing,
                        double root_cell, bv_page_pool *pool);
void bv_level_destroy(bv_level *level, bv_page_pool *pool);
void bv_segment_destroy(bv_segment *segment, bv_page_pool *pool);

/* Gives a segment whose columns are listed its rectangles, its table and room for its slots. */
bv_status bv_segment_index(bv_segment *segment, bv_ledger *ledger);

/* What is stored of one state. Each is BV_NEVER if it has been dropped. */
typedef struct bv_state_costs {
    int cost, weight, terminal;
} bv_state_costs;

bv_state_costs bv_segment_state(const bv_segment *segment, bv_lattice_state state);

/* Of the states with this position and a slope from (low, y) to (high, y), the least `costs` if it
 * is under `least`, with its slope's x in *x. Otherwise `least`. */
int bv_segment_least_in_row(const bv_segment *segment, const int position[2], int low, int high,
                            int y, int least, int *x);

/* A coarse slope is 2^fineness slope cells a side. */
static inline int bv_fineness(const bv_segment *segment) {
    return segment->slope_halvings - segment->halvings;
}

static inline double bv_slope_cell(const bv_segment *segment) {
    return segment->cell / segment->spacing / (1 << bv_fineness(segment));
}

static inline bv_slopes bv_cell_slopes(bv_rect cells, double size) {
    return (bv_slopes){{cells.low[0] * size, cells.low[1] * size},
                       {cells.high[0] * size, cells.high[1] * size}};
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

/* The middle of a column's positions, and how far the farthest is from there. */
static inline bv_sphere bv_column_ball(const bv_segment *segment, const bv_column *column) {
    const double half = BV_SIDE * bv_half_cell(segment), side = BV_SIDE * segment->cell;
    return (bv_sphere){
        {column->x * side + half, column->y * side + half, segment->index * segment->spacing},
        half * sqrt(2.0)};
}

/* The cells that meet a rectangle once they have been halved `halvings` more times: -1, 0 or 1. */
static inline bv_rect bv_rect_rescaled(bv_rect rect, int halvings) {
    if (halvings == 0 || bv_rect_is_empty(&rect))
        return rect;
    return halvings < 0 ? bv_rect_coarsened(rect, 1) : bv_rect_refined(rect, 1);
}

/* Which quarter a tile or a block is of the one with cells twice as wide. */
static inline int bv_quarter(int x, int y) {
    return (x & 1) + 2 * (y & 1);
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
    return &segment->slots[column->slots + bv_rect_index(&column->slotted, x, y)];
}

/* The index of a block in the segment, or -1. Accepts a NULL column. */
static inline ptrdiff_t bv_column_block(const bv_segment *segment, const bv_column *column, int x,
                                        int y) {
    if (!column || !bv_rect_holds(&column->live, x, y))
        return -1;
    const int32_t slot = *bv_column_slot(segment, column, x, y);
    return slot == BV_NO_SLOT ? -1 : (ptrdiff_t)column->first + slot;
}

static inline bv_tile *bv_block_at(const bv_tiles *tiles, size_t block) {
    return bv_tiles_at(tiles, block * BV_LANES);
}

/* A block's coarse slopes along either axis. */
static inline int bv_coarse_side(const bv_segment *segment) {
    return BV_SIDE >> bv_fineness(segment);
}

/* A block's tiles of `weights` or `terminals`, row by row. */
static inline bv_tile *bv_coarse_at(const bv_segment *segment, const bv_tiles *tiles,
                                    size_t block) {
    return bv_tiles_at(tiles, block * BV_LANES >> 2 * bv_fineness(segment));
}

/* Which of those belongs to one of the block's tiles of costs. */
static inline int bv_coarse_tile(int fineness, int tile) {
    return (tile / BV_SIDE >> fineness) * (BV_SIDE >> fineness) + (tile % BV_SIDE >> fineness);
}

/* The limit on g + h in one block. */
static inline int bv_block_limit(const bv_segment *segment, const bv_column *column, int x, int y,
                                 int limit) {
    const bv_lattice_state *pin = &segment->pin;
    const bool pinned = segment->has_pin && pin->position[0] >> 2 == column->x &&
                        pin->position[1] >> 2 == column->y && pin->slope[0] >> 2 == x &&
                        pin->slope[1] >> 2 == y;
    return pinned ? BV_NEVER : limit;
}

#endif
