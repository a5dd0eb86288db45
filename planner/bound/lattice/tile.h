/* The costs of 4 x 4 neighbouring cells, as whole numbers in vector lanes. */
#ifndef BV_BOUND_TILE_H
#define BV_BOUND_TILE_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Costs run from 0 to BV_NEVER, so that the sum of two fits a lane. Lane 4 y + x is cell (x, y). */
enum { BV_SIDE = 4, BV_LANES = 16, BV_NEVER = 16383 };

typedef int16_t bv_shorts __attribute__((vector_size(16)));
typedef int64_t bv_rows __attribute__((vector_size(16)));
typedef float bv_floats __attribute__((vector_size(16)));
typedef int32_t bv_ints __attribute__((vector_size(16)));

typedef union bv_tile {
    bv_shorts half[2];
    int16_t lane[BV_LANES];
    int64_t row[BV_SIDE];
} bv_tile;

static inline bv_shorts bv_shorts_min(bv_shorts a, bv_shorts b) {
#ifdef __SSE2__
    return (bv_shorts)_mm_min_epi16((__m128i)a, (__m128i)b);
#else
    return (a & (a < b)) | (b & (a >= b));
#endif
}

/* With a NaN, these two return `b`. */
static inline bv_floats bv_floats_min(bv_floats a, bv_floats b) {
#ifdef __SSE2__
    return _mm_min_ps(a, b);
#else
    return (bv_floats)(((bv_ints)a & (a < b)) | ((bv_ints)b & ~(a < b)));
#endif
}

static inline bv_floats bv_floats_max(bv_floats a, bv_floats b) {
#ifdef __SSE2__
    return _mm_max_ps(a, b);
#else
    return (bv_floats)(((bv_ints)a & (a > b)) | ((bv_ints)b & ~(a > b)));
#endif
}

static inline bv_floats bv_floats_of(float value) {
    return (bv_floats){value, value, value, value};
}

static inline bv_floats bv_floats_abs(bv_floats a) {
    return (bv_floats)((bv_ints)a & INT32_MAX);
}

static inline bv_floats bv_floats_load(const float *from) {
    bv_floats loaded;
    __builtin_memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

static inline bv_tile bv_tile_of(int cost) {
    const bv_shorts half = (bv_shorts){0} + (int16_t)cost;
    return (bv_tile){.half = {half, half}};
}

static inline bv_tile bv_tile_min(bv_tile a, bv_tile b) {
    return (bv_tile){
        .half = {bv_shorts_min(a.half[0], b.half[0]), bv_shorts_min(a.half[1], b.half[1])}};
}

static inline bv_tile bv_tile_sum(bv_tile a, bv_tile b) {
    const bv_tile sum = {.half = {a.half[0] + b.half[0], a.half[1] + b.half[1]}};
    return bv_tile_min(sum, bv_tile_of(BV_NEVER));
}

/* `costs` in the lanes where `test` is under `limit`, and BV_NEVER in the others. */
static inline bv_tile bv_tile_where(bv_tile costs, bv_tile test, int limit) {
    const int16_t top = (int16_t)limit, never = BV_NEVER;
    return (bv_tile){.half = {costs.half[0] | ((test.half[0] >= top) & never),
                              costs.half[1] | ((test.half[1] >= top) & never)}};
}

static inline bool bv_tile_any_under(bv_tile tile, int limit) {
    const bv_rows under = (bv_rows)(bv_shorts_min(tile.half[0], tile.half[1]) < (int16_t)limit);
    return (under[0] | under[1]) != 0;
}

static inline int bv_tile_least(bv_tile tile) {
    int least = BV_NEVER;
    for (int lane = 0; lane < BV_LANES; lane++)
        least = tile.lane[lane] < least ? tile.lane[lane] : least;
    return least;
}

/* The least of the 2 x 2 lanes of a quarter: bit 0 of `quarter` picks x, and bit 1 picks y. */
static inline int bv_tile_quarter_min(const bv_tile *tile, int quarter) {
    const int16_t *at = tile->lane + (quarter & 1) * 2 + (quarter & 2) * BV_SIDE;
    const int above = at[0] < at[1] ? at[0] : at[1];
    const int below = at[BV_SIDE] < at[BV_SIDE + 1] ? at[BV_SIDE] : at[BV_SIDE + 1];
    return above < below ? above : below;
}

/* Lowers one quarter of `coarse` to the least of each 2 x 2 lanes of `fine`. */
static inline void bv_tile_lower_quarter(bv_tile *coarse, int quarter, const bv_tile *fine) {
    for (int i = 0; i < 4; i++) {
        int16_t *at =
            coarse->lane + (quarter & 1) * 2 + (quarter & 2) * BV_SIDE + (i & 1) + (i & 2) * 2;
        const int least = bv_tile_quarter_min(fine, i);
        *at = (int16_t)(least < *at ? least : *at);
    }
}

/* A quarter, with each of its cells split in four. */
static inline bv_tile bv_tile_magnified(const bv_tile *tile, int quarter) {
    const int16_t *at = tile->lane + (quarter & 1) * 2 + (quarter & 2) * BV_SIDE;
    const int16_t a = at[0], b = at[1], c = at[BV_SIDE], d = at[BV_SIDE + 1];
    return (bv_tile){.half = {{a, a, b, b, a, a, b, b}, {c, c, d, d, c, c, d, d}}};
}

#endif
