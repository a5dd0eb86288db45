/* What a turn adds on a priced level. It is the costate times the true change of slope, less the
 * same for the change between the cells' centres. That has two lower bounds: the least over any two
 * cells, and one from the greatest true change, in which the cells lend nothing. The second is a
 * sum of a part for each of the two slopes, so the same minimum filter finds it. */
#ifndef BV_BOUND_PRICED_TURN_H
#define BV_BOUND_PRICED_TURN_H

#include "planner/bound/kernels/vector.h"
#include "planner/bound/lattice/level.h"
#include "planner/bound/tolerances.h"

/* The parts lie between these, so that nothing overflows. Their linear term starts in between. */
enum { BV_LOWEST_RAMP = -24000, BV_RAMP_START = -18000, BV_HIGHEST_RAMP = 2000 };

typedef struct bv_ramp {
    float price[2]; /* of the slope that is read, for each cell */
    float cell;     /* of slope */
    float most;     /* cells in the greatest turn from a slope of 0 */
    int origin[2];  /* the cell where it is lowest */
    int free_turn;
} bv_ramp;

/* For a turn into `segment`, among the slopes of `blocks`. `way` is 1 forward and -1 backward. */
static inline bv_ramp bv_ramp_of(const bv_segment *segment, double radius, bv_rect blocks,
                                 int way) {
    const double cell = bv_slope_cell(segment);
    bv_ramp ramp = {.cell = (float)cell,
                    .most = (float)(segment->spacing / radius / cell * (1 + BV_REACH_ROUNDING)),
                    .free_turn = segment->tilts.free_turn};
    for (int a = 0; a < 2; a++) {
        ramp.price[a] = (float)(way * segment->tilts.own.slope[a] * cell * segment->spacing);
        ramp.origin[a] = BV_SIDE * (ramp.price[a] > 0 ? blocks.low[a] : blocks.high[a]);
    }
    return ramp;
}

/* The parts of a block's slopes. With a `reach` of -1 they are for the slopes that are read, to be
 * added. Otherwise they are for those that are written, whose stencil has that reach, to be taken
 * off. */
static inline void bv_ramp_parts(const bv_ramp *ramp, int x, int y, int reach,
                                 float parts[BV_LANES]) {
    const float px = ramp->price[0], py = ramp->price[1], square = px * px + py * py;
    const float change = 1.42F * (float)(reach + 1) * ramp->cell;
    for (int part = 0; part < BV_PARTS; part++) {
        const bv_floats across = bv_lane_x(part) + (float)(BV_SIDE * x),
                        down = bv_lane_y(part) + (float)(BV_SIDE * y);
        const bv_floats u = (bv_floats_abs(across + 0.5F) + 0.5F) * ramp->cell,
                        v = (bv_floats_abs(down + 0.5F) + 0.5F) * ramp->cell;
        const bv_floats along = (bv_floats_abs((across + 0.5F) * px + (down + 0.5F) * py) +
                                 (fabsf(px) + fabsf(py)) / 2) *
                                ramp->cell;
        /* Lemma 6: half of what the greatest turn can save, at the worst slope of the cell. */
        bv_floats saving =
            (1 + u * u + v * v) * bv_floats_sqrt(square + along * along) * (ramp->most / 2) +
            BV_RAMP_ROUNDING;
        /* Its remainder, which is of the second order in the change of slope. */
        if (reach >= 0)
            saving += (u + v + change) * (change * change / 2 * sqrtf(square) * ramp->most);
        const bv_floats rise =
            (across - (float)ramp->origin[0]) * px + (down - (float)ramp->origin[1]) * py;
        bv_floats_store(parts, part,
                        (reach >= 0 ? rise + saving : rise - saving) + (float)BV_RAMP_START);
    }
}

/* Adds the parts of the slopes that are read to a block, whose rows are `stride` tiles apart. False
 * if one is under the range, which leaves the second bound of no use. */
static inline bool bv_raise_by_ramp(const bv_ramp *ramp, int x, int y, bv_tile *tiles, int stride) {
    float parts[BV_LANES];
    bv_ramp_parts(ramp, x, y, -1, parts);
    for (int i = 0; i < BV_LANES; i++) {
        if (!(parts[i] > BV_LOWEST_RAMP))
            return false;
        const int under_top =
            parts[i] < BV_HIGHEST_RAMP ? (int)(BV_HIGHEST_RAMP - parts[i]) + 1 : 0;
        bv_tile *tile = tiles + i / BV_SIDE * stride + i % BV_SIDE;
        const bv_costs costs = bv_costs_load(tile);
        bv_costs_store(tile,
                       bv_costs_where(bv_costs_add(costs, bv_costs_of(BV_HIGHEST_RAMP - under_top)),
                                      costs, BV_ALIVE));
    }
    return true;
}

/* Sets a block of plain minima to the greater of the two bounds. `ramped` may be NULL. */
static inline void bv_price_turn(const bv_ramp *ramp, int x, int y, int reach,
                                 const bv_tile *ramped, bv_tile *plain) {
    float parts[BV_LANES];
    bv_ramp_parts(ramp, x, y, reach, parts);
    for (int i = 0; i < BV_LANES; i++) {
        bv_costs costs = bv_costs_add(bv_costs_load(plain + i), bv_costs_of(ramp->free_turn));
        if (ramped && parts[i] < BV_HIGHEST_RAMP) {
            const int part = BV_HIGHEST_RAMP - (int)(BV_HIGHEST_RAMP - parts[i]);
            const bv_costs capped =
                bv_costs_min(bv_costs_load(ramped + i), bv_costs_of(BV_NEVER + part));
            costs = bv_costs_max(costs, bv_costs_add(capped, bv_costs_of(-part)));
        }
        bv_costs_store(plain + i, bv_costs_where(costs, costs, BV_ALIVE));
    }
}

#endif
