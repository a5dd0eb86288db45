/* From one segment's states to the next one's. A step has two halves. The advance moves each
 * position on by its slope. The turn lets each slope become any within its stencil. Between them
 * the cells may change size. */
#ifndef BV_BOUND_STEPS_H
#define BV_BOUND_STEPS_H

#include "planner/bound/kernels/vector.h"
#include "planner/bound/lattice/chart.h"

/* A block, by its column and its slopes. */
typedef struct bv_block_key {
    int column[2], slopes[2];
} bv_block_key;

/* Returns a block's tiles, which it may put in `buffer`, or NULL if all are BV_NEVER. */
typedef const bv_tile *(*bv_block_reader)(void *context, bv_block_key key, bv_tile *buffer);

static inline void bv_fill_never(bv_tile *tiles, int count) {
    for (int i = 0; i < count; i++)
        bv_costs_store(&tiles[i], bv_costs_never());
}

static inline void bv_lower_tile(bv_tile *tile, bv_costs costs) {
    bv_costs_store(tile, bv_costs_min(bv_costs_load(tile), costs));
}

/* The advance. A chord of coarse slope n that begins in cell i of position ends in cell i + n or
 * the one after, on each axis. So 5 x 5 cells, which lie in 2 x 2 `corners`, decide a tile. This
 * takes the least of the 4 x 4 cells from each of first[] and second[] cells in, by slope. A NULL
 * corner is all BV_NEVER. Returns whether any cost is left. */
BV_ALWAYS_INLINE bool bv_advance_block(const bv_tile *const corners[4], int first[2][BV_SIDE],
                                       int second, bv_tile *out) {
    bv_tile never[BV_LANES];
    const bv_tile *at[4];
    if (!corners[0] || !corners[1] || !corners[2] || !corners[3])
        bv_fill_never(never, BV_LANES);
    for (int i = 0; i < 4; i++)
        at[i] = corners[i] ? corners[i] : never;
    bv_costs least = bv_costs_never();
    for (int y = 0; y < BV_SIDE; y++)
#pragma GCC unroll 4
        for (int x = 0; x < BV_SIDE; x++) {
            const int tile = BV_SIDE * y + x, down = first[1][y], across = first[0][x];
            bv_costs sides[2];
            for (int i = 0; i < 2; i++) {
                const bv_costs top = bv_costs_load(at[i] + tile);
                const bv_costs bottom = bv_costs_load(at[i + 2] + tile);
                sides[i] = bv_costs_min(bv_costs_down(top, bottom, down),
                                        bv_costs_down(top, bottom, down + second));
            }
            const bv_costs costs =
                bv_costs_min(bv_costs_across(sides[0], sides[1], across),
                             bv_costs_across(sides[0], sides[1], across + second));
            bv_costs_store(out + tile, costs);
            least = bv_costs_min(least, costs);
        }
    return bv_costs_any(least);
}

/* The coarse slope of one of a block's cells, less the whole tiles that it advances. */
static inline int bv_slope_phase(int fineness, int block, int cell) {
    return (BV_SIDE * block + cell) >> fineness & 3;
}

BV_ALWAYS_INLINE bv_costs bv_rescaled_tile(bv_costs costs, int halvings, int quarter) {
    return halvings > 0   ? bv_costs_magnified(costs, quarter)
           : halvings < 0 ? bv_costs_minified(costs, quarter)
                          : costs;
}

/* Lowers `out` by the part of a block that it shares. Its cells of position have been halved
 * `finer[0]` times more than those of `in`, and its slopes `finer[1]` times more. Where that is not
 * 0, `quarters` says which quarter the finer is of the coarser. */
BV_ALWAYS_INLINE void bv_lower_rescaled(bv_tile *out, const bv_tile *in, const int finer[2],
                                        const int quarters[2]) {
    if (finer[1] == 0) {
        for (int tile = 0; tile < BV_LANES; tile++)
            bv_lower_tile(out + tile,
                          bv_rescaled_tile(bv_costs_load(in + tile), finer[0], quarters[0]));
        return;
    }
    const int corner = 2 * (quarters[1] & 1) + BV_SIDE * (quarters[1] & 2);
    for (int i = 0; i < 4; i++) {
        const int coarse = corner + (i & 1) + 2 * (i & 2), fine = 2 * (i & 1) + BV_SIDE * (i & 2);
        if (finer[1] > 0) {
            const bv_costs costs =
                bv_rescaled_tile(bv_costs_load(in + coarse), finer[0], quarters[0]);
            for (int n = 0; n < 4; n++)
                bv_lower_tile(out + fine + (n & 1) + 2 * (n & 2), costs);
        } else {
            bv_costs least = bv_costs_load(in + fine);
            for (int n = 1; n < 4; n++)
                least = bv_costs_min(least, bv_costs_load(in + fine + (n & 1) + 2 * (n & 2)));
            bv_lower_tile(out + coarse, bv_rescaled_tile(least, finer[0], quarters[0]));
        }
    }
}

/* Sets `to` to the n-th tile or block that meets `from` at another size of cell. Returns the
 * quarter. */
static inline int bv_rescaled_key(const int from[2], int finer, int n, int to[2]) {
    for (int a = 0; a < 2; a++)
        to[a] = finer < 0 ? 2 * from[a] + (n >> a & 1) : from[a] >> finer;
    return finer < 0 ? n : bv_quarter(from[0], from[1]);
}

/* Reads a block whose cells are `finer` than the reader's. A cell stands for all that it meets. */
BV_ALWAYS_INLINE const bv_tile *bv_read_rescaled(bv_block_reader read, void *context,
                                                 bv_block_key key, const int finer[2],
                                                 bv_tile *buffer) {
    if (finer[0] == 0 && finer[1] == 0)
        return read(context, key, buffer);
    bool found = false;
    for (int p = 0; p < (finer[0] < 0 ? 4 : 1); p++)
        for (int s = 0; s < (finer[1] < 0 ? 4 : 1); s++) {
            bv_block_key other;
            bv_tile part[BV_LANES];
            const int quarters[2] = {bv_rescaled_key(key.column, finer[0], p, other.column),
                                     bv_rescaled_key(key.slopes, finer[1], s, other.slopes)};
            const bv_tile *tiles = read(context, other, part);
            if (!tiles)
                continue;
            if (!found)
                bv_fill_never(buffer, BV_LANES);
            found = true;
            bv_lower_rescaled(buffer, tiles, finer, quarters);
        }
    return found ? buffer : NULL;
}

/* The turn is a minimum filter over slopes, one strip of blocks at a time. A run of 2^n slopes
 * along x has its least cost in a table, so two runs cover any row of a stencil. */
enum { BV_STRIP_BLOCKS = 16, BV_DOUBLINGS = 7 };

/* One tile more than a row needs, so that the rows do not compete for the same cache lines. */
enum { BV_STRIP_ROW = BV_SIDE * (BV_STRIP_BLOCKS + 2) + 1 };

typedef struct bv_slope_strip {
    bv_tile runs[BV_DOUBLINGS * BV_SIDE * BV_STRIP_ROW]; /* by n, then by y, then by x */
    int x, y;                                            /* the slope of each n's first tile */
    int first, last; /* the cells with costs; a block of BV_NEVER lies on either side */
} bv_slope_strip;

/* The blocks of one column that a turn lowers. */
typedef struct bv_turn_targets {
    const bv_chart *chart;
    int halvings;
    bv_rect blocks;
    const int32_t *slots; /* by `blocks`; NULL if all are there, in that order */
    const bv_tiles *tiles;
    size_t first;
    int reach; /* no greater change of slope need be looked at */
} bv_turn_targets;

static inline int bv_blocks_within(int cells) {
    return (cells + BV_SIDE - 1) / BV_SIDE;
}

/* Reads up to BV_STRIP_BLOCKS blocks from key.slopes on. False if all are BV_NEVER. */
BV_ALWAYS_INLINE bool bv_read_strip(bv_slope_strip *strip, bv_block_reader read, void *context,
                                    bv_block_key key, int count) {
    strip->x = BV_SIDE * (key.slopes[0] - 1);
    strip->y = BV_SIDE * key.slopes[1];
    strip->first = strip->last = 0;
    for (int at = BV_SIDE; at <= BV_SIDE * count; at += BV_SIDE, key.slopes[0]++) {
        bv_tile buffer[BV_LANES];
        const bv_tile *tiles = read(context, key, buffer);
        if (!tiles)
            continue;
        const int gap = strip->first ? strip->last + 1 : at - BV_SIDE;
        for (int y = 0; y < BV_SIDE; y++) {
            bv_fill_never(&strip->runs[y * BV_STRIP_ROW + gap], at - gap);
            for (int x = 0; x < BV_SIDE; x++)
                bv_costs_store(&strip->runs[y * BV_STRIP_ROW + at + x],
                               bv_costs_load(tiles + BV_SIDE * y + x));
        }
        strip->first = strip->first ? strip->first : at;
        strip->last = at + BV_SIDE - 1;
    }
    return strip->first > 0;
}

static inline size_t bv_double_runs(bv_slope_strip *strip, int reach) {
    const int from = strip->first - 3, end = strip->last + 4;
    const int longest = bv_int_min(end - from - 3, 2 * reach + 1);
    for (int y = 0; y < BV_SIDE; y++)
        bv_fill_never(&strip->runs[y * BV_STRIP_ROW + strip->last + 1], 3);
    size_t minima = 0;
    bv_tile *in = strip->runs;
    for (int half = 1; 2 * half <= longest; half *= 2, in += BV_SIDE * BV_STRIP_ROW) {
        for (bv_tile *tile = in + from; tile <= in + end - 2 * half; tile++)
#pragma GCC unroll 4
            for (int y = 0; y < BV_SIDE; y++)
                bv_costs_store(tile + (BV_SIDE + y) * BV_STRIP_ROW,
                               bv_costs_min(bv_costs_load(tile + y * BV_STRIP_ROW),
                                            bv_costs_load(tile + y * BV_STRIP_ROW + half)));
        minima += BV_SIDE * (size_t)(end - from);
    }
    return minima;
}

/* The two runs that cover one row of a stencil, for the first of four neighbouring slopes. They are
 * those of the strip's first row, and NULL if the stencil misses the strip. */
typedef struct bv_run_pair {
    const bv_tile *left, *right;
} bv_run_pair;

BV_ALWAYS_INLINE bv_run_pair bv_covering_runs(const bv_slope_strip *strip, bv_stencil_row changes,
                                              int at) {
    const int low = bv_int_max(at + changes.low, strip->first - 3);
    const int high = bv_int_min(at + changes.high, strip->last);
    if (low > high)
        return (bv_run_pair){NULL, NULL};
    const int n = 31 - __builtin_clz((unsigned)(high - low + 1));
    const bv_tile *row = strip->runs + n * BV_SIDE * BV_STRIP_ROW;
    return (bv_run_pair){row + low, row + (high + 1 - (1 << n))};
}

/* Lowers the block whose first slope is (x, y). Its rows and the strip's differ in seven ways.
 * Returns how many of those its stencil has. */
BV_ALWAYS_INLINE int bv_turn_block(const bv_slope_strip *strip, const bv_stencil_row *stencil,
                                   int reach, int x, int y, bv_tile *tiles) {
    bv_run_pair pairs[2 * BV_SIDE - 1];
    int used = 0;
#pragma GCC unroll 7
    for (int i = 0; i < 2 * BV_SIDE - 1; i++) {
        const int change = strip->y - y + i - (BV_SIDE - 1);
        pairs[i] = change < -reach || change > reach
                       ? (bv_run_pair){NULL, NULL}
                       : bv_covering_runs(strip, stencil[change], x - strip->x);
        used += pairs[i].left != NULL;
    }
    if (!used)
        return 0;
#pragma GCC unroll 4
    for (int down = 0; down < BV_SIDE; down++, tiles += BV_SIDE) {
        bv_costs least[BV_SIDE];
#pragma GCC unroll 4
        for (int i = 0; i < BV_SIDE; i++)
            least[i] = bv_costs_load(tiles + i);
#pragma GCC unroll 4
        for (int row = 0; row < BV_SIDE; row++) {
            const bv_run_pair runs = pairs[row - down + BV_SIDE - 1];
            if (!runs.left)
                continue;
#pragma GCC unroll 4
            for (int i = 0; i < BV_SIDE; i++)
                least[i] = bv_costs_min(
                    bv_costs_min(least[i], bv_costs_load(runs.left + row * BV_STRIP_ROW + i)),
                    bv_costs_load(runs.right + row * BV_STRIP_ROW + i));
        }
#pragma GCC unroll 4
        for (int i = 0; i < BV_SIDE; i++)
            bv_costs_store(tiles + i, least[i]);
    }
    return used;
}

/* Lowers the targets by one strip. Returns its work. */
static inline size_t bv_turn_strip(bv_slope_strip *strip, const bv_turn_targets *t) {
    const size_t minima = bv_double_runs(strip, t->reach);
    const bv_rect filled = {{(strip->x + strip->first) >> 2, strip->y >> 2},
                            {((strip->x + strip->last) >> 2) + 1, (strip->y >> 2) + 1}};
    const bv_rect near = bv_rect_meet(bv_rect_grown(filled, bv_blocks_within(t->reach)), t->blocks);
    size_t rows = 0;
    for (int y = near.low[1]; y < near.high[1]; y++)
        for (int x = near.low[0]; x < near.high[0]; x++) {
            const size_t index = bv_rect_index(&t->blocks, x, y);
            if (t->slots && t->slots[index] == BV_NO_SLOT)
                continue;
            bv_tile *tiles =
                bv_block_at(t->tiles, t->first + (t->slots ? (size_t)t->slots[index] : index));
            const bv_charted *entry = bv_chart_at(t->chart, t->halvings, x, y);
            rows += 1 + (size_t)bv_turn_block(strip, bv_chart_stencil(t->chart, entry),
                                              entry->reach, BV_SIDE * x, BV_SIDE * y, tiles);
        }
    return 20 + minima / 2 + 5 * rows;
}

/* Lowers each target to the least cost in its stencil, among one column's blocks `within` a
 * rectangle. Returns its work, but for the reader's. */
BV_ALWAYS_INLINE size_t bv_turn(const bv_turn_targets *targets, const bv_column *column,
                                bv_rect within, bv_block_reader read, void *context) {
    const bv_rect needed =
        bv_rect_meet(bv_rect_grown(targets->blocks, bv_blocks_within(targets->reach)), within);
    bv_slope_strip strip;
    size_t work = 0;
    for (int y = needed.low[1]; y < needed.high[1]; y++)
        for (int x = needed.low[0]; x < needed.high[0]; x += BV_STRIP_BLOCKS) {
            const bv_block_key key = {{column->x, column->y}, {x, y}};
            if (bv_read_strip(&strip, read, context, key,
                              bv_int_min(needed.high[0] - x, BV_STRIP_BLOCKS)))
                work += bv_turn_strip(&strip, targets);
        }
    return work;
}

#endif
