/* The AVX2 half of vector.h. vector_128.h says what each function does. */
#ifndef BV_BOUND_VECTOR_256_H
#define BV_BOUND_VECTOR_256_H
#ifdef __AVX2__

typedef __m256i bv_costs;

static inline bv_costs bv_costs_load(const bv_tile *tile) {
    return _mm256_load_si256((const __m256i *)tile);
}

static inline void bv_costs_store(bv_tile *tile, bv_costs costs) {
    _mm256_store_si256((__m256i *)tile, costs);
}

static inline bv_costs bv_costs_of(int cost) {
    return _mm256_set1_epi16((int16_t)cost);
}

static inline bv_costs bv_costs_min(bv_costs a, bv_costs b) {
    return _mm256_min_epi16(a, b);
}

static inline bv_costs bv_costs_max(bv_costs a, bv_costs b) {
    return _mm256_max_epi16(a, b);
}

static inline bv_costs bv_costs_add(bv_costs a, bv_costs b) {
    return _mm256_add_epi16(a, b);
}

static inline bv_costs bv_costs_subtract(bv_costs a, bv_costs b) {
    return _mm256_sub_epi16(a, b);
}

static inline bv_costs bv_costs_within(bv_costs costs, bv_costs mask) {
    return _mm256_and_si256(costs, mask);
}

static inline bv_costs bv_costs_greater(bv_costs a, bv_costs b) {
    return _mm256_cmpgt_epi16(a, b);
}

static inline bv_costs bv_costs_without(bv_costs costs, bv_costs mask) {
    return _mm256_or_si256(costs, _mm256_srli_epi16(mask, 2));
}

static inline unsigned bv_costs_under(bv_costs costs, int limit) {
    return (unsigned)_mm256_movemask_epi8(_mm256_cmpgt_epi16(bv_costs_of(limit), costs));
}

static inline bv_costs bv_costs_across(bv_costs left, bv_costs right, int by) {
    return _mm256_or_si256(_mm256_srlv_epi64(left, _mm256_set1_epi64x(16 * by)),
                           _mm256_sllv_epi64(right, _mm256_set1_epi64x(64 - 16 * by)));
}

static inline bv_costs bv_costs_down(bv_costs top, bv_costs bottom, int by) {
    const __m256i words = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
                  skip = _mm256_set1_epi32(2 * by);
    const __m256i both = _mm256_blendv_epi8(top, bottom, _mm256_cmpgt_epi32(skip, words));
    return _mm256_permutevar8x32_epi32(both, _mm256_add_epi32(words, skip));
}

static inline bv_costs bv_costs_magnified(bv_costs costs, int quarter) {
    const __m256i words = _mm256_add_epi32(_mm256_setr_epi32(0, 0, 0, 0, 2, 2, 2, 2),
                                           _mm256_set1_epi32((quarter & 1) + 2 * (quarter & 2)));
    const __m256i pairs = _mm256_permutevar8x32_epi32(costs, words);
    return _mm256_unpacklo_epi16(pairs, pairs);
}

static inline bv_costs bv_costs_minified(bv_costs costs, int quarter) {
    const __m256i rows = bv_costs_min(costs, _mm256_shuffle_epi32(costs, 0x4e));
    const __m256i cells = bv_costs_min(rows, _mm256_srli_epi32(rows, 16));
    const __m256i pairs = _mm256_shuffle_epi8(cells, _mm256_set1_epi32(0x05040100));
    const __m256i quarters = _mm256_setr_epi32(0, 1, 0, 1, 2, 3, 2, 3);
    return _mm256_blendv_epi8(bv_costs_of(BV_NEVER), _mm256_permute4x64_epi64(pairs, 0x88),
                              _mm256_cmpeq_epi32(quarters, _mm256_set1_epi32(quarter)));
}

static inline bv_costs bv_costs_pack(const bv_ints parts[BV_PARTS]) {
    return _mm256_permute4x64_epi64(_mm256_packs_epi32((__m256i)parts[0], (__m256i)parts[1]), 0xd8);
}

static inline bv_floats bv_floats_min(bv_floats a, bv_floats b) {
    return _mm256_min_ps(a, b);
}

static inline bv_floats bv_floats_max(bv_floats a, bv_floats b) {
    return _mm256_max_ps(a, b);
}

static inline bv_floats bv_floats_sqrt(bv_floats a) {
    return _mm256_sqrt_ps(a);
}

static inline unsigned bv_ints_bits(bv_ints mask) {
    return (unsigned)_mm256_movemask_ps((__m256)mask);
}

static inline bv_floats bv_floats_rows(const float *const rows[BV_SIDE], int part,
                                       ptrdiff_t offset) {
    return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(rows[2 * part] + offset)),
                                _mm_loadu_ps(rows[2 * part + 1] + offset), 1);
}

#endif
#endif
