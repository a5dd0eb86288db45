#include "planner/bound/lattice/chart.h"

#include <string.h>

/* A wider stencil, or a larger table, takes too long between two looks at the clock. */
enum { MOST_REACH = 2000, MOST_TABLE = 1 << 21 };

void bv_chart_destroy(bv_chart *chart) {
    for (int i = 0; i <= BV_MAX_HALVINGS; i++)
        bv_release(chart->tables[i].entries);
    bv_release(chart->entries);
    bv_release(chart->rows);
    *chart = (bv_chart){0};
}

bv_status bv_chart_span(bv_chart *chart, int halvings, bv_rect blocks, bv_ledger *ledger) {
    bv_chart_table *table = &chart->tables[halvings];
    const bv_rect old = table->blocks, joined = bv_rect_join(old, blocks);
    if (bv_rect_area(&joined) == bv_rect_area(&old))
        return BV_OK;
    const bv_rect wider = bv_rect_grown(joined, bv_rect_side(&joined, 0) / 8);
    if (bv_rect_area(&wider) > MOST_TABLE)
        return BV_OVER_BUDGET;
    bv_status status = BV_OK;
    int32_t *entries = bv_allocate(ledger, bv_rect_area(&wider), sizeof *entries, &status);
    if (!entries)
        return status;
    memset(entries, 0xff, bv_rect_area(&wider) * sizeof *entries);
    for (int y = old.low[1]; y < old.high[1]; y++)
        memcpy(entries + bv_rect_index(&wider, old.low[0], y),
               table->entries + bv_rect_index(&old, old.low[0], y),
               (size_t)bv_rect_side(&old, 0) * sizeof *entries);
    bv_release(table->entries);
    *table = (bv_chart_table){wider, entries};
    return BV_OK;
}

static double cell_size(const bv_chart *chart, int halvings) {
    return chart->root_cell / (1 << halvings) / chart->spacing;
}

static bv_slopes block_slopes(const bv_chart *chart, int halvings, int x, int y) {
    return bv_cell_slopes(bv_rect_refined(bv_rect_cell(x, y), 2), cell_size(chart, halvings));
}

static bv_status add_entry(bv_chart *chart, int halvings, int x, int y, bv_ledger *ledger) {
    const bv_slopes slopes = block_slopes(chart, halvings, x, y);
    const double cells =
        bv_most_slope_change(chart->frame, &slopes, chart->spacing) / cell_size(chart, halvings);
    if (!(cells < MOST_REACH))
        return BV_OVER_BUDGET;
    const size_t reach = (size_t)cells + 1;
    bv_status status = BV_OK;
    bv_charted *entries = bv_grow(ledger, chart->entries, &chart->capacity, chart->count + 1,
                                  sizeof *entries, &status);
    if (!entries)
        return status;
    chart->entries = entries;
    bv_stencil_row *rows = bv_grow(ledger, chart->rows, &chart->row_capacity,
                                   chart->row_count + 2 * reach + 1, sizeof *rows, &status);
    if (!rows)
        return status;
    chart->rows = rows;
    bv_charted *entry = &entries[chart->count++];
    entry->halvings = halvings;
    entry->x = x;
    entry->y = y;
    entry->reach = (int)reach;
    entry->middle_row = chart->row_count + reach;
    chart->row_count += 2 * reach + 1;
    return BV_OK;
}

bv_status bv_chart_want(bv_chart *chart, int halvings, bv_rect blocks, bv_ledger *ledger) {
    const bv_chart_table *table = &chart->tables[halvings];
    for (int y = blocks.low[1]; y < blocks.high[1]; y++) {
        int32_t *entry = &table->entries[bv_rect_index(&table->blocks, blocks.low[0], y)];
        for (int x = blocks.low[0]; x < blocks.high[0]; x++, entry++) {
            if (*entry != BV_NO_SLOT)
                continue;
            const bv_status status = add_entry(chart, halvings, x, y, ledger);
            if (status != BV_OK)
                return status;
            *entry = (int32_t)chart->count - 1;
        }
    }
    return BV_OK;
}

static void fill_chords(const bv_chart *chart, bv_charted *entry) {
    const double size = cell_size(chart, entry->halvings);
    entry->possible = entry->steep = 0;
    for (int i = 0; i < BV_LANES; i++) {
        const int x = BV_SIDE * entry->x + i % BV_SIDE, y = BV_SIDE * entry->y + i / BV_SIDE;
        const bv_slopes slopes = bv_cell_slopes(bv_rect_cell(x, y), size);
        const bv_chord chord = bv_chord_limits(chart->frame, &slopes, chart->spacing);
        const bv_vec way = bv_unit((bv_vec){(x + 0.5) * size, (y + 0.5) * size, 1});
        entry->way[0][i] = (float)way.x;
        entry->way[1][i] = (float)way.y;
        entry->way[2][i] = (float)way.z;
        entry->tilt[i] = (float)(size * sqrt(0.5) / chord.length);
        entry->swing[i] = (float)chord.swing;
        entry->length[i] = (float)chord.length;
        entry->stretch[i] = (float)chord.stretch;
        entry->bend[i] = (float)chord.bend;
        entry->possible |= (uint16_t)(chord.possible << i);
        entry->steep |= (uint16_t)(chord.steep << i);
    }
}

typedef struct joint {
    const bv_chart *chart;
    bv_slopes slopes;
    double size;
    size_t tests;
} joint;

/* The first change along x that may join, going from `from` to `to`; one past `to` if none. It
 * is likely to be near `guess`. */
static int first_joining(joint *j, int from, int to, int y, int guess) {
    const bv_goal_frame *frame = j->chart->frame;
    const bv_slopes slopes = j->slopes;
    const double size = j->size, spacing = j->chart->spacing;
    const int way = from < to ? 1 : -1;
    int stride = bv_int_max((guess - from) * way - 1, 1), tests = 0;
    for (; (to - from) * way >= 0; tests++) {
        const int last = from + way * (stride - 1);
        /* Two slopes whose cells are n apart differ by between n - 1 and n + 1 cells. */
        const bv_slopes changes = bv_cell_slopes(
            (bv_rect){{bv_int_min(from, last) - 1, y - 1}, {bv_int_max(from, last) + 1, y + 1}},
            size);
        if (!bv_chord_may_join(frame, &slopes, &changes, spacing)) {
            from = last + way;
            stride = (guess - from) * way > -2 ? bv_int_max((guess - from) * way * 3 / 4, 1)
                                               : 2 * stride;
        } else if (stride == 1) {
            break;
        } else {
            stride = (guess - from) * way >= stride ? (3 * stride) / 4 : stride / 2;
        }
    }
    j->tests += (size_t)tests + 1;
    return (to - from) * way >= 0 ? from : to + way;
}

size_t bv_chart_fill(bv_chart *chart, size_t index) {
    bv_charted *entry = &chart->entries[index];
    fill_chords(chart, entry);
    joint j = {chart, block_slopes(chart, entry->halvings, entry->x, entry->y),
               cell_size(chart, entry->halvings), 0};
    bv_stencil_row *rows = chart->rows + entry->middle_row;
    const int reach = entry->reach;
    int used = 0, low = reach + 1, high = -reach;
    for (int y = -reach; y <= reach; y++) {
        const bool was_empty = low > high;
        low = first_joining(&j, -reach, reach, y, was_empty ? 0 : low - 1);
        high = low > reach ? -reach : first_joining(&j, reach, -reach, y, was_empty ? 0 : high + 1);
        rows[y] = (bv_stencil_row){(int16_t)low, (int16_t)high};
        if (low <= high)
            used = bv_int_max(used, bv_int_max(bv_int_max(y, -y), bv_int_max(-low, high)));
    }
    entry->reach = used;
    return 1000 + 12 * j.tests;
}
