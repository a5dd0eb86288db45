/* The half of vector.h for SSE2, NEON and plain C. */
#ifndef BV_BOUND_VECTOR_128_H
#define BV_BOUND_VECTOR_128_H
#ifndef __AVX2__

typedef int16_t bv_shorts __attribute__((vector_size(16)));
typedef uint64_t bv_row_pair __attribute__((vector_size(16)));

/* A tile in registers. */
typedef struct bv_costs {
    bv_shorts top, bottom;
} bv_costs;

static inline bv_costs bv_costs_load(const bv_tile *tile) {
    return (bv_costs){*(const bv_shorts *)tile->lane, *(const bv_shorts *)(tile->lane + 8)};
}

static inline void bv_costs_store(bv_tile *tile, bv_costs costs) {
    *(bv_shorts *)tile->lane = costs.top;
    *(bv_shorts *)(tile->lane + 8) = costs.bottom;
}

static inline bv_costs bv_costs_of(int cost) {
    const bv_shorts half = (bv_shorts){0} + (int16_t)cost;
    return (bv_costs){half, half};
}

static inline bv_shorts bv_shorts_min(bv_shorts a, bv_shorts b) {
#if defined(__SSE2__)
    return (bv_shorts)_mm_min_epi16((__m128i)a, (__m128i)b);
#elif defined(__aarch64__)
    return (bv_shorts)vminq_s16((int16x8_t)a, (int16x8_t)b);
#else
    return (a & (a < b)) | (b & (a >= b));
#endif
}

static inline bv_costs bv_costs_min(bv_costs a, bv_costs b) {
    return (bv_costs){bv_shorts_min(a.top, b.top), bv_shorts_min(a.bottom, b.bottom)};
}

static inline bv_costs bv_costs_max(bv_costs a, bv_costs b) {
    return (bv_costs){~bv_shorts_min(~a.top, ~b.top), ~bv_shorts_min(~a.bottom, ~b.bottom)};
}

/* It may pass BV_NEVER. */
static inline bv_costs bv_costs_add(bv_costs a, bv_costs b) {
    return (bv_costs){a.top + b.top, a.bottom + b.bottom};
}

static inline bv_costs bv_costs_subtract(bv_costs a, bv_costs b) {
    return (bv_costs){a.top - b.top, a.bottom - b.bottom};
}

/* `costs` in the lanes of the mask, and 0 in the others. */
static inline bv_costs bv_costs_within(bv_costs costs, bv_costs mask) {
    return (bv_costs){costs.top & mask.top, costs.bottom & mask.bottom};
}

/* A mask. */
static inline bv_costs bv_costs_greater(bv_costs a, bv_costs b) {
    return (bv_costs){a.top > b.top, a.bottom > b.bottom};
}

/* BV_NEVER in the lanes of the mask, and `costs` in the others. */
static inline bv_costs bv_costs_without(bv_costs costs, bv_costs mask) {
    const int16_t never = BV_NEVER;
    return (bv_costs){(costs.top & ~mask.top) | (mask.top & never),
                      (costs.bottom & ~mask.bottom) | (mask.bottom & never)};
}

/* Two bits for each lane of a mask. */
static inline unsigned bv_shorts_bits(bv_shorts mask) {
#if defined(__SSE2__)
    return (unsigned)_mm_movemask_epi8((__m128i)mask);
#elif defined(__aarch64__)
    const uint16x8_t bits = {3, 3 << 2, 3 << 4, 3 << 6, 3 << 8, 3 << 10, 3 << 12, 3 << 14};
    return vaddvq_u16((uint16x8_t)mask & bits);
#else
    unsigned bits = 0;
    for (int i = 0; i < 8; i++)
        bits |= (mask[i] & 3U) << 2 * i;
    return bits;
#endif
}

/* Two bits for each lane that is under the limit. */
static inline unsigned bv_costs_under(bv_costs costs, int limit) {
    const bv_costs under = bv_costs_greater(bv_costs_of(limit), costs);
    return bv_shorts_bits(under.top) | bv_shorts_bits(under.bottom) << 16;
}

static inline bv_shorts bv_shorts_across(bv_shorts left, bv_shorts right, int by) {
    /* A shift by all 64 bits is undefined, so each is done in two halves. */
    const int out = 8 * by, in = 32 - out;
    return (bv_shorts)((bv_row_pair)left >> out >> out | (bv_row_pair)right << in << in);
}

/* Of two tiles side by side, the 4 x 4 cells that begin `by` cells in, from 0 to 4. */
static inline bv_costs bv_costs_across(bv_costs left, bv_costs right, int by) {
    return (bv_costs){bv_shorts_across(left.top, right.top, by),
                      bv_shorts_across(left.bottom, right.bottom, by)};
}

static inline bv_shorts bv_shorts_between(bv_shorts above, bv_shorts below) {
    return (bv_shorts)(bv_row_pair){((bv_row_pair)above)[1], ((bv_row_pair)below)[0]};
}

/* The same for one tile above another. */
static inline bv_costs bv_costs_down(bv_costs top, bv_costs bottom, int by) {
    const bv_shorts middle = bv_shorts_between(top.bottom, bottom.top);
    return by == 0   ? top
           : by == 1 ? (bv_costs){bv_shorts_between(top.top, top.bottom), middle}
           : by == 2 ? (bv_costs){top.bottom, bottom.top}
           : by == 3 ? (bv_costs){middle, bv_shorts_between(bottom.top, bottom.bottom)}
                     : bottom;
}

/* A quarter, with each of its cells split in four. Bit 0 of `quarter` picks x, and bit 1 y. */
static inline bv_costs bv_costs_magnified(bv_costs costs, int quarter) {
    const bv_shorts half = quarter & 2 ? costs.bottom : costs.top;
    const bv_shorts v = (bv_shorts)((bv_row_pair)half >> 32 * (quarter & 1));
    return (bv_costs){{v[0], v[0], v[1], v[1], v[0], v[0], v[1], v[1]},
                      {v[4], v[4], v[5], v[5], v[4], v[4], v[5], v[5]}};
}

/* The least of each 2 x 2 cells in one quarter, and BV_NEVER in the others. */
static inline bv_costs bv_costs_minified(bv_costs costs, int quarter) {
    const bv_row_pair a = (bv_row_pair)costs.top, b = (bv_row_pair)costs.bottom;
    const bv_shorts rows =
        bv_shorts_min((bv_shorts)(bv_row_pair){a[0], b[0]}, (bv_shorts)(bv_row_pair){a[1], b[1]});
    const bv_row_pair cells =
        (bv_row_pair)bv_shorts_min(rows, (bv_shorts)((bv_row_pair)rows >> 16));
    const bv_row_pair pairs = (cells & 0xffff) | (cells >> 16 & 0xffff0000);
    const uint64_t never = BV_NEVER * 0x10001ULL;
    const bv_shorts half = (bv_shorts)(quarter & 1 ? pairs << 32 | never : pairs | never << 32);
    const bv_shorts empty = bv_costs_of(BV_NEVER).top;
    return quarter & 2 ? (bv_costs){empty, half} : (bv_costs){half, empty};
}

static inline bv_shorts bv_shorts_pack(bv_ints a, bv_ints b) {
#if defined(__SSE2__)
    return (bv_shorts)_mm_packs_epi32((__m128i)a, (__m128i)b);
#else
    return (bv_shorts){(int16_t)a[0], (int16_t)a[1], (int16_t)a[2], (int16_t)a[3],
                       (int16_t)b[0], (int16_t)b[1], (int16_t)b[2], (int16_t)b[3]};
#endif
}

/* Costs, or a mask, from 32-bit lanes. */
static inline bv_costs bv_costs_pack(const bv_ints parts[BV_PARTS]) {
    return (bv_costs){bv_shorts_pack(parts[0], parts[1]), bv_shorts_pack(parts[2], parts[3])};
}

/* With a NaN, these two return `b`. */
static inline bv_floats bv_floats_min(bv_floats a, bv_floats b) {
#if defined(__SSE2__)
    return _mm_min_ps(a, b);
#else
    return (bv_floats)(((bv_ints)a & (a < b)) | ((bv_ints)b & ~(a < b)));
#endif
}

static inline bv_floats bv_floats_max(bv_floats a, bv_floats b) {
#if defined(__SSE2__)
    return _mm_max_ps(a, b);
#else
    return (bv_floats)(((bv_ints)a & (a > b)) | ((bv_ints)b & ~(a > b)));
#endif
}

static inline bv_floats bv_floats_sqrt(bv_floats a) {
#if defined(__SSE2__)
    return _mm_sqrt_ps(a);
#elif defined(__aarch64__)
    return (bv_floats)vsqrtq_f32((float32x4_t)a);
#else
    return (bv_floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
#endif
}

/* One bit for each lane of a mask. */
static inline unsigned bv_ints_bits(bv_ints mask) {
#if defined(__SSE2__)
    return (unsigned)_mm_movemask_ps((__m128)mask);
#else
    const bv_ints bits = mask & (bv_ints){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/* One part of a tile whose rows of four lie apart, each at `offset`. */
static inline bv_floats bv_floats_rows(const float *const rows[BV_SIDE], int part,
                                       ptrdiff_t offset) {
    bv_floats loaded;
    memcpy(&loaded, rows[part] + offset, sizeof loaded);
    return loaded;
}

#endif
#endif
