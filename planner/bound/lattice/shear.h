/* From one plane to the next. A chord of slope cell n that begins in cell i of position ends in
 * cell i + n or the one after, on each axis. So 5 x 5 cells of a segment, which lie in 2 x 2 of its
 * tiles, lead to one tile of the next. */
#ifndef BV_BOUND_SHEAR_H
#define BV_BOUND_SHEAR_H

#include "planner/bound/lattice/level.h"

#include <string.h>

typedef struct bv_shear {
    const bv_segment *segment;
    int left, top; /* its first cell */
    const bv_column *columns[4];
    ptrdiff_t tiles[4]; /* -1 where there is none */
} bv_shear;

static inline bv_shear bv_shear_on(const bv_segment *segment) {
    return (bv_shear){.segment = segment, .left = INT32_MIN, .top = INT32_MIN};
}

/* Moves it to the cells that lead, by slope (x, y), to a tile of the next plane. Both are counted
 * in its own segment's cells. False if those cells have no tile. */
static inline bool bv_shear_move(bv_shear *w, int column_x, int column_y, int x, int y) {
    const int left = BV_SIDE * column_x - x - 1, top = BV_SIDE * column_y - y - 1;
    if (left >> 2 != w->left >> 2 || top >> 2 != w->top >> 2)
        for (int i = 0; i < 4; i++)
            w->columns[i] =
                bv_segment_column(w->segment, (left >> 2) + (i & 1), (top >> 2) + (i >> 1));
    w->left = left;
    w->top = top;
    for (int i = 0; i < 4; i++)
        w->tiles[i] = bv_column_tile(w->segment, w->columns[i], x, y);
    return (w->tiles[0] & w->tiles[1] & w->tiles[2] & w->tiles[3]) >= 0;
}

/* The 8 x 8 cells of a window's four tiles. */
typedef union bv_square {
    bv_rows rows[2 * BV_SIDE];
    int16_t cells[2 * BV_SIDE][2 * BV_SIDE];
} bv_square;

static inline void bv_square_put(bv_square *square, int top, bv_tile left, bv_tile right) {
    for (int i = 0; i < 2; i++) {
        const bv_rows a = (bv_rows)left.half[i], b = (bv_rows)right.half[i];
        square->rows[top + 2 * i] = (bv_rows){a[0], b[0]};
        square->rows[top + 2 * i + 1] = (bv_rows){a[1], b[1]};
    }
}

/* The 4 x 4 cells from (x, y) on. */
static inline bv_tile bv_square_tile(const bv_square *square, int x, int y) {
    int64_t rows[BV_SIDE];
    for (int i = 0; i < BV_SIDE; i++)
        memcpy(&rows[i], &square->cells[y + i][x], sizeof *rows);
    return (bv_tile){
        .half = {(bv_shorts)(bv_rows){rows[0], rows[1]}, (bv_shorts)(bv_rows){rows[2], rows[3]}}};
}

#endif
