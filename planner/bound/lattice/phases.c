#include "planner/bound/lattice/phases.h"

#include <assert.h>

static size_t columns_per_parent(const bv_pass *pass) {
    return bv_pass_parent(pass)->split & BV_SPLIT_POSITIONS ? 4 : 1;
}

bv_status bv_prepare_survey(bv_pass *pass) {
    const bv_segment *parent = bv_pass_parent(pass);
    const bool positions = parent->split & BV_SPLIT_POSITIONS,
               slopes = parent->split & BV_SPLIT_SLOPES;
    bv_segment *segment = bv_pass_segment(pass);
    *segment = (bv_segment){.index = parent->index,
                            .spacing = parent->spacing,
                            .cell = positions ? parent->cell / 2 : parent->cell,
                            .halvings = parent->halvings + positions,
                            .slope_halvings = parent->slope_halvings + slopes,
                            .has_terminals =
                                pass->frame->may_escape ||
                                bv_may_end_by(pass->frame, (parent->index + 1) * parent->spacing)};
    assert(bv_fineness(segment) >= 0 && bv_fineness(segment) <= BV_MOST_FINENESS);
    assert(segment->slope_halvings <= BV_MAX_HALVINGS);
    bv_witness_pin(&pass->witness, segment);
    pass->count = pass->segment == 0 || segment[-1].block_count > 0 ? parent->column_count : 0;
    segment->column_count = pass->count * columns_per_parent(pass);
    bv_status status = BV_OK;
    segment->columns =
        bv_allocate(pass->pages.ledger, segment->column_count + 1, sizeof(bv_column), &status);
    return status;
}

/* The least rectangle of a block's four children that holds those with a bit in `quarters`. */
static bv_rect surviving_children(int x, int y, unsigned quarters) {
    return (bv_rect){{2 * x + !(quarters & 5), 2 * y + !(quarters & 3)},
                     {2 * x + 2 - !(quarters & 10), 2 * y + 2 - !(quarters & 12)}};
}

static void add_children(bv_column *column, int split, int x, int y, unsigned survivors) {
    const unsigned own =
        survivors & bv_child_bits(split & BV_SPLIT_POSITIONS, bv_quarter(column->x, column->y), 0);
    const unsigned quarters = (own | own >> 4 | own >> 8 | own >> 12) & 15;
    if (!quarters)
        return;
    const bool splits = split & BV_SPLIT_SLOPES;
    column->slotted = bv_rect_join(column->slotted, splits ? surviving_children(x, y, quarters)
                                                           : bv_rect_cell(x, y));
    column->count +=
        splits ? (quarters & 1) + (quarters >> 1 & 1) + (quarters >> 2 & 1) + (quarters >> 3) : 1;
}

size_t bv_survey_column(bv_pass *pass, size_t index) {
    const bv_segment *coarse = bv_pass_parent(pass);
    const bv_column *parent = &coarse->columns[index];
    const int count = (int)columns_per_parent(pass), wider = count > 1 ? 2 : 1;
    bv_column *columns = bv_pass_segment(pass)->columns + index * (size_t)count;
    for (int q = 0; q < count; q++)
        columns[q] = (bv_column){.x = wider * parent->x + (q & 1),
                                 .y = wider * parent->y + (q >> 1),
                                 .parent = (uint32_t)index,
                                 .through = BV_NEVER,
                                 .ended = BV_NEVER};
    for (int y = parent->live.low[1]; y < parent->live.high[1]; y++)
        for (int x = parent->live.low[0]; x < parent->live.high[0]; x++) {
            const ptrdiff_t block = bv_column_block(coarse, parent, x, y);
            for (int q = 0; q < count && block >= 0; q++)
                add_children(&columns[q], coarse->split, x, y, coarse->survivors[block]);
        }
    return 20 * (size_t)count + 5 * (size_t)count * bv_rect_area(&parent->live);
}

/* Charts each column's slopes as they are now, and as coarse slopes if it is to be weighed. */
static bv_status chart_columns(bv_pass *pass, const bv_segment *segment, int fineness) {
    const int halvings = segment->slope_halvings - fineness;
    bv_ledger *ledger = pass->pages.ledger;
    bv_status status =
        bv_chart_span(&pass->chart, halvings, bv_rect_coarsened(segment->blocks, fineness), ledger);
    for (size_t i = 0; i < segment->column_count && status == BV_OK; i++)
        status = bv_chart_want(&pass->chart, halvings,
                               bv_rect_coarsened(segment->columns[i].slotted, fineness), ledger);
    return status;
}

bv_status bv_prepare_forward_chart(bv_pass *pass) {
    bv_segment *segment = bv_pass_segment(pass);
    size_t blocks = 0, kept = 0;
    for (size_t i = 0; i < segment->column_count; i++) {
        bv_column *column = &segment->columns[i];
        if (!column->count || (pass->segment == 0 && (column->x || column->y)))
            continue;
        column->scratch = blocks;
        blocks += column->count;
        segment->columns[kept++] = *column;
    }
    segment->column_count = kept;
    bv_status status = bv_segment_index(segment, pass->pages.ledger);
    if (status == BV_OK)
        status = bv_tiles_take(&pass->scratch, blocks * BV_LANES, &pass->pages);
    if (status == BV_OK && kept && bv_pass_parent(pass)->split)
        status = chart_columns(pass, segment, 0);
    if (status == BV_OK && kept && columns_per_parent(pass) > 1 && bv_fineness(segment) > 0)
        status = chart_columns(pass, segment, bv_fineness(segment));
    pass->count = pass->chart.count - pass->chart.filled;
    return status;
}

bv_status bv_prepare_raster(bv_pass *pass) {
    bv_segment *segment = bv_pass_segment(pass);
    segment->blocks = (bv_rect){{0, 0}, {0, 0}};
    for (bv_column *c = segment->columns; c < segment->columns + segment->column_count; c++) {
        c->first = segment->block_count;
        segment->block_count += c->count;
        segment->blocks = bv_rect_join(segment->blocks, c->live);
    }
    pass->count = 0;
    pass->raster.slab_count = 0;
    if (!segment->block_count)
        return BV_OK;
    const size_t tiles = segment->block_count * BV_LANES,
                 coarse = tiles >> 2 * bv_fineness(segment);
    bv_status status = bv_tiles_take(&segment->costs, tiles, &pass->pages);
    if (status == BV_OK)
        status = bv_tiles_take(&segment->weights, coarse, &pass->pages);
    if (status == BV_OK && segment->has_terminals)
        status = bv_tiles_take(&segment->terminals, coarse, &pass->pages);
    if (status == BV_OK)
        segment->survivors = bv_allocate(pass->pages.ledger, segment->block_count,
                                         sizeof *segment->survivors, &status);
    if (status == BV_OK && columns_per_parent(pass) > 1)
        status = bv_raster_lay_out(&pass->raster, segment, pass->pages.ledger);
    pass->count = (size_t)pass->raster.slab_count;
    return status;
}

/* A plan has ended by now or passes through the segment, so there is a bound already. */
void bv_close_forward(bv_pass *pass) {
    const bv_segment *segment = bv_pass_segment(pass);
    int through = BV_NEVER;
    for (const bv_column *c = segment->columns; c < segment->columns + segment->column_count; c++) {
        through = bv_int_min(through, c->through);
        pass->ended = bv_int_min(pass->ended, c->ended);
    }
    pass->proved = bv_int_max(
        pass->proved, bv_pass_is_last(pass) ? pass->ended : bv_int_min(pass->ended, through));
    pass->contradicted |= !bv_witness_allows_forward(&pass->witness, segment);
    bv_segment_destroy(&pass->parent->segments[pass->segment], &pass->pages);
}

bv_status bv_prepare_backward_chart(bv_pass *pass) {
    pass->count = 0;
    if (bv_pass_is_last(pass))
        return BV_OK;
    const bv_segment *segment = bv_pass_segment(pass), *next = segment + 1;
    const bv_rect all =
        bv_rect_rescaled(segment->blocks, next->slope_halvings - segment->slope_halvings);
    bv_status status = bv_chart_span(&pass->chart, next->slope_halvings, all, pass->pages.ledger);
    size_t blocks = 0;
    for (bv_column *c = next->columns; c < next->columns + next->column_count && status == BV_OK;
         c++) {
        const bv_rect near = bv_rect_grown(c->live, (c->reach + BV_SIDE - 1) / BV_SIDE);
        c->arrivals = bv_rect_is_empty(&c->live) ? c->live : bv_rect_meet(c->arrivals, near);
        c->scratch = blocks;
        blocks += bv_rect_area(&c->arrivals);
        status = bv_chart_want(&pass->chart, next->slope_halvings, c->arrivals, pass->pages.ledger);
    }
    pass->count = pass->chart.count - pass->chart.filled;
    return status == BV_OK ? bv_tiles_take(&pass->scratch, blocks * BV_LANES, &pass->pages)
                           : status;
}

void bv_close_backward(bv_pass *pass) {
    bv_segment *segment = bv_pass_segment(pass);
    for (const bv_column *c = segment->columns; c < segment->columns + segment->column_count; c++) {
        for (int split = 0; split < BV_SPLITS; split++)
            segment->children[split] += c->children[split];
        for (int kind = 0; kind < 2; kind++) {
            segment->lending[kind].sum += c->lending[kind].sum;
            segment->lending[kind].pairs += c->lending[kind].pairs;
        }
        segment->reach = bv_int_max(segment->reach, c->children[0] ? c->reach : 0);
    }
    pass->contradicted |= !bv_witness_allows_backward(&pass->witness, segment);
}
