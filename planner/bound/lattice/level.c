#include "planner/bound/lattice/level.h"

#include <string.h>

/* A table of more positions than this takes too long to clear between two looks at the clock. */
enum { MOST_POSITIONS = 1 << 21 };

void bv_segment_destroy(bv_segment *segment) {
    bv_release(segment->columns);
    bv_release(segment->column_at);
    bv_release(segment->slots);
    bv_release(segment->chords);
    bv_release(segment->states);
    bv_release(segment->finishes);
    bv_release(segment->stencils.spans);
    bv_release(segment->stencils.reaches);
    *segment = (bv_segment){0};
}

void bv_level_destroy(bv_level *level) {
    for (int i = 0; level->segments && i < level->segment_count; i++)
        bv_segment_destroy(&level->segments[i]);
    bv_release(level->segments);
    level->segments = NULL;
}

bv_status bv_segment_index(bv_segment *segment, bv_ledger *ledger) {
    size_t slots = 0;
    for (size_t i = 0; i < segment->column_count; i++) {
        bv_column *column = &segment->columns[i];
        segment->positions = bv_rect_join(segment->positions, bv_rect_cell(column->x, column->y));
        segment->slopes = bv_rect_join(segment->slopes, column->slopes);
        column->slots = slots;
        slots += bv_rect_area(&column->slopes);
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

/* Four columns round the axis, each with the four slopes round zero. */
static bv_status fill_root(bv_segment *segment, bv_ledger *ledger) {
    const bv_rect round_zero = {{-1, -1}, {1, 1}};
    bv_status status = BV_OK;
    segment->column_count = 4;
    segment->tile_count = 16;
    segment->columns = bv_allocate(ledger, 4, sizeof *segment->columns, &status);
    segment->states = bv_allocate_zeroed(ledger, 16, sizeof *segment->states, &status);
    if (status != BV_OK)
        return status;
    for (int i = 0; i < 4; i++)
        segment->columns[i] = (bv_column){.x = -(i & 1),
                                          .y = -(i >> 1),
                                          .slopes = round_zero,
                                          .live = round_zero,
                                          .first = 4 * (size_t)i,
                                          .count = 4};
    status = bv_segment_index(segment, ledger);
    for (int i = 0; i < 16 && status == BV_OK; i++)
        segment->slots[i] = i % 4;
    return status;
}

bv_status bv_level_root(bv_level *level, const bv_goal_frame *frame, double spacing, double cell,
                        bv_ledger *ledger) {
    const double end = frame->distance + frame->tolerance;
    const double aside = bv_min((frame->length + frame->tolerance) / 2, end * frame->steepest);
    while (BV_SIDE * cell <= aside || cell <= spacing * frame->steepest)
        cell *= 2;
    *level = (bv_level){.segment_count = (int)(end / spacing) + 1};
    bv_status status = BV_OK;
    level->segments =
        bv_allocate_zeroed(ledger, (size_t)level->segment_count, sizeof *level->segments, &status);
    for (int i = 0; i < level->segment_count && status == BV_OK; i++) {
        level->segments[i] =
            (bv_segment){.index = i, .spacing = spacing, .cell = cell, .splits = true};
        status = fill_root(&level->segments[i], ledger);
    }
    return status;
}

/* The tile of a chord, or -1, with its column and its lane. */
static ptrdiff_t locate(const bv_segment *segment, bv_vec from, bv_vec to, const bv_column **column,
                        int *lane, bv_rect *slope) {
    const int x = (int)floor(from.x / segment->cell), y = (int)floor(from.y / segment->cell);
    *slope = bv_rect_cell((int)floor((to.x - from.x) / segment->cell),
                          (int)floor((to.y - from.y) / segment->cell));
    *column = bv_segment_column(segment, x >> 2, y >> 2);
    *lane = BV_SIDE * (y & 3) + (x & 3);
    return bv_column_tile(segment, *column, slope->low[0], slope->low[1]);
}

bv_state_costs bv_segment_costs(const bv_segment *segment, bv_vec from, bv_vec to) {
    const bv_column *column;
    bv_rect slope;
    int lane;
    const ptrdiff_t tile = locate(segment, from, to, &column, &lane, &slope);
    if (tile < 0)
        return (bv_state_costs){BV_NEVER, BV_NEVER};
    return (bv_state_costs){segment->states[tile].g.lane[lane], segment->states[tile].h.lane[lane]};
}

void bv_segment_keep_near(bv_segment *segment, bv_vec from, bv_vec to) {
    const bv_column *own;
    bv_rect slope;
    int lane;
    const bool found = locate(segment, from, to, &own, &lane, &slope) >= 0;
    for (bv_column *c = segment->columns; c < segment->columns + segment->column_count; c++)
        c->live = found && c == own ? slope : (bv_rect){{0, 0}, {0, 0}};
}
