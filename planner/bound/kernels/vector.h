/* Vectors of costs and of floats: 256 bits wide under AVX2, and otherwise 128, for SSE2, NEON or
 * plain C. Lanes never mix in floating point, and nothing is fused, so all give the same bits. */
#ifndef BV_BOUND_VECTOR_H
#define BV_BOUND_VECTOR_H

#include "planner/bound/lattice/tile.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define BV_ALWAYS_INLINE __attribute__((always_inline)) static inline

#ifdef __AVX2__
enum { BV_FLOATS = 8 };
#else
enum { BV_FLOATS = 4 };
#endif

/* The vectors of floats that make up a tile's lanes. */
enum { BV_PARTS = BV_LANES / BV_FLOATS };

typedef float bv_floats __attribute__((vector_size(4 * BV_FLOATS)));
typedef int32_t bv_ints __attribute__((vector_size(4 * BV_FLOATS)));

#ifdef __AVX2__
#include "planner/bound/kernels/vector_256.h"
#else
#include "planner/bound/kernels/vector_128.h"
#endif

static inline bv_floats bv_floats_of(float value) {
    return value - (bv_floats){0};
}

static inline bv_floats bv_floats_abs(bv_floats a) {
    return (bv_floats)((bv_ints)a & INT32_MAX);
}

/* `a` in the lanes of the mask, and `b` in the others. */
static inline bv_floats bv_floats_pick(bv_ints mask, bv_floats a, bv_floats b) {
    return (bv_floats)(((bv_ints)a & mask) | ((bv_ints)b & ~mask));
}

static inline bv_floats bv_floats_clamp(bv_floats a, float low, float high) {
    return bv_floats_min(bv_floats_max(a, bv_floats_of(low)), bv_floats_of(high));
}

/* One part of BV_LANES floats. */
static inline bv_floats bv_floats_load(const float *lanes, int part) {
    bv_floats loaded;
    memcpy(&loaded, lanes + part * BV_FLOATS, sizeof loaded);
    return loaded;
}

static inline void bv_floats_store(float *lanes, int part, bv_floats values) {
    memcpy(lanes + part * BV_FLOATS, &values, sizeof values);
}

/* Each lane's x and y within its tile. */
static inline bv_floats bv_lane_x(int part) {
    static const float x[BV_LANES] = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
    return bv_floats_load(x, part);
}

static inline bv_floats bv_lane_y(int part) {
    static const float y[BV_LANES] = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
    return bv_floats_load(y, part);
}

static inline bv_costs bv_costs_never(void) {
    return bv_costs_of(BV_NEVER);
}

static inline bv_costs bv_costs_sum(bv_costs a, bv_costs b) {
    return bv_costs_min(bv_costs_add(a, b), bv_costs_never());
}

static inline bool bv_costs_any(bv_costs costs) {
    return bv_costs_under(costs, BV_NEVER) != 0;
}

static inline int bv_costs_least(bv_costs costs) {
    bv_tile tile;
    bv_costs_store(&tile, costs);
    int16_t least = BV_NEVER;
    for (int lane = 0; lane < BV_LANES; lane++)
        least = (int16_t)(tile.lane[lane] < least ? tile.lane[lane] : least);
    return least;
}

/* `costs` in the lanes where `test` is under `limit`, and BV_NEVER in the others. */
static inline bv_costs bv_costs_where(bv_costs costs, bv_costs test, int limit) {
    return bv_costs_without(costs, bv_costs_greater(test, bv_costs_of(limit - 1)));
}

#endif
