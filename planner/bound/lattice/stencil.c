#include "planner/bound/lattice/stencil.h"

#include "planner/bound/tuning.h"

enum { MOST_REACH = 400, TILES_PER_STENCIL = 24, FREE_STENCILS = 25, DOUBLINGS = 7 };

static int reach_of(const bv_segment *segment, const bv_goal_frame *frame,
                    const bv_slopes *slopes) {
    const double change = bv_most_slope_change(frame, slopes, segment->spacing);
    return (int)bv_min(change / bv_slope_cell(segment), MOST_REACH) + 1;
}

bv_status bv_stencils_prepare(bv_segment *segment, const bv_goal_frame *frame, size_t tiles,
                              bv_ledger *ledger) {
    bv_stencils *s = &segment->stencils;
    if (segment->index == 0 || bv_rect_is_empty(&segment->slopes))
        return BV_OK;
    const bv_rect slopes =
        bv_rect_join(segment->slopes, bv_rect_rescaled(segment[-1].slopes, segment - 1, segment));
    s->blocks = slopes;
    while (bv_rect_area(&s->blocks) > tiles / TILES_PER_STENCIL + FREE_STENCILS ||
           bv_slope_cell(segment) * (1 << s->bits) < BV_NARROWEST_BLOCK)
        s->blocks = bv_rect_coarsened(slopes, ++s->bits);
    const bv_slopes all = bv_segment_slopes(segment, bv_rect_refined(s->blocks, s->bits));
    s->reach = reach_of(segment, frame, &all);
    if (s->reach > MOST_REACH)
        return BV_OVER_BUDGET;
    const size_t count = bv_rect_area(&s->blocks);
    bv_status status = BV_OK;
    s->spans = bv_allocate(ledger, count * (2 * (size_t)s->reach + 1), sizeof *s->spans, &status);
    s->reaches = bv_allocate(ledger, count, sizeof *s->reaches, &status);
    return status;
}

typedef struct joint {
    const bv_segment *segment;
    const bv_goal_frame *frame;
    bv_slopes slopes;
    size_t tests;
} joint;

/* Two slopes whose cells are n apart differ by between n - 1 and n + 1 cells. */
static bool may_join(joint *j, int from, int to, int y) {
    const bv_slopes changes =
        bv_segment_slopes(j->segment, (bv_rect){{from - 1, y - 1}, {to + 1, y + 1}});
    j->tests++;
    return bv_chord_may_join(j->frame, &j->slopes, &changes, j->segment->spacing);
}

/* The first change along x that may join, going from `from` to `to`; one past `to` if none. It
 * is likely to be near `guess`. */
static int first_joining(joint *j, int from, int to, int y, int guess) {
    const int way = from < to ? 1 : -1;
    int stride = bv_greater(((guess - from) * way * 3) / 4, 1);
    while ((to - from) * way >= 0) {
        const int last = from + way * (stride - 1);
        if (!may_join(j, bv_lesser(from, last), bv_greater(from, last), y)) {
            from = last + way;
            stride = (guess - from) * way > 0 ? ((guess - from) * way * 3 + 3) / 4 : 2 * stride;
        } else if (stride == 1) {
            return from;
        } else {
            stride = (stride + 3) / 4;
            guess = from;
        }
    }
    return to + way;
}

size_t bv_stencils_fill(bv_segment *segment, const bv_goal_frame *frame, size_t block) {
    bv_stencils *stencils = &segment->stencils;
    const size_t across = (size_t)bv_rect_side(&stencils->blocks, 0);
    const bv_rect cell = bv_rect_cell(stencils->blocks.low[0] + (int)(block % across),
                                      stencils->blocks.low[1] + (int)(block / across));
    joint j = {segment, frame, bv_segment_slopes(segment, bv_rect_refined(cell, stencils->bits)),
               0};
    bv_stencil_row *spans =
        stencils->spans + block * (2 * (size_t)stencils->reach + 1) + stencils->reach;
    const int reach = bv_lesser(reach_of(segment, frame, &j.slopes), stencils->reach);
    int used = 0, low = reach + 1, high = -reach;
    for (int y = -reach; y <= reach; y++) {
        const bool was_empty = low > high;
        low = first_joining(&j, -reach, reach, y, was_empty ? 0 : low - 1);
        high = low > reach ? -reach : first_joining(&j, reach, -reach, y, was_empty ? 0 : high + 1);
        spans[y] = (bv_stencil_row){(int16_t)low, (int16_t)high};
        if (low <= high)
            used = bv_greater(used, bv_greater(bv_greater(y, -y), bv_greater(-low, high)));
    }
    stencils->reaches[block] = (int16_t)used;
    return 150 + 20 * j.tests;
}

/* runs[n][i] is the least of the 2^n costs from i on, so that two of them cover any span. */
typedef struct row {
    bv_tile runs[DOUBLINGS][BV_MAX_FILTER_ROW];
    int x, y;        /* the slope of position 0 */
    int first, last; /* the positions between which it has costs */
} row;

static size_t double_runs(row *r, int longest) {
    size_t work = 0;
    for (int n = 1; (1 << n) <= longest; n++) {
        const int half = 1 << (n - 1), end = r->last + 1 - 2 * half;
        for (int i = r->first; i <= end; i++)
            r->runs[n][i] = bv_tile_min(r->runs[n - 1][i], r->runs[n - 1][i + half]);
        work += (size_t)(r->last - r->first);
    }
    return work;
}

static void apply_row(const row *r, bv_filtered *slopes, int count) {
    for (int i = 0; i < count; i++) {
        bv_filtered *s = &slopes[i];
        const int change = r->y - s->y;
        if ((unsigned)(change + s->reach) > 2 * (unsigned)s->reach)
            continue;
        const int low = bv_greater(s->x - r->x + s->spans[change].low, r->first);
        const int high = bv_lesser(s->x - r->x + s->spans[change].high, r->last);
        if (low > high)
            continue;
        const int n = 31 - __builtin_clz((unsigned)(high - low + 1));
        s->least =
            bv_tile_min(s->least, bv_tile_min(r->runs[n][low], r->runs[n][high + 1 - (1 << n)]));
    }
}

static bool trim(row *r, int count) {
    r->first = 0;
    r->last = count - 1;
    while (r->first <= r->last && !bv_tile_any_under(r->runs[0][r->first], BV_NEVER))
        r->first++;
    while (r->first < r->last && !bv_tile_any_under(r->runs[0][r->last], BV_NEVER))
        r->last--;
    return r->first <= r->last;
}

size_t bv_filter(bv_filtered *slopes, int count, bv_rect within, bv_row_reader read,
                 const void *context) {
    bv_rect needed = {{0, 0}, {0, 0}};
    int reach = 0;
    for (int i = 0; i < count; i++) {
        const bv_rect cell = bv_rect_cell(slopes[i].x, slopes[i].y);
        needed = bv_rect_join(needed, bv_rect_grown(cell, slopes[i].reach));
        reach = bv_greater(reach, slopes[i].reach);
    }
    needed = bv_rect_meet(needed, within);
    row r;
    size_t work = 0;
    int first = 0, end = 0;
    for (r.y = needed.low[1]; r.y < needed.high[1]; r.y++) {
        while (first < count && slopes[first].y < r.y - reach)
            first++;
        while (end < count && slopes[end].y <= r.y + reach)
            end++;
        for (r.x = needed.low[0]; r.x < needed.high[0] && first < end; r.x += BV_MAX_FILTER_ROW) {
            const int width = bv_lesser(needed.high[0] - r.x, BV_MAX_FILTER_ROW);
            work += read(context, r.x, r.y, width, r.runs[0]);
            if (!trim(&r, width))
                continue;
            work += double_runs(&r, bv_lesser(r.last - r.first + 1, 2 * reach + 1));
            apply_row(&r, slopes + first, end - first);
            work += 4 * (size_t)(end - first);
        }
    }
    return work;
}
