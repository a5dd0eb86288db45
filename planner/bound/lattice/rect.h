/* Rectangles of cells. */
#ifndef BV_BOUND_RECT_H
#define BV_BOUND_RECT_H

#include <stdbool.h>
#include <stddef.h>

/* From `low` up to, but without, `high`. All zeros is empty. */
typedef struct bv_rect {
    int low[2], high[2];
} bv_rect;

static inline int bv_lesser(int a, int b) {
    return a < b ? a : b;
}

static inline int bv_greater(int a, int b) {
    return a > b ? a : b;
}

static inline bool bv_rect_is_empty(const bv_rect *rect) {
    return rect->high[0] <= rect->low[0] || rect->high[1] <= rect->low[1];
}

static inline int bv_rect_side(const bv_rect *rect, int axis) {
    return rect->high[axis] - rect->low[axis];
}

static inline size_t bv_rect_area(const bv_rect *rect) {
    return bv_rect_is_empty(rect) ? 0
                                  : (size_t)bv_rect_side(rect, 0) * (size_t)bv_rect_side(rect, 1);
}

static inline bool bv_rect_holds(const bv_rect *rect, int x, int y) {
    return (unsigned)(x - rect->low[0]) < (unsigned)bv_rect_side(rect, 0) &&
           (unsigned)(y - rect->low[1]) < (unsigned)bv_rect_side(rect, 1);
}

/* The position of a cell in a table of the rectangle's rows. */
static inline size_t bv_rect_index(const bv_rect *rect, int x, int y) {
    return (size_t)(y - rect->low[1]) * (size_t)bv_rect_side(rect, 0) + (size_t)(x - rect->low[0]);
}

static inline bv_rect bv_rect_cell(int x, int y) {
    return (bv_rect){{x, y}, {x + 1, y + 1}};
}

static inline bv_rect bv_rect_join(bv_rect a, bv_rect b) {
    if (bv_rect_is_empty(&a) || bv_rect_is_empty(&b))
        return bv_rect_is_empty(&a) ? b : a;
    return (bv_rect){{bv_lesser(a.low[0], b.low[0]), bv_lesser(a.low[1], b.low[1])},
                     {bv_greater(a.high[0], b.high[0]), bv_greater(a.high[1], b.high[1])}};
}

static inline bv_rect bv_rect_meet(bv_rect a, bv_rect b) {
    const bv_rect met = {{bv_greater(a.low[0], b.low[0]), bv_greater(a.low[1], b.low[1])},
                         {bv_lesser(a.high[0], b.high[0]), bv_lesser(a.high[1], b.high[1])}};
    return bv_rect_is_empty(&met) ? (bv_rect){{0, 0}, {0, 0}} : met;
}

static inline bv_rect bv_rect_grown(bv_rect rect, int by) {
    return (bv_rect){{rect.low[0] - by, rect.low[1] - by}, {rect.high[0] + by, rect.high[1] + by}};
}

/* With each cell cut in 2^bits a side. */
static inline bv_rect bv_rect_refined(bv_rect rect, int bits) {
    const int side = 1 << bits;
    return (bv_rect){{rect.low[0] * side, rect.low[1] * side},
                     {rect.high[0] * side, rect.high[1] * side}};
}

/* The blocks of 2^bits cells a side that hold the rectangle, which must not be empty. */
static inline bv_rect bv_rect_coarsened(bv_rect rect, int bits) {
    return (bv_rect){{rect.low[0] >> bits, rect.low[1] >> bits},
                     {((rect.high[0] - 1) >> bits) + 1, ((rect.high[1] - 1) >> bits) + 1}};
}

#endif
