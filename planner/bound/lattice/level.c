#include "planner/bound/lattice/level.h"

#include <string.h>

/* A table of more positions than this takes too long to clear between two looks at the clock. */
enum { MOST_POSITIONS = 1 << 21 };

void bv_segment_destroy(bv_segment *segment, bv_page_pool *pool) {
    bv_release(segment->columns);
    bv_release(segment->column_at);
    bv_release(segment->slots);
    bv_release(segment->survivors);
    bv_tiles_give_back(&segment->costs, pool);
    bv_tiles_give_back(&segment->weights, pool);
    bv_tiles_give_back(&segment->terminals, pool);
    *segment = (bv_segment){0};
}

void bv_level_destroy(bv_level *level, bv_page_pool *pool) {
    for (int i = 0; level->segments && i < level->segment_count; i++)
        bv_segment_destroy(&level->segments[i], pool);
    bv_release(level->segments);
    level->segments = NULL;
}

bv_status bv_segment_index(bv_segment *segment, bv_ledger *ledger) {
    size_t slots = 0;
    for (size_t i = 0; i < segment->column_count; i++) {
        bv_column *column = &segment->columns[i];
        segment->positions = bv_rect_join(segment->positions, bv_rect_cell(column->x, column->y));
        segment->blocks = bv_rect_join(segment->blocks, column->slotted);
        column->slots = slots;
        slots += bv_rect_area(&column->slotted);
    }
    const size_t positions = bv_rect_area(&segment->positions);
    if (positions > MOST_POSITIONS)
        return BV_OVER_BUDGET;
    bv_status status = BV_OK;
    segment->slots = bv_allocate(ledger, slots + 1, sizeof *segment->slots, &status);
    segment->column_at = bv_allocate(ledger, positions + 1, sizeof *segment->column_at, &status);
    if (status != BV_OK)
        return status;
    memset(segment->column_at, 0xff, positions * sizeof *segment->column_at);
    for (size_t i = 0; i < segment->column_count; i++) {
        const bv_column *column = &segment->columns[i];
        segment->column_at[bv_rect_index(&segment->positions, column->x, column->y)] = (int32_t)i;
    }
    return BV_OK;
}

/* Four columns round the axis, each with the four blocks round a slope of zero. */
static bv_status fill_root(bv_segment *segment, bv_page_pool *pool) {
    enum { COLUMNS = 4, BLOCKS = 16 };
    const bv_rect round_zero = {{-1, -1}, {1, 1}};
    bv_status status = bv_tiles_take(&segment->costs, BLOCKS * BV_LANES, pool);
    segment->columns = bv_allocate(pool->ledger, COLUMNS, sizeof *segment->columns, &status);
    segment->survivors = bv_allocate(pool->ledger, BLOCKS, sizeof *segment->survivors, &status);
    if (status != BV_OK)
        return status;
    segment->column_count = COLUMNS;
    for (int i = 0; i < COLUMNS; i++)
        segment->columns[i] = (bv_column){.x = -(i & 1),
                                          .y = -(i >> 1),
                                          .slotted = round_zero,
                                          .live = round_zero,
                                          .first = BLOCKS / COLUMNS * (size_t)i};
    status = bv_segment_index(segment, pool->ledger);
    for (int i = 0; i < BLOCKS && status == BV_OK; i++) {
        segment->slots[i] = i % (BLOCKS / COLUMNS);
        segment->survivors[i] = UINT16_MAX;
        memset(bv_block_at(&segment->costs, (size_t)i), 0, BV_LANES * sizeof(bv_tile));
    }
    return status;
}

double bv_root_cell(const bv_goal_frame *frame, double spacing, double cell) {
    const double sideways = bv_min(frame->length, bv_goal_end(frame) * frame->steepest);
    while (BV_SIDE * cell <= sideways || BV_SIDE * cell <= spacing * frame->steepest)
        cell *= 2;
    return cell;
}

bv_status bv_level_root(bv_level *level, const bv_goal_frame *frame, double spacing,
                        double root_cell, bv_page_pool *pool) {
    *level = (bv_level){.segment_count = bv_count_segments(frame, spacing)};
    bv_status status = BV_OK;
    level->segments = bv_allocate_zeroed(pool->ledger, (size_t)level->segment_count,
                                         sizeof *level->segments, &status);
    for (int i = 0; i < level->segment_count && status == BV_OK; i++) {
        level->segments[i] = (bv_segment){.index = i,
                                          .spacing = spacing,
                                          .cell = root_cell,
                                          .split = BV_SPLIT_POSITIONS | BV_SPLIT_SLOPES};
        status = fill_root(&level->segments[i], pool);
    }
    return status;
}

static int lane_of(const int cell[2]) {
    return BV_SIDE * (cell[1] & 3) + (cell[0] & 3);
}

bv_state_costs bv_segment_state(const bv_segment *segment, bv_lattice_state state) {
    const bv_column *column =
        bv_segment_column(segment, state.position[0] >> 2, state.position[1] >> 2);
    const ptrdiff_t found =
        bv_column_block(segment, column, state.slope[0] >> 2, state.slope[1] >> 2);
    if (found < 0)
        return (bv_state_costs){BV_NEVER, BV_NEVER, BV_NEVER};
    const size_t block = (size_t)found;
    const int lane = lane_of(state.position), tile = lane_of(state.slope);
    const int coarse = bv_coarse_tile(bv_fineness(segment), tile);
    return (bv_state_costs){
        bv_block_at(&segment->costs, block)[tile].lane[lane],
        bv_coarse_at(segment, &segment->weights, block)[coarse].lane[lane],
        segment->has_terminals
            ? bv_coarse_at(segment, &segment->terminals, block)[coarse].lane[lane]
            : BV_NEVER};
}

int bv_segment_least_in_row(const bv_segment *segment, const int position[2], int low, int high,
                            int y, int least, int *x) {
    const bv_column *column = bv_segment_column(segment, position[0] >> 2, position[1] >> 2);
    for (int across = low >> 2; column && across <= high >> 2; across++) {
        const ptrdiff_t block = bv_column_block(segment, column, across, y >> 2);
        if (block < 0)
            continue;
        const bv_tile *row = bv_block_at(&segment->costs, (size_t)block) + BV_SIDE * (y & 3);
        const int last = bv_int_min(high, BV_SIDE * across + 3);
        for (int slope = bv_int_max(low, BV_SIDE * across); slope <= last; slope++)
            if (row[slope & 3].lane[lane_of(position)] < least) {
                least = row[slope & 3].lane[lane_of(position)];
                *x = slope;
            }
    }
    return least;
}
