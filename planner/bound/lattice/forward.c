/* The forward pass: the least cost from the start to each state that survives. */
#include "planner/bound/lattice/pass.h"

#include "planner/bound/lattice/reachable.h"
#include "planner/bound/lattice/shear.h"
#include "planner/bound/lattice/stencil.h"
#include "planner/bound/lattice/weight.h"

static bv_segment *own_segment(const bv_pass *pass) {
    return &pass->level->segments[pass->segment];
}

static const bv_segment *parent_segment(const bv_pass *pass) {
    return &pass->parent->segments[pass->segment];
}

static int quarters(const bv_pass *pass) {
    return parent_segment(pass)->splits ? 4 : 1;
}

bv_status bv_prepare_survey(bv_pass *pass) {
    bv_status status = BV_OK;
    const bv_segment *parent = parent_segment(pass);
    *own_segment(pass) = (bv_segment){.index = parent->index,
                                      .spacing = parent->spacing,
                                      .cell = parent->splits ? parent->cell / 2 : parent->cell,
                                      .halvings = parent->halvings + parent->splits};
    pass->count = parent->column_count;
    own_segment(pass)->columns = bv_allocate(pass->ledger, pass->count * (size_t)quarters(pass) + 1,
                                             sizeof(bv_column), &status);
    return status;
}

size_t bv_survey_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = parent_segment(pass);
    const bv_column *parent = &segment->columns[index];
    const int count = quarters(pass), wider = segment->splits ? 2 : 1;
    bv_column *columns = own_segment(pass)->columns + index * (size_t)count;
    for (int q = 0; q < count; q++)
        columns[q] = (bv_column){.x = wider * parent->x + (q & 1),
                                 .y = wider * parent->y + (q >> 1),
                                 .through = BV_NEVER,

                                 .parent = (uint32_t)index};
    for (int y = parent->live.low[1]; y < parent->live.high[1]; y++)
        for (int x = parent->live.low[0]; x < parent->live.high[0]; x++) {
            const ptrdiff_t tile = bv_column_tile(segment, parent, x, y);
            if (tile < 0)
                continue;
            const bv_tile through = bv_tile_sum(segment->states[tile].g, segment->states[tile].h);
            if (!bv_tile_any_under(through, pass->limit))
                continue;
            const bv_rect slopes = bv_rect_refined(bv_rect_cell(x, y), segment->splits);
            for (int q = 0; q < count; q++)
                if (count == 1 || bv_tile_quarter_min(&through, q) < pass->limit) {
                    columns[q].slopes = bv_rect_join(columns[q].slopes, slopes);
                    columns[q].count += (size_t)count;
                }
        }
    return 40 + 20 * bv_rect_area(&parent->live);
}

bv_status bv_prepare_chart(bv_pass *pass) {
    bv_segment *segment = own_segment(pass);
    const size_t surveyed = parent_segment(pass)->column_count * (size_t)quarters(pass);
    const bool reachable = pass->segment == 0 || segment[-1].tile_count > 0;
    size_t tiles = 0;
    for (size_t i = 0; i < surveyed && reachable; i++) {
        bv_column column = segment->columns[i];
        if (!column.count || (pass->segment == 0 && (column.x || column.y)))
            continue;
        column.waiting = tiles;
        tiles += column.count;
        segment->columns[segment->column_count++] = column;
    }
    bv_status status = bv_segment_index(segment, pass->ledger);
    if (status == BV_OK)
        status = bv_scratch_reserve(&pass->tiles, tiles * sizeof(bv_tile), pass->ledger);
    if (status == BV_OK)
        status = bv_stencils_prepare(segment, pass->frame, tiles, pass->ledger);
    if (status == BV_OK && parent_segment(pass)->splits) {
        segment->charted = segment->slopes;
        segment->chords = bv_allocate(pass->ledger, bv_rect_area(&segment->charted) + 1,
                                      sizeof(bv_chord), &status);
    }
    pass->count = (size_t)bv_rect_side(&segment->charted, 1);
    return status;
}

size_t bv_chart_row(bv_pass *pass, size_t index) {
    const bv_segment *segment = own_segment(pass);
    const bv_rect *charted = &segment->charted;
    const int y = charted->low[1] + (int)index;
    for (int x = charted->low[0]; x < charted->high[0]; x++) {
        const bv_slopes slopes = bv_segment_slopes(segment, bv_rect_cell(x, y));
        segment->chords[bv_rect_index(charted, x, y)] =
            bv_chord_limits(pass->frame, &slopes, segment->spacing);
    }
    return 70 * (size_t)bv_rect_side(charted, 0);
}

/* The slopes of one column that wait for their cost, with the parent's bounds on what lies ahead.
 */
typedef struct arrival {
    const bv_pass *pass;
    bv_column *column;
    int count;
    size_t work;
    bv_filtered slopes[BV_MAX_FILTERED];
    bv_tile h[BV_MAX_FILTERED];
} arrival;

static bv_tile cost_after(const bv_segment *segment, ptrdiff_t tile) {
    return tile < 0 ? bv_tile_of(BV_NEVER)
                    : bv_tile_sum(segment->states[tile].g, segment->states[tile].weight);
}

/* The least costs up to a tile of the next plane, by one slope, in the window's own cells. */
static inline bool gather(bv_shear *w, int column_x, int column_y, int x, int y, bv_tile *costs) {
    const bv_segment *from = w->segment;
    if (!bv_shear_move(w, column_x, column_y, x, y))
        return false;
    bv_square square;
    bv_square_put(&square, 0, cost_after(from, w->tiles[0]), cost_after(from, w->tiles[1]));
    bv_square_put(&square, BV_SIDE, cost_after(from, w->tiles[2]), cost_after(from, w->tiles[3]));
    const int left = w->left & 3, top = w->top & 3;
    *costs = bv_square_tile(&square, left + 1, top + 1);
    /* The start is at its cell's very corner, so the first chords never carry into the next. */
    if (from->index > 0)
        *costs = bv_tile_min(bv_tile_min(*costs, bv_square_tile(&square, left, top)),
                             bv_tile_min(bv_square_tile(&square, left + 1, top),
                                         bv_square_tile(&square, left, top + 1)));
    return true;
}

static size_t read_from_same(const void *context, int x, int y, int count, bv_tile *row) {
    const arrival *a = context;
    bv_shear w = bv_shear_on(own_segment(a->pass) - 1);
    size_t work = 8 * (size_t)count;
    for (int i = 0; i < count; i++) {
        row[i] = bv_tile_of(BV_NEVER);
        work += gather(&w, a->column->x, a->column->y, x + i, y, &row[i]) ? 25 : 0;
    }
    return work;
}

static size_t read_from_coarser(const void *context, int x, int y, int count, bv_tile *row) {
    const arrival *a = context;
    const bv_column *column = a->column;
    bv_shear w = bv_shear_on(own_segment(a->pass) - 1);
    for (int i = 0; i < count; i++) {
        bv_tile costs;
        if (i > 0 && (x + i) & 1)
            row[i] = row[i - 1];
        else if (gather(&w, column->x >> 1, column->y >> 1, (x + i) >> 1, y >> 1, &costs))
            row[i] = bv_tile_magnified(&costs, bv_column_quarter(column));
        else
            row[i] = bv_tile_of(BV_NEVER);
    }
    return 15 * (size_t)count;
}

static size_t read_from_finer(const void *context, int x, int y, int count, bv_tile *row) {
    const arrival *a = context;
    bv_shear w = bv_shear_on(own_segment(a->pass) - 1);
    size_t work = 100 * (size_t)count;
    for (int i = 0; i < count; i++)
        row[i] = bv_tile_of(BV_NEVER);
    for (int q = 0; q < 4; q++)
        for (int i = 0; i < count; i++) {
            bv_tile least = bv_tile_of(BV_NEVER), costs;
            size_t found = 0;
            for (int n = 0; n < 4; n++)
                if (gather(&w, 2 * a->column->x + (q & 1), 2 * a->column->y + (q >> 1),
                           2 * (x + i) + (n & 1), 2 * y + (n >> 1), &costs)) {
                    least = bv_tile_min(least, costs);
                    found++;
                }
            if (found)
                bv_tile_lower_quarter(&row[i], q, &least);
            work += 28 * found;
        }
    return work;
}

static size_t continue_from_last(arrival *a) {
    const bv_segment *segment = own_segment(a->pass), *from = segment - 1;
    const bv_row_reader readers[] = {read_from_coarser, read_from_same, read_from_finer};
    return bv_filter(a->slopes, a->count, bv_rect_rescaled(from->slopes, from, segment),
                     readers[1 + from->halvings - segment->halvings], a);
}

static void begin_at_start(arrival *a) {
    const bv_segment *segment = own_segment(a->pass);
    for (bv_filtered *s = a->slopes; s < a->slopes + a->count; s++) {
        const bv_slopes slopes = bv_segment_slopes(segment, bv_rect_cell(s->x, s->y));
        if (bv_chord_may_begin(a->pass->frame, &slopes, segment->spacing))
            s->least.lane[0] = 0;
    }
}

static void keep_survivors(arrival *a) {
    const bv_pass *pass = a->pass;
    const bv_segment *segment = own_segment(pass);
    bv_column *column = a->column;
    if (pass->segment == 0)
        begin_at_start(a);
    else
        a->work += continue_from_last(a);
    bv_tile least = bv_tile_of(column->through);
    for (int i = 0; i < a->count; i++) {
        const bv_filtered *s = &a->slopes[i];
        const bv_tile through = bv_tile_sum(s->least, a->h[i]);
        const bv_tile before = bv_tile_where(s->least, through, pass->limit);
        least = bv_tile_min(least, through);
        if (!bv_tile_any_under(before, BV_NEVER))
            continue;
        ((bv_tile *)pass->tiles.data)[column->waiting + column->count] = before;
        *bv_column_slot(segment, column, s->x, s->y) = (int32_t)column->count++;
        if (segment->chords)
            column->bend = bv_max(column->bend, bv_segment_chord(segment, s->x, s->y)->bend);
        column->live = bv_rect_join(column->live, bv_rect_cell(s->x, s->y));
    }
    column->through = (int16_t)bv_tile_least(least);
    a->count = 0;
}

size_t bv_arrive_at_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = own_segment(pass), *coarse = parent_segment(pass);
    bv_column *column = &segment->columns[index];
    const bv_column *parent = &coarse->columns[column->parent];
    const int shift = coarse->splits;
    arrival a;
    a.pass = pass;
    a.column = column;
    a.count = 0;
    a.work = 100 + 15 * bv_rect_area(&column->slopes);
    column->count = 0;
    for (int y = column->slopes.low[1]; y < column->slopes.high[1]; y++)
        for (int x = column->slopes.low[0]; x < column->slopes.high[0]; x++) {
            *bv_column_slot(segment, column, x, y) = BV_NO_SLOT;
            const ptrdiff_t tile = bv_column_tile(coarse, parent, x >> shift, y >> shift);
            if (tile < 0)
                continue;
            const bv_states *states = &coarse->states[tile];
            bv_tile ahead =
                bv_tile_where(states->h, bv_tile_sum(states->g, states->h), pass->limit);
            if (coarse->splits)
                ahead = bv_tile_magnified(&ahead, bv_column_quarter(column));
            if (coarse->splits && bv_tile_any_under(ahead, BV_NEVER))
                ahead = bv_keep_reachable(segment, pass->frame, column, x, y, ahead, &a.work);
            if (!bv_tile_any_under(ahead, BV_NEVER))
                continue;
            a.h[a.count] = ahead;
            a.slopes[a.count++] =
                segment->index > 0 ? bv_stencil_of(&segment->stencils, x, y)
                                   : (bv_filtered){.least = bv_tile_of(BV_NEVER), .x = x, .y = y};
            if (a.count == BV_MAX_FILTERED)
                keep_survivors(&a);
        }
    keep_survivors(&a);
    return a.work;
}

bv_status bv_prepare_raster(bv_pass *pass) {
    bv_segment *segment = own_segment(pass);

    segment->slopes = (bv_rect){{0, 0}, {0, 0}};
    for (bv_column *c = segment->columns; c < segment->columns + segment->column_count; c++) {
        c->first = segment->tile_count;
        segment->tile_count += c->count;
        segment->slopes = bv_rect_join(segment->slopes, c->live);
    }
    pass->count = 0;
    pass->raster.slab_count = 0;
    pass->raster.last = pass->segment + 1 == pass->level->segment_count;
    if (!segment->tile_count)
        return BV_OK;
    bv_status status = BV_OK;
    segment->states = bv_allocate(pass->ledger, segment->tile_count, sizeof(bv_states), &status);
    segment->finishes =
        bv_allocate(pass->ledger, segment->tile_count, sizeof(bv_terminal), &status);
    if (status == BV_OK && parent_segment(pass)->splits)
        status = bv_raster_lay_out(&pass->raster, segment, pass->ledger);
    pass->count = (size_t)pass->raster.slab_count;
    return status;
}

static int least_ended(const bv_states *states, bv_terminal finish) {
    int least = BV_NEVER;
    for (unsigned lanes = finish.lanes; lanes; lanes &= lanes - 1)
        least = bv_lesser(least, states->g.lane[__builtin_ctz(lanes)] + finish.cost);
    return least;
}

static void lower_ended(bv_pass *pass, int cost) {
    int held = atomic_load(&pass->ended);
    while (cost < held && !atomic_compare_exchange_weak(&pass->ended, &held, cost)) {
    }
}

/* Large columns are weighed in interleaved stripes of rows, which keeps each job short. */
size_t bv_count_stripes(const bv_pass *pass) {
    const bv_segment *segment = own_segment(pass);
    return 1 + segment->tile_count / (64 * segment->column_count + 1);
}

size_t bv_weigh_stripe(bv_pass *pass, size_t index) {
    const bv_segment *segment = own_segment(pass);
    const size_t stripes = bv_count_stripes(pass);
    const bv_column *column = &segment->columns[index / stripes];
    const bv_segment *coarse = parent_segment(pass);
    size_t work = 10;
    for (int y = column->live.low[1] + (int)(index % stripes); y < column->live.high[1];
         y += (int)stripes)
        for (int x = column->live.low[0]; x < column->live.high[0]; x++) {
            int32_t *slot = bv_column_slot(segment, column, x, y);
            if (*slot == BV_NO_SLOT)
                continue;
            bv_states *states = &segment->states[column->first + (size_t)*slot];
            bv_terminal *finish = &segment->finishes[column->first + (size_t)*slot];
            states->g = ((const bv_tile *)pass->tiles.data)[column->waiting + (size_t)*slot];
            states->h = bv_tile_of(BV_NEVER);
            if (coarse->splits) {
                work += bv_weigh_tile(&pass->raster, column, x, y, states, finish);
            } else {
                const ptrdiff_t same =
                    bv_column_tile(coarse, &coarse->columns[column->parent], x, y);
                states->weight = coarse->states[same].weight;
                *finish = coarse->finishes[same];
                work += 30;
            }
            if (finish->lanes)
                lower_ended(pass, least_ended(states, *finish));
            else if (!bv_tile_any_under(bv_tile_sum(states->g, states->weight), pass->limit))
                *slot = BV_NO_SLOT;
        }
    return work;
}

/* A plan has ended by now or passes through it, so there is a bound already. */
void bv_close_segment(bv_pass *pass) {
    bv_segment *segment = own_segment(pass);
    int through = BV_NEVER;
    for (size_t i = 0; i < segment->column_count; i++)
        through = bv_lesser(through, segment->columns[i].through);
    const bool last = pass->segment + 1 == pass->level->segment_count;
    const int ended = atomic_load(&pass->ended);
    pass->proved = bv_greater(pass->proved, last ? ended : bv_lesser(ended, through));
    bv_release(segment->chords);
    segment->chords = NULL;
    bv_segment_destroy(&pass->parent->segments[pass->segment]);
}
