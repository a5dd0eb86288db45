/* The jobs of dynamic programming, each on one column. */
#ifndef BV_BOUND_PASSES_H
#define BV_BOUND_PASSES_H

#include "planner/bound/kernels/reachable.h"
#include "planner/bound/kernels/sensitivity.h"
#include "planner/bound/kernels/steps.h"
#include "planner/bound/lattice/pass.h"
#include "planner/bound/tuning.h"

/* What a reader reads from, and its work so far. */
typedef struct bv_reading {
    const bv_segment *segment;
    const bv_tiles *scratch;
    int finer[2]; /* than that segment's, the cells that are asked for */
    bv_rect found;
    size_t work;
} bv_reading;

static inline bv_reading bv_reading_of(const bv_segment *segment, const bv_segment *reader) {
    return (bv_reading){.segment = segment,
                        .finer = {reader->halvings - segment->halvings,
                                  reader->slope_halvings - segment->slope_halvings}};
}

BV_ALWAYS_INLINE const bv_tile *bv_stored_block(const bv_segment *segment, int x, int y,
                                                const int slopes[2]) {
    const ptrdiff_t block =
        bv_column_block(segment, bv_segment_column(segment, x, y), slopes[0], slopes[1]);
    return block < 0 ? NULL : bv_block_at(&segment->costs, (size_t)block);
}

static inline const bv_tile *bv_read_stored(void *context, bv_block_key key, bv_tile *buffer) {
    (void)buffer;
    return bv_stored_block(((const bv_reading *)context)->segment, key.column[0], key.column[1],
                           key.slopes);
}

/* The least costs up to a block of the next plane, by the slopes of the segment before it. */
static inline const bv_tile *bv_read_advanced(void *context, bv_block_key key, bv_tile *buffer) {
    bv_reading *reading = context;
    const bv_segment *from = reading->segment;
    const int fineness = bv_fineness(from);
    const int x = key.column[0] - (key.slopes[0] >> fineness),
              y = key.column[1] - (key.slopes[1] >> fineness);
    const bv_tile *corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = bv_stored_block(from, x - 1 + (i & 1), y - 1 + (i >> 1), key.slopes);
    reading->work += 10;
    if (!corners[0] && !corners[1] && !corners[2] && !corners[3])
        return NULL;
    int first[2][BV_SIDE];
    for (int a = 0; a < 2; a++)
        for (int i = 0; i < BV_SIDE; i++)
            first[a][i] = BV_SIDE - bv_slope_phase(fineness, key.slopes[a], i);
    reading->work += 70;
    /* The start is at its cell's very corner, so the first chords never carry into the next. */
    return bv_advance_block(corners, first, from->index > 0 ? -1 : 0, buffer) ? buffer : NULL;
}

static inline const bv_tile *bv_read_arriving(void *context, bv_block_key key, bv_tile *buffer) {
    bv_reading *reading = context;
    const bv_tile *tiles = bv_read_rescaled(bv_read_advanced, reading, key, reading->finer, buffer);
    if (tiles)
        reading->found = bv_rect_join(reading->found, bv_rect_cell(key.slopes[0], key.slopes[1]));
    return tiles;
}

/* Gives a slot, and a block of BV_NEVER in scratch space, to each block with a surviving parent. */
static inline void bv_list_children(const bv_pass *pass, bv_column *column) {
    const bv_segment *segment = bv_pass_segment(pass), *coarse = bv_pass_parent(pass);
    const bv_column *parent = &coarse->columns[column->parent];
    const int shift = coarse->split & BV_SPLIT_SLOPES ? 1 : 0;
    int32_t count = 0;
    for (int y = column->slotted.low[1]; y < column->slotted.high[1]; y++)
        for (int x = column->slotted.low[0]; x < column->slotted.high[0]; x++) {
            const ptrdiff_t block = bv_column_block(coarse, parent, x >> shift, y >> shift);
            const unsigned wanted =
                bv_child_bits(coarse->split, bv_quarter(column->x, column->y), bv_quarter(x, y));
            const bool survives = block >= 0 && coarse->survivors[block] & wanted;
            *bv_column_slot(segment, column, x, y) = survives ? count : BV_NO_SLOT;
            if (!survives)
                continue;
            bv_fill_never(bv_block_at(&pass->scratch, column->scratch + (size_t)count++), BV_LANES);
            const int reach = bv_chart_at(&pass->chart, segment->slope_halvings, x, y)->reach;
            column->reach = (int16_t)bv_int_max(column->reach, reach);
        }
}

static inline void bv_begin_at_start(const bv_pass *pass, int x, int y, bv_tile *tiles) {
    const bv_segment *segment = bv_pass_segment(pass);
    for (int i = 0; i < BV_LANES; i++) {
        const bv_rect cell = bv_rect_cell(BV_SIDE * x + i % BV_SIDE, BV_SIDE * y + i / BV_SIDE);
        const bv_slopes slopes = bv_cell_slopes(cell, bv_slope_cell(segment));
        if (bv_chord_may_begin(pass->frame, &slopes, segment->spacing))
            tiles[i].lane[0] = 0;
    }
}

/* Whether lemma 2 leaves the needle enough length for a plan through a block. */
static inline bool bv_block_is_near_enough(const bv_pass *pass, const bv_column *column,
                                           const bv_charted *entry, size_t *work) {
    const bv_segment *segment = bv_pass_segment(pass);
    const double size = bv_slope_cell(segment);
    if (!entry->steep && size * pass->frame->radius * BV_LEMMA_2_CELLS < segment->spacing)
        return true;
    const bv_slopes slopes =
        bv_cell_slopes(bv_rect_refined(bv_rect_cell(entry->x, entry->y), 2), size);
    *work += 200;
    return isfinite(bv_least_length_left(pass->frame, &slopes, segment->spacing,
                                         bv_column_ball(segment, column)));
}

/* Drops the states whose g, plus their parent's h, reaches the limit, and those out of reach.
 * Returns a bit for each tile that is left. */
static inline unsigned bv_prune_arrivals(const bv_pass *pass, bv_column *column,
                                         const bv_charted *entry, bv_tile *g, size_t *work) {
    const bv_segment *segment = bv_pass_segment(pass), *coarse = bv_pass_parent(pass);
    const int limit = bv_block_limit(segment, column, entry->x, entry->y, pass->limit);
    const bv_block_key key = {{column->x, column->y}, {entry->x, entry->y}};
    bv_reading parent = bv_reading_of(coarse, segment);
    bv_tile buffer[BV_LANES];
    const bv_tile *h = bv_read_rescaled(bv_read_stored, &parent, key, parent.finer, buffer);
    unsigned live = 0;
    for (int i = 0; i < BV_LANES; i++) {
        const bv_costs costs = bv_costs_load(g + i),
                       through = bv_costs_add(costs, bv_costs_load(h + i));
        bv_costs_store(g + i, bv_costs_where(costs, through, limit));
        live |= (unsigned)(bv_costs_under(through, limit) != 0) << i;
    }
    if (!live || (coarse->split && !bv_block_is_near_enough(pass, column, entry, work)))
        return 0;
    if (coarse->split) {
        *work += bv_keep_reachable(pass->frame, segment, column, entry, live, g);
        for (int i = 0; i < BV_LANES; i++)
            live &= ~((unsigned)!bv_costs_any(bv_costs_load(g + i)) << i);
    }
    bv_costs least = bv_costs_of(column->through);
    for (int i = 0; i < BV_LANES; i++)
        least = bv_costs_min(least, bv_costs_add(bv_costs_load(g + i), bv_costs_load(h + i)));
    column->through = (int16_t)bv_costs_least(least);
    return live;
}

/* Notes where a block's live tiles are, and how much their curves can bend. */
static inline void bv_note_tiles(bv_column *column, const bv_charted *entry, unsigned live) {
    const unsigned across = (live | live >> 4 | live >> 8 | live >> 12) & 15;
    const int x = BV_SIDE * entry->x, y = BV_SIDE * entry->y;
    const bv_rect cells = {
        {x + __builtin_ctz(across), y + __builtin_ctz(live) / BV_SIDE},
        {x + 32 - __builtin_clz(across), y + (31 - __builtin_clz(live)) / BV_SIDE + 1}};
    column->slopes = bv_rect_join(column->slopes, cells);
    float bend = column->bend;
    for (; live; live &= live - 1) {
        const float own = entry->bend[__builtin_ctz(live)];
        bend = own > bend ? own : bend;
    }
    column->bend = bend;
}

/* Finds g for a column's states, and leaves the blocks that survive in scratch space. */
static inline size_t bv_arrive_at_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = bv_pass_segment(pass);
    bv_column *column = &segment->columns[index];
    size_t work = 100 + 5 * bv_rect_area(&column->slotted) + 70 * (size_t)column->count;
    bv_list_children(pass, column);
    if (segment->index > 0) {
        const bv_turn_targets targets = {&pass->chart,    segment->slope_halvings,
                                         column->slotted, segment->slots + column->slots,
                                         &pass->scratch,  column->scratch,
                                         column->reach};
        bv_reading before = bv_reading_of(segment - 1, segment);
        work += bv_turn(&targets, column, bv_rect_rescaled(segment[-1].blocks, before.finer[1]),
                        bv_read_arriving, &before);
        work += before.work;
        column->arrivals = before.found;
    }
    column->count = 0;
    for (int y = column->slotted.low[1]; y < column->slotted.high[1]; y++)
        for (int x = column->slotted.low[0]; x < column->slotted.high[0]; x++) {
            int32_t *slot = bv_column_slot(segment, column, x, y);
            if (*slot == BV_NO_SLOT)
                continue;
            bv_tile *g = bv_block_at(&pass->scratch, column->scratch + (size_t)*slot);
            const bv_charted *entry = bv_chart_at(&pass->chart, segment->slope_halvings, x, y);
            if (segment->index == 0)
                bv_begin_at_start(pass, x, y, g);
            const unsigned live = bv_prune_arrivals(pass, column, entry, g, &work);
            *slot = live ? (int32_t)column->count++ : BV_NO_SLOT;
            if (!live)
                continue;
            bv_tile *kept = bv_block_at(&pass->scratch, column->scratch + (size_t)*slot);
            for (int i = 0; i < BV_LANES && kept != g; i++)
                bv_costs_store(kept + i, bv_costs_load(g + i));
            bv_note_tiles(column, entry, live);
        }
    if (column->count)
        column->live = bv_rect_coarsened(column->slopes, 2);
    return work;
}

/* Finds, for each slope that arrives at a column of the next segment, the least h that it can turn
 * to, and leaves that in scratch space. */
static inline size_t bv_turn_back_column(bv_pass *pass, size_t index) {
    const bv_segment *next = bv_pass_segment(pass) + 1;
    const bv_column *column = &next->columns[index];
    const size_t count = bv_rect_area(&column->arrivals);
    if (!count)
        return 5;
    for (size_t i = 0; i < count; i++)
        bv_fill_never(bv_block_at(&pass->scratch, column->scratch + i), BV_LANES);
    bv_turn_targets targets = {&pass->chart,
                               next->slope_halvings,
                               column->arrivals,
                               NULL,
                               &pass->scratch,
                               column->scratch,
                               0};
    for (int y = column->arrivals.low[1]; y < column->arrivals.high[1]; y++)
        for (int x = column->arrivals.low[0]; x < column->arrivals.high[0]; x++)
            targets.reach = bv_int_max(
                targets.reach, bv_chart_at(&pass->chart, next->slope_halvings, x, y)->reach);
    bv_reading own = {.segment = next};
    return 50 + 15 * count + 25 * (size_t)column->count +
           bv_turn(&targets, column, column->live, bv_read_stored, &own);
}

static inline const bv_tile *bv_read_turned(void *context, bv_block_key key, bv_tile *buffer) {
    (void)buffer;
    bv_reading *reading = context;
    const bv_column *column = bv_segment_column(reading->segment, key.column[0], key.column[1]);
    reading->work += 3;
    if (!column || !bv_rect_holds(&column->arrivals, key.slopes[0], key.slopes[1]))
        return NULL;
    reading->work += 12;
    return bv_block_at(reading->scratch,
                       column->scratch +
                           bv_rect_index(&column->arrivals, key.slopes[0], key.slopes[1]));
}

/* The least h of the states that a block's lead to. */
static inline void bv_find_onward(const bv_pass *pass, const bv_column *column, const int slopes[2],
                                  bv_tile *onward, size_t *work) {
    const bv_segment *segment = bv_pass_segment(pass);
    if (bv_pass_is_last(pass)) {
        bv_fill_never(onward, BV_LANES);
        return;
    }
    const int fineness = bv_fineness(segment);
    bv_reading next = bv_reading_of(segment + 1, segment);
    next.scratch = &pass->scratch;
    bv_tile buffers[4][BV_LANES];
    const bv_tile *corners[4];
    for (int i = 0; i < 4; i++) {
        const bv_block_key key = {{column->x + (slopes[0] >> fineness) + (i & 1),
                                   column->y + (slopes[1] >> fineness) + (i >> 1)},
                                  {slopes[0], slopes[1]}};
        corners[i] = bv_read_rescaled(bv_read_turned, &next, key, next.finer, buffers[i]);
    }
    int first[2][BV_SIDE];
    for (int a = 0; a < 2; a++)
        for (int i = 0; i < BV_SIDE; i++)
            first[a][i] = bv_slope_phase(fineness, slopes[a], i);
    bv_advance_block(corners, first, segment->index > 0, onward);
    *work += next.work;
}

/* A bit for each quarter of a tile that has a cost, four bits apart. */
static inline unsigned bv_live_quarters(bv_costs costs) {
    const unsigned lanes = bv_costs_under(costs, BV_NEVER);
    return (unsigned)((lanes & 0x00000f0fU) != 0) | (unsigned)((lanes & 0x0000f0f0U) != 0) << 4 |
           (unsigned)((lanes & 0x0f0f0000U) != 0) << 8 |
           (unsigned)((lanes & 0xf0f00000U) != 0) << 12;
}

/* Replaces a block's costs by h, where g + h is under the limit. Returns its survivors. */
static inline unsigned bv_settle_block(const bv_segment *segment, size_t block,
                                       const bv_tile *onward, int limit) {
    bv_tile *costs = bv_block_at(&segment->costs, block);
    const bv_tile *weights = bv_coarse_at(segment, &segment->weights, block);
    const bv_tile *terminals =
        segment->has_terminals ? bv_coarse_at(segment, &segment->terminals, block) : NULL;
    const int fineness = bv_fineness(segment);
    unsigned survivors = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
        bv_costs least = bv_costs_never();
#pragma GCC unroll 4
        for (int n = 0; n < 4; n++) {
            const int i = 2 * (quarter & 1) + BV_SIDE * (quarter & 2) + (n & 1) + 2 * (n & 2);
            const int coarse = bv_coarse_tile(fineness, i);
            const bv_costs after = bv_costs_load(onward + i);
            bv_costs h = bv_costs_where(bv_costs_sum(after, bv_costs_load(weights + coarse)),
                                        bv_costs_add(after, bv_costs_load(costs + i)), limit);
            if (terminals)
                h = bv_costs_min(h, bv_costs_load(terminals + coarse));
            bv_costs_store(costs + i, h);
            least = bv_costs_min(least, h);
        }
        survivors |= bv_live_quarters(least) << quarter;
    }
    return survivors;
}

static inline void bv_count_children(bv_column *column, unsigned survivors) {
    const unsigned pairs = survivors | survivors >> 1, bytes = survivors | survivors >> 4;
    column->children[0]++;
    column->children[BV_SPLIT_POSITIONS] +=
        (uint32_t)__builtin_popcount((pairs | pairs >> 2) & 0x1111);
    column->children[BV_SPLIT_SLOPES] += (uint32_t)__builtin_popcount((bytes | bytes >> 8) & 0xf);
    column->children[BV_SPLIT_POSITIONS | BV_SPLIT_SLOPES] +=
        (uint32_t)__builtin_popcount(survivors);
}

/* Finds h for a column's states, and drops the blocks in which none survives. */
static inline size_t bv_settle_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = bv_pass_segment(pass);
    bv_column *column = &segment->columns[index];
    const int gap = pass->limit - pass->ended,
              cheap = pass->ended + 1 + (int)(BV_CHEAP_SHARE * gap);
    size_t work = 10;
    bv_rect live = {{0, 0}, {0, 0}};
    for (int y = column->live.low[1]; y < column->live.high[1]; y++)
        for (int x = column->live.low[0]; x < column->live.high[0]; x++) {
            int32_t *slot = bv_column_slot(segment, column, x, y);
            if (*slot == BV_NO_SLOT)
                continue;
            const size_t block = column->first + (size_t)*slot;
            bv_tile onward[BV_LANES];
            bv_find_onward(pass, column, (const int[2]){x, y}, onward, &work);
            work +=
                bv_measure_lending(column, bv_block_at(&segment->costs, block), onward, cheap, gap);
            const unsigned survivors = bv_settle_block(
                segment, block, onward, bv_block_limit(segment, column, x, y, pass->limit));
            segment->survivors[block] = (uint16_t)survivors;
            work += 130;
            if (!survivors) {
                *slot = BV_NO_SLOT;
                continue;
            }
            bv_count_children(column, survivors);
            live = bv_rect_join(live, bv_rect_cell(x, y));
        }
    column->live = live;
    return work;
}

#endif
