/* Rectangles of cells. Every table of the passes is sized and indexed here, and the regions that
 * they visit are made here. Plain C, for Frama-C. */
#ifndef BV_BOUND_RECT_H
#define BV_BOUND_RECT_H

#include <stdbool.h>
#include <stddef.h>

/* From `low` up to, but without, `high`. All zeros is empty. */
typedef struct bv_rect {
    int low[2], high[2];
} bv_rect;

/*@ predicate is_small(integer n) = -0x10000000 <= n <= 0x10000000;
    predicate is_rect(bv_rect r) =
      is_small(r.low[0]) && is_small(r.low[1]) && is_small(r.high[0]) && is_small(r.high[1]);
    predicate is_empty(bv_rect r) = r.high[0] <= r.low[0] || r.high[1] <= r.low[1];
    predicate holds(bv_rect r, integer x, integer y) =
      r.low[0] <= x < r.high[0] && r.low[1] <= y < r.high[1];

    logic integer times(integer a, integer b) = a * b;
    lemma earlier_row: \forall integer a, b, w; a < b && 0 <= w ==> times(a, w) + w <= times(b, w);
    predicate in_block(integer cell, integer block, integer side) =
      times(block, side) <= cell < times(block, side) + side;

    logic integer width(bv_rect *r) = r->high[0] - r->low[0];
    logic integer area(bv_rect *r) = times(r->high[1] - r->low[1], width(r)); */

/*@ requires 0 <= rows <= 0x20000000 && 0 <= columns <= 0x20000000;
    assigns \nothing;
    ensures \result == times(rows, columns) && \result <= 0x400000000000000; */
static inline size_t bv_cells_in_rows(int rows, int columns) {
    return (size_t)((ptrdiff_t)rows * columns);
}

/*@ assigns \nothing;
    ensures \result == \min(a, b); */
static inline int bv_int_min(int a, int b) {
    return a < b ? a : b;
}

/*@ assigns \nothing;
    ensures \result == \max(a, b); */
static inline int bv_int_max(int a, int b) {
    return a > b ? a : b;
}

/*@ requires \valid_read(rect);
    assigns \nothing;
    ensures \result != 0 <==> is_empty(*rect); */
static inline bool bv_rect_is_empty(const bv_rect *rect) {
    return rect->high[0] <= rect->low[0] || rect->high[1] <= rect->low[1];
}

/*@ requires \valid_read(rect) && 0 <= axis < 2;
    requires is_small(rect->low[axis]) && is_small(rect->high[axis]);
    assigns \nothing;
    ensures \result == rect->high[axis] - rect->low[axis]; */
static inline int bv_rect_side(const bv_rect *rect, int axis) {
    return rect->high[axis] - rect->low[axis];
}

/*@ requires \valid_read(rect) && is_rect(*rect);
    assigns \nothing;
    ensures is_empty(*rect) ==> \result == 0;
    ensures !is_empty(*rect) ==> \result == area(rect); */
static inline size_t bv_rect_area(const bv_rect *rect) {
    return bv_rect_is_empty(rect) ? 0
                                  : bv_cells_in_rows(bv_rect_side(rect, 1), bv_rect_side(rect, 0));
}

/*@ requires \valid_read(rect) && is_rect(*rect);
    assigns \nothing;
    ensures \result != 0 <==> holds(*rect, x, y); */
static inline bool bv_rect_holds(const bv_rect *rect, int x, int y) {
    return x >= rect->low[0] && x < rect->high[0] && y >= rect->low[1] && y < rect->high[1];
}

/*@ ghost
    /@ requires row < rows && 0 <= columns;
       assigns \nothing;
       ensures times(row, columns) + columns <= times(rows, columns); @/
    void bv_earlier_row(int row, int rows, int columns) {} */

/* The position of a cell in a table of the rectangle's rows. */
/*@ requires \valid_read(rect) && is_rect(*rect) && holds(*rect, x, y);
    assigns \nothing;
    ensures \result == times(y - rect->low[1], width(rect)) + (x - rect->low[0]);
    ensures in_table: \result < area(rect); */
static inline size_t bv_rect_index(const bv_rect *rect, int x, int y) {
    /*@ ghost bv_earlier_row(y - rect->low[1], rect->high[1] - rect->low[1],
                             rect->high[0] - rect->low[0]); */
    return bv_cells_in_rows(y - rect->low[1], bv_rect_side(rect, 0)) + (size_t)(x - rect->low[0]);
}

/*@ requires is_small(x) && is_small(y);
    assigns \nothing;
    ensures \forall integer u, v; holds(\result, u, v) <==> u == x && v == y; */
static inline bv_rect bv_rect_cell(int x, int y) {
    return (bv_rect){{x, y}, {x + 1, y + 1}};
}

/*@ assigns \nothing;
    ensures loses_none: \forall integer x, y;
      holds(a, x, y) || holds(b, x, y) ==> holds(\result, x, y);
    ensures is_rect(a) && is_rect(b) ==> is_rect(\result); */
static inline bv_rect bv_rect_join(bv_rect a, bv_rect b) {
    if (bv_rect_is_empty(&a) || bv_rect_is_empty(&b))
        return bv_rect_is_empty(&a) ? b : a;
    return (bv_rect){{bv_int_min(a.low[0], b.low[0]), bv_int_min(a.low[1], b.low[1])},
                     {bv_int_max(a.high[0], b.high[0]), bv_int_max(a.high[1], b.high[1])}};
}

/*@ assigns \nothing;
    ensures loses_none: \forall integer x, y;
      holds(a, x, y) && holds(b, x, y) <==> holds(\result, x, y);
    ensures is_rect(a) && is_rect(b) ==> is_rect(\result); */
static inline bv_rect bv_rect_meet(bv_rect a, bv_rect b) {
    const bv_rect met = {{bv_int_max(a.low[0], b.low[0]), bv_int_max(a.low[1], b.low[1])},
                         {bv_int_min(a.high[0], b.high[0]), bv_int_min(a.high[1], b.high[1])}};
    return bv_rect_is_empty(&met) ? (bv_rect){{0, 0}, {0, 0}} : met;
}

/*@ requires is_rect(rect) && is_small(by);
    assigns \nothing;
    ensures loses_none: \forall integer x, y, u, v;
      holds(rect, x, y) && -by <= u - x <= by && -by <= v - y <= by ==> holds(\result, u, v); */
static inline bv_rect bv_rect_grown(bv_rect rect, int by) {
    return (bv_rect){{rect.low[0] - by, rect.low[1] - by}, {rect.high[0] + by, rect.high[1] + by}};
}

/* With each cell cut in 2^bits a side. */
/*@ requires 0 <= bits <= 28 && 1 <= (1 << bits) <= 0x10000000;
    requires \forall integer a; 0 <= a < 2 ==>
      is_small(rect.low[a] * (1 << bits)) && is_small(rect.high[a] * (1 << bits));
    assigns \nothing;
    ensures is_rect(\result);
    ensures loses_none: \forall integer x, y, u, v;
      holds(rect, x, y) && in_block(u, x, 1 << bits) && in_block(v, y, 1 << bits) ==>
      holds(\result, u, v); */
static inline bv_rect bv_rect_refined(bv_rect rect, int bits) {
    const int side = 1 << bits;
    return (bv_rect){{rect.low[0] * side, rect.low[1] * side},
                     {rect.high[0] * side, rect.high[1] * side}};
}

/* `cell >> bits` for a side of 2^bits, spelt so that it can be proved for negative cells too. */
/*@ requires -0x10000001 <= cell <= 0x10000000 && 1 <= side <= 0x10000000;
    assigns \nothing;
    ensures in_block(cell, \result, side);
    ensures -0x20000000 <= \result <= 0x10000000; */
static inline int bv_block_of(int cell, int side) {
    return cell >= 0 ? cell / side : -((side - 1 - cell) / side);
}

/* The blocks of 2^bits cells a side that hold the rectangle, which must not be empty. */
/*@ requires is_rect(rect) && 0 <= bits <= 28 && 1 <= (1 << bits) <= 0x10000000;
    assigns \nothing;
    ensures loses_none: \forall integer x, y, u, v;
      holds(rect, x, y) && in_block(x, u, 1 << bits) && in_block(y, v, 1 << bits) ==>
      holds(\result, u, v); */
static inline bv_rect bv_rect_coarsened(bv_rect rect, int bits) {
    const int side = 1 << bits;
    return (bv_rect){
        {bv_block_of(rect.low[0], side), bv_block_of(rect.low[1], side)},
        {bv_block_of(rect.high[0] - 1, side) + 1, bv_block_of(rect.high[1] - 1, side) + 1}};
}

#endif
