/* How much a segment's cells lend to the cheapest paths. Where a path is held by a constraint, a
 * move of one cell lowers the cost on one side of the segment and raises it on the other, and a
 * cell lends about the lesser of those two changes. Where it is free, one of them is 0. This only
 * guides the choice of what to split. */
#ifndef BV_BOUND_SENSITIVITY_H
#define BV_BOUND_SENSITIVITY_H

#include "planner/bound/kernels/vector.h"
#include "planner/bound/lattice/level.h"

/* For 16 states, the costs up to the segment's end and from there on. */
typedef struct bv_split_costs {
    bv_costs before, after;
} bv_split_costs;

typedef struct bv_pair_sums {
    bv_costs lent, pairs;
} bv_pair_sums;

/* Adds the pairs of neighbours of which at least one costs under `cheap`. */
BV_ALWAYS_INLINE void bv_add_pairs(bv_pair_sums *sums, bv_split_costs a, bv_split_costs b,
                                   bv_costs cheap, bv_costs most) {
    const bv_costs zero = bv_costs_of(0);
    const bv_costs is_cheap = bv_costs_greater(
        cheap, bv_costs_min(bv_costs_add(a.before, a.after), bv_costs_add(b.before, b.after)));
    const bv_costs rise = bv_costs_subtract(b.before, a.before),
                   fall = bv_costs_subtract(a.after, b.after);
    const bv_costs lent =
        bv_costs_max(bv_costs_min(rise, fall), bv_costs_subtract(zero, bv_costs_max(rise, fall)));
    sums->lent = bv_costs_add(
        sums->lent, bv_costs_within(bv_costs_min(bv_costs_max(lent, zero), most), is_cheap));
    sums->pairs = bv_costs_subtract(sums->pairs, is_cheap);
}

/* Adds the lanes of the first `across` x `down` cells. */
static inline void bv_add_lanes(bv_lending *total, const bv_pair_sums *sums, int across, int down) {
    bv_tile lent, pairs;
    bv_costs_store(&lent, sums->lent);
    bv_costs_store(&pairs, sums->pairs);
    int lent_sum = 0, pair_sum = 0;
    for (int lane = 0; lane < BV_LANES; lane++) {
        const int counts = lane % BV_SIDE < across && lane / BV_SIDE < down ? -1 : 0;
        lent_sum += lent.lane[lane] & counts;
        pair_sum += pairs.lane[lane] & counts;
    }
    total->sum += (uint64_t)lent_sum;
    total->pairs += (uint64_t)pair_sum;
}

/* Adds a block to its column's totals. No pair counts for more than `most`. Returns its work. */
static inline size_t bv_measure_lending(bv_column *column, const bv_tile *before,
                                        const bv_tile *after, int cheap, int most) {
    bv_costs least = bv_costs_never();
    for (int i = 0; i < BV_LANES; i++)
        least =
            bv_costs_min(least, bv_costs_add(bv_costs_load(before + i), bv_costs_load(after + i)));
    if (!bv_costs_under(least, cheap))
        return 5;
    const bv_costs zero = bv_costs_of(0), under = bv_costs_of(cheap),
                   cap = bv_costs_of(bv_int_min(most, INT16_MAX / (2 * BV_LANES)));
    bv_pair_sums across = {zero, zero}, down = across, slopes = across;
    for (int i = 0; i < BV_LANES; i++) {
        const bv_split_costs own = {bv_costs_load(before + i), bv_costs_load(after + i)};
        bv_add_pairs(&across, own,
                     (bv_split_costs){bv_costs_across(own.before, own.before, 1),
                                      bv_costs_across(own.after, own.after, 1)},
                     under, cap);
        bv_add_pairs(&down, own,
                     (bv_split_costs){bv_costs_down(own.before, own.before, 1),
                                      bv_costs_down(own.after, own.after, 1)},
                     under, cap);
        if (i % BV_SIDE < BV_SIDE - 1)
            bv_add_pairs(
                &slopes, own,
                (bv_split_costs){bv_costs_load(before + i + 1), bv_costs_load(after + i + 1)},
                under, cap);
        if (i < BV_LANES - BV_SIDE)
            bv_add_pairs(&slopes, own,
                         (bv_split_costs){bv_costs_load(before + i + BV_SIDE),
                                          bv_costs_load(after + i + BV_SIDE)},
                         under, cap);
    }
    bv_add_lanes(&column->lending[0], &across, BV_SIDE - 1, BV_SIDE);
    bv_add_lanes(&column->lending[0], &down, BV_SIDE, BV_SIDE - 1);
    bv_add_lanes(&column->lending[1], &slopes, BV_SIDE, BV_SIDE);
    return 150;
}

#endif
