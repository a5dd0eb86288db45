/* The backward pass: the least cost from each state on. */
#include "planner/bound/lattice/pass.h"

#include "planner/bound/lattice/shear.h"
#include "planner/bound/lattice/stencil.h"

static bv_segment *own_segment(const bv_pass *pass) {
    return &pass->level->segments[pass->segment];
}

/* For each cell of a window, the least cost of the cells that it leads to, at (4, 4) onward. */
typedef union spread {
    bv_shorts halves[12][2];
    int16_t cells[12][16];
} spread;

/* The slopes by which one column of the next segment is reached. */
typedef struct handing {
    const bv_pass *pass;
    const bv_column *column;
    int count;
    size_t work;
    bv_filtered slopes[BV_MAX_FILTERED];
    bv_shear window;
    spread spread;
} handing;

static size_t read_ahead(const void *context, int x, int y, int count, bv_tile *row) {
    const handing *h = context;
    const bv_segment *next = own_segment(h->pass) + 1;
    for (int i = 0; i < count; i++) {
        const ptrdiff_t tile = bv_column_tile(next, h->column, x + i, y);
        row[i] = tile < 0 ? bv_tile_of(BV_NEVER) : next->states[tile].h;
    }
    return 5 * (size_t)count;
}

static void spread_costs(spread *s, const bv_tile *costs, bool carries) {
    const bv_shorts never = bv_tile_of(BV_NEVER).half[0];
    bv_shorts above = never;
    for (int y = 0; y <= BV_SIDE; y++) {
        bv_shorts row = never;
        if (y < BV_SIDE) {
            const int16_t *c = costs->lane + BV_SIDE * y;
            const bv_shorts plain = {BV_NEVER, c[0],     c[1],     c[2],
                                     c[3],     BV_NEVER, BV_NEVER, BV_NEVER};
            const bv_shorts carried = {c[0],     c[1],     c[2],     c[3],
                                       BV_NEVER, BV_NEVER, BV_NEVER, BV_NEVER};
            row = carries ? bv_shorts_min(plain, carried) : plain;
        }
        const bv_shorts least = carries ? bv_shorts_min(above, row) : above;
        memcpy(&s->cells[BV_SIDE + y][BV_SIDE], &least, sizeof least);
        above = row;
    }
}

static void lower_tile(bv_tile *tile, const spread *s, int x, int y) {
    int64_t rows[BV_SIDE];
    for (int i = 0; i < BV_SIDE; i++)
        memcpy(&rows[i], &s->cells[y + i][x], sizeof *rows);
    tile->half[0] = bv_shorts_min(tile->half[0], (bv_shorts)(bv_rows){rows[0], rows[1]});
    tile->half[1] = bv_shorts_min(tile->half[1], (bv_shorts)(bv_rows){rows[2], rows[3]});
}

/* Lowers the costs after the chords of the window's tiles. */
static void scatter(handing *h, const bv_tile *costs) {
    const bv_shear *w = &h->window;
    spread_costs(&h->spread, costs, w->segment->index > 0);
    for (int t = 0; t < 4; t++)
        if (w->tiles[t] >= 0)
            lower_tile(&w->segment->states[w->tiles[t]].h, &h->spread,
                       BV_SIDE * (1 + (t & 1)) - (w->left & 3),
                       BV_SIDE * (1 + (t >> 1)) - (w->top & 3));
    h->work += 50;
}

static void hand_to_finer(handing *h, const bv_filtered *s) {
    for (int q = 0; q < 4; q++) {
        const bv_tile costs = bv_tile_magnified(&s->least, q);
        if (!bv_tile_any_under(costs, BV_NEVER))
            continue;
        for (int n = 0; n < 4; n++)
            if (bv_shear_move(&h->window, 2 * h->column->x + (q & 1), 2 * h->column->y + (q >> 1),
                              2 * s->x + (n & 1), 2 * s->y + (n >> 1)))
                scatter(h, &costs);
        h->work += 40;
    }
}

/* For a segment whose cells are the same as the next one's, or coarser. */
static bool move_window(handing *h, int x, int y) {
    const int shift = h->window.segment[1].halvings - h->window.segment->halvings;
    return bv_shear_move(&h->window, h->column->x >> shift, h->column->y >> shift, x >> shift,
                         y >> shift);
}

static void hand_back(handing *h) {
    const bv_segment *segment = own_segment(h->pass);
    h->work += bv_filter(h->slopes, h->count, h->column->live, read_ahead, h);
    for (const bv_filtered *s = h->slopes; s < h->slopes + h->count; s++) {
        if (!bv_tile_any_under(s->least, BV_NEVER))
            continue;
        if (segment->halvings > segment[1].halvings) {
            hand_to_finer(h, s);
            continue;
        }
        bv_tile costs = s->least;
        if (segment->halvings < segment[1].halvings) {
            costs = bv_tile_of(BV_NEVER);
            bv_tile_lower_quarter(&costs, bv_column_quarter(h->column), &s->least);
        }
        move_window(h, s->x, s->y);
        scatter(h, &costs);
    }
    h->count = 0;
}

/* A tile leads to 2 x 2 columns of its own size, and so to 4 x 4 finer ones. */
int bv_count_colours(const bv_pass *pass) {
    if (pass->segment + 1 == pass->level->segment_count)
        return 0;
    return own_segment(pass)[1].halvings > own_segment(pass)->halvings ? 16 : 4;
}

size_t bv_hand_back_column(bv_pass *pass, size_t index, int colour) {
    const bv_segment *segment = own_segment(pass), *next = segment + 1;
    const bv_column *column = &next->columns[index];
    const int side = bv_count_colours(pass) == 16 ? 4 : 2;
    if ((column->x & (side - 1)) + side * (column->y & (side - 1)) != colour ||
        bv_rect_is_empty(&column->live))
        return 2;
    const bv_rect slopes = bv_rect_meet(bv_rect_grown(column->live, next->stencils.reach),
                                        bv_rect_rescaled(segment->slopes, segment, next));
    handing h;
    h.pass = pass;
    h.column = column;
    h.count = 0;
    h.work = 100 + 8 * bv_rect_area(&slopes);
    h.window = bv_shear_on(segment);
    for (int y = 0; y < 12; y++)
        h.spread.halves[y][0] = h.spread.halves[y][1] = bv_tile_of(BV_NEVER).half[0];
    for (int y = slopes.low[1]; y < slopes.high[1]; y++)
        for (int x = slopes.low[0]; x < slopes.high[0]; x++) {
            if (segment->halvings <= next->halvings && !move_window(&h, x, y))
                continue;
            h.slopes[h.count++] = bv_stencil_of(&next->stencils, x, y);
            if (h.count == BV_MAX_FILTERED)
                hand_back(&h);
        }
    hand_back(&h);
    return h.work;
}

/* Adds a tile's own weights to the least costs after it. Returns its least costs through. */
static bv_tile settle_tile(const bv_pass *pass, size_t tile) {
    bv_states *states = &own_segment(pass)->states[tile];
    const bv_terminal finish = own_segment(pass)->finishes[tile];
    bv_tile ahead = bv_tile_sum(states->weight, states->h);
    for (unsigned lanes = finish.lanes; lanes; lanes &= lanes - 1) {
        int16_t *cost = &ahead.lane[__builtin_ctz(lanes)];
        *cost = (int16_t)bv_lesser(*cost, finish.cost);
    }
    const bv_tile through = bv_tile_sum(states->g, ahead);
    states->h = bv_tile_where(ahead, through, pass->limit);
    return through;
}

size_t bv_settle_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = own_segment(pass);
    bv_column *column = &segment->columns[index];
    if (!column->count)
        return 5;
    size_t children = 0;
    bv_rect live = {{0, 0}, {0, 0}};
    for (int y = column->live.low[1]; y < column->live.high[1]; y++)
        for (int x = column->live.low[0]; x < column->live.high[0]; x++) {
            int32_t *slot = bv_column_slot(segment, column, x, y);
            if (*slot == BV_NO_SLOT)
                continue;
            const bv_tile through = settle_tile(pass, column->first + (size_t)*slot);
            if (bv_tile_any_under(through, pass->limit)) {
                for (int q = 0; q < 4; q++)
                    children += bv_tile_quarter_min(&through, q) < pass->limit ? 4 : 0;
                live = bv_rect_join(live, bv_rect_cell(x, y));
            } else {
                *slot = BV_NO_SLOT;
            }
        }
    column->live = live;
    atomic_fetch_add_explicit(&own_segment(pass)->children, children, memory_order_relaxed);
    return 30 + 35 * column->count;
}
