/* What curvature says of each block of slopes. It is the same in every segment, so a round works
 * it out once, when it is first needed. */
#ifndef BV_BOUND_CHART_H
#define BV_BOUND_CHART_H

#include "planner/bound/lattice/level.h"

/* The changes of slope along x that go with one along y: from `low` to `high`, both included. */
typedef struct bv_stencil_row {
    int16_t low, high;
} bv_stencil_row;

/* Its arrays, and its masks' bits, have one entry for each slope cell; see bv_chord. */
typedef struct bv_charted {
    float way[3][BV_LANES]; /* the unit direction of the cell's middle */
    float tilt[BV_LANES];   /* the greatest angle between that and another of its chords */
    float swing[BV_LANES], length[BV_LANES], stretch[BV_LANES], bend[BV_LANES];
    uint16_t possible, steep;
    int halvings, x, y;
    /* The stencil: the changes of slope to a neighbouring segment's chord, in cells. */
    int reach;         /* no change is greater, along either axis */
    size_t middle_row; /* in the chart's rows */
} bv_charted;

typedef struct bv_chart_table {
    bv_rect blocks;
    int32_t *entries; /* BV_NO_SLOT for a block that nothing has needed */
} bv_chart_table;

/* Begins as zeros, but for its first three fields. */
typedef struct bv_chart {
    const bv_goal_frame *frame;
    double spacing, root_cell;
    bv_chart_table tables[BV_MAX_HALVINGS + 1];
    bv_charted *entries;
    size_t count, capacity;
    size_t filled; /* the entries from here on wait for bv_chart_fill */
    bv_stencil_row *rows;
    size_t row_count, row_capacity;
} bv_chart;

/* Widens the table of one size of cell to hold these blocks. */
bv_status bv_chart_span(bv_chart *chart, int halvings, bv_rect blocks, bv_ledger *ledger);

/* Gives an entry to each of these blocks, which the table spans. */
bv_status bv_chart_want(bv_chart *chart, int halvings, bv_rect blocks, bv_ledger *ledger);

/* Works out one entry. Returns its work, in nanoseconds of a typical core, as all jobs do. */
size_t bv_chart_fill(bv_chart *chart, size_t index);

/* Leaves it all zeros. */
void bv_chart_destroy(bv_chart *chart);

static inline const bv_charted *bv_chart_at(const bv_chart *chart, int halvings, int x, int y) {
    const bv_chart_table *table = &chart->tables[halvings];
    return &chart->entries[table->entries[bv_rect_index(&table->blocks, x, y)]];
}

/* By the change along y, from -reach to reach. */
static inline const bv_stencil_row *bv_chart_stencil(const bv_chart *chart,
                                                     const bv_charted *entry) {
    return chart->rows + entry->middle_row;
}

#endif
