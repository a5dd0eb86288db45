/* What any plan must pay between two planes, given its chord's cells. */
#ifndef BV_BOUND_WEIGHTS_H
#define BV_BOUND_WEIGHTS_H

#include "planner/bound/kernels/steps.h"
#include "planner/bound/lattice/escape.h"
#include "planner/bound/lattice/pass.h"
#include "planner/bound/tolerances.h"

/* Where the chords of one column, and one row of coarse slopes, cross a slab. */
typedef struct bv_slab_crossing {
    const float *rows[BV_SIDE]; /* of pixels, for the row's first slope */
    int slab, first;            /* that slope's drift along x */
    float down;                 /* of the middle chords from their pixels' centres, in cells */
    float share;                /* the slab's */
} bv_slab_crossing;

typedef struct bv_weighing {
    const bv_pass *pass;
    const bv_column *column;
    int x, y; /* the coarse slope */
    const bv_charted *entry;
    int cell; /* of the slope, in its entry */
    const bv_drift *drifts;
    int count;
    int span_ends[BV_SPANS]; /* the crossings up to the end of each span */
    bv_slab_crossing crossings[BV_MAX_SLABS];
} bv_weighing;

/* Lists the slabs that have anything for the row, or else all of them. */
static inline void bv_find_crossings(bv_weighing *w, bv_rect slopes, bool all) {
    const bv_raster *raster = &w->pass->raster;
    const ptrdiff_t row = raster->planes * (ptrdiff_t)raster->stride;
    const bv_drift *left = bv_raster_drifts(raster, slopes.low[0]),
                   *down = bv_raster_drifts(raster, w->y);
    const bv_drift *right = bv_raster_drifts(raster, slopes.high[0] - 1);
    w->count = 0;
    memset(w->span_ends, 0, sizeof w->span_ends);
    for (int i = 0; i < raster->slab_count; i++) {
        const bv_slab *slab = &raster->slabs[i];
        const int x = BV_SIDE * w->column->x + left[i].whole,
                  y = BV_SIDE * w->column->y + down[i].whole;
        const size_t upper = bv_raster_patch(raster, slab, x, y),
                     lower = bv_raster_patch(raster, slab, x, y + 3);
        const uint8_t *painted = raster->painted.data;
        unsigned any = all;
        for (int n = ((x & 3) + right[i].whole - left[i].whole + 3) >> 2; n >= 0; n--)
            any |= painted[upper + (size_t)n] | painted[lower + (size_t)n];
        const float *top = bv_raster_pixel(raster, upper, x, y),
                    *bottom = bv_raster_pixel(raster, lower, x, y + 3);
        w->crossings[w->count] =
            (bv_slab_crossing){{top, (y & 3) < 3 ? top + row : bottom - 2 * row,
                                (y & 3) < 2 ? top + 2 * row : bottom - row, bottom},
                               i,
                               left[i].whole,
                               down[i].rest,
                               (float)slab->share};
        w->count += (int)any;
        w->span_ends[slab->span] = w->count;
    }
    for (int span = 1; span < BV_SPANS; span++)
        w->span_ends[span] = bv_int_max(w->span_ends[span], w->span_ends[span - 1]);
}

/* Sums over slabs, for some of a tile's chords. The integral of the density above its base is
 * affine in where a chord lies within its cells, so gradients that oppose each other cancel before
 * the worst position is taken. */
typedef struct bv_slab_sums {
    bv_floats value, deviation;
    bv_floats by_position[2], by_slope[2];
    bv_floats moments[BV_SPANS - 1][2]; /* of the gradients before each joint, about that joint */
} bv_slab_sums;

/* Notes the sums as they stand at the joint after a span. */
BV_ALWAYS_INLINE void bv_pass_joint(bv_slab_sums *sums, const bv_raster *raster, int span) {
    for (int a = 0; a < 2; a++)
        sums->moments[span][a] = sums->by_slope[a] - sums->by_position[a] * raster->joints[span];
}

/* Lemma 6: the most that leaving the chord can save, for each unit of bend. The gradients load the
 * chord as forces load a beam, and the saving is the integral of its bending moment. */
BV_ALWAYS_INLINE bv_floats bv_deviation_saving(const bv_slab_sums *sums, const bv_raster *raster) {
    bv_floats saving = sums->deviation;
#pragma GCC unroll 8
    for (int span = 0; span < BV_SPANS - 1; span++) {
        bv_floats moment[2];
        for (int a = 0; a < 2; a++)
            moment[a] = sums->moments[span][a] +
                        (sums->by_position[a] - sums->by_slope[a]) * raster->joints[span];
        saving += bv_floats_sqrt(moment[0] * moment[0] + moment[1] * moment[1]) *
                  raster->joint_widths[span];
    }
    return saving;
}

BV_ALWAYS_INLINE void bv_add_slab(bv_slab_sums *sums, const bv_weighing *w,
                                  const bv_slab_crossing *c, int part, bool has_gradients) {
    const bv_drift drift = w->drifts[c->slab];
    const ptrdiff_t at = drift.whole - c->first, stride = (ptrdiff_t)w->pass->raster.stride;
    const bv_floats value = bv_floats_rows(c->rows, part, at);
    if (!has_gradients) {
        sums->value += value;
        return;
    }
    const bv_floats x = bv_floats_rows(c->rows, part, at + BV_ALONG_X * stride);
    const bv_floats y = bv_floats_rows(c->rows, part, at + BV_ALONG_Y * stride);
    sums->value += value + (x * drift.rest + y * c->down);
    sums->deviation += bv_floats_rows(c->rows, part, at + BV_DEVIATION * stride);
    sums->by_position[0] += x;
    sums->by_position[1] += y;
    sums->by_slope[0] += x * c->share;
    sums->by_slope[1] += y * c->share;
}

/* The cost of the slabs summed so far, in which the curve is at least `length` long. */
BV_ALWAYS_INLINE bv_ints bv_summed_cost(const bv_slab_sums *sums, const bv_weighing *w,
                                        double length, bool has_gradients) {
    const bv_raster *raster = &w->pass->raster;
    const float base = (float)bv_min(raster->base * length, BV_NEVER);
    const float stretch = w->entry->stretch[w->cell] * (float)BV_WEIGHT_KEPT;
    const float position = raster->segment->index == 0 ? 0 : 0.5F;
    bv_floats excess = sums->value;
    if (has_gradients)
        excess -=
            bv_deviation_saving(sums, raster) * w->entry->bend[w->cell] +
            (bv_floats_abs(sums->by_position[0]) + bv_floats_abs(sums->by_position[1])) * position +
            (bv_floats_abs(sums->by_slope[0]) + bv_floats_abs(sums->by_slope[1])) * 0.5F;
    const bv_floats cost = bv_floats_max(excess, bv_floats_of(0)) * stretch + base;
    return __builtin_convertvector(bv_floats_min(cost, bv_floats_of(BV_NEVER)), bv_ints);
}

/* `live` has two bits for each lane that needs a weight. The others' are BV_NEVER or true. */
BV_ALWAYS_INLINE bv_costs bv_weigh_chords(const bv_weighing *w, unsigned live, bool has_gradients) {
    const bv_raster *raster = &w->pass->raster;
    const double length = w->entry->length[w->cell] * raster->segment->spacing;
    bv_ints costs[BV_PARTS];
    for (int part = 0; part < BV_PARTS; part++) {
        costs[part] = (bv_ints){0} + BV_NEVER;
        /* Both widths of vector skip the same lanes. */
        if (!(live >> 16 * (2 * part / BV_PARTS) & 0xffff))
            continue;
        bv_slab_sums sums = {0};
#pragma GCC unroll 8
        for (int span = 0, i = 0; span < BV_SPANS; span++) {
            for (; i < w->span_ends[span]; i++)
                bv_add_slab(&sums, w, &w->crossings[i], part, has_gradients);
            if (has_gradients && span < BV_SPANS - 1)
                bv_pass_joint(&sums, raster, span);
        }
        costs[part] = bv_summed_cost(&sums, w, length, has_gradients);
    }
    return bv_costs_pack(costs);
}

/* A tile's middle chords as they pass the goal. */
typedef struct bv_goal_approach {
    bv_vec first;  /* from the goal to where lane 0's begins */
    bv_vec way;    /* for each millimetre of z */
    double before; /* the depth in the segment that comes before the goal */
} bv_goal_approach;

/* How near the middle chord comes to the goal's centre, at most, if a curve of its cells is in the
 * goal between two depths of the segment. */
static inline double bv_goal_passing(const bv_weighing *w, double from, double to) {
    const bv_segment *segment = w->pass->raster.segment;
    const bv_goal_frame *frame = w->pass->frame;
    const double h = segment->spacing, widest = bv_clamp(h / 2, from, to);
    const double half = bv_half_cell(segment) + to / h * segment->cell / 2;
    const double blur = half * sqrt(2.0) + w->entry->bend[w->cell] * widest * (h - widest) / 2;
    return (frame->tolerance + blur) * (1 + BV_REACH_ROUNDING) + BV_REACH_ROUNDING * h;
}

/* The lanes whose curves may be in the goal's outer ball between two depths of the segment. */
BV_ALWAYS_INLINE bv_ints bv_lanes_in_ball(const bv_weighing *w, const bv_goal_approach *a, int part,
                                          double from, double to) {
    const float cell = (float)w->pass->raster.segment->cell,
                radius = (float)bv_goal_passing(w, from, to);
    const float across = (float)a->way.x, down = (float)a->way.y, z = (float)a->first.z;
    const bv_floats x = (float)a->first.x + bv_lane_x(part) * cell,
                    y = (float)a->first.y + bv_lane_y(part) * cell;
    const bv_floats nearest = (x * across + y * down + z) * (float)(-1 / bv_dot(a->way, a->way));
    const bv_floats t = bv_floats_clamp(nearest, (float)from, (float)to);
    const bv_floats px = x + t * across, py = y + t * down, pz = z + t;
    return px * px + py * py + pz * pz <= radius * radius;
}

/* A plan pays in full for the slabs before the first in which it may end. */
static inline bv_ints bv_end_part(const bv_weighing *w, const bv_goal_approach *a, int part) {
    const bv_raster *raster = &w->pass->raster;
    const double h = raster->segment->spacing, depth = h / raster->cuts;
    bv_ints open = bv_lanes_in_ball(w, a, part, 0, h), costs = (bv_ints){0} + BV_NEVER;
    bv_slab_sums sums = {0};
    for (int i = 0; i < w->count && bv_ints_bits(open); i++) {
        const bv_slab_crossing *c = &w->crossings[i];
        bv_ints ends = open & bv_lanes_in_ball(w, a, part, i * depth, (i + 1) * depth);
        if (raster->planes > raster->channels) {
            const ptrdiff_t at =
                w->drifts[i].whole - c->first + raster->channels * (ptrdiff_t)raster->stride;
            ends &= bv_floats_rows(c->rows, part, at) > 0;
        }
        if ((i + 1) * depth >= a->before && bv_ints_bits(ends)) {
            const double length = bv_max(i * depth, a->before) * w->entry->stretch[w->cell];
            costs =
                (costs & ~ends) | (bv_summed_cost(&sums, w, length, raster->channels > 1) & ends);
            open &= ~ends;
        }
        bv_add_slab(&sums, w, c, part, raster->channels > 1);
        for (int span = raster->slabs[i].span; span < BV_SPANS - 1; span++)
            bv_pass_joint(&sums, raster, span);
    }
    return costs;
}

/* Whether a curve with this chord can point within the goal's cone, by lemma 2. */
static inline bool bv_may_face_goal(const bv_weighing *w) {
    const bv_goal_frame *frame = w->pass->frame;
    const bv_charted *e = w->entry;
    const bv_vec way = {e->way[0][w->cell], e->way[1][w->cell], e->way[2][w->cell]};
    return !frame->directed ||
           bv_angle_between(way, frame->arrival) <=
               frame->arrival_cone + e->tilt[w->cell] + e->swing[w->cell] + BV_REACH_ROUNDING;
}

static inline bv_costs bv_end_in_goal(const bv_weighing *w, size_t *work) {
    const bv_segment *segment = w->pass->raster.segment;
    const bv_goal_frame *frame = w->pass->frame;
    const double size = segment->cell / segment->spacing;
    const bv_vec first =
        bv_segment_position(segment, BV_SIDE * w->column->x, BV_SIDE * w->column->y);
    const bv_goal_approach a = {bv_sub(first, frame->goal),
                                {(w->x + 0.5) * size, (w->y + 0.5) * size, 1},
                                frame->goal.z - frame->tolerance - first.z};
    *work += 40;
    if (!bv_may_face_goal(w))
        return bv_costs_never();
    bv_ints parts[BV_PARTS];
    for (int part = 0; part < BV_PARTS; part++)
        parts[part] = bv_end_part(w, &a, part);
    const bv_costs costs = bv_costs_pack(parts);
    *work += bv_costs_any(costs) ? 10 * (size_t)w->count : 0;
    return costs;
}

/* The least g of the tiles that share a coarse slope. */
static inline bv_costs bv_least_sharing(const bv_tile *g, int fineness, int x, int y) {
    bv_costs least = bv_costs_never();
    for (int down = y << fineness; down < (y + 1) << fineness; down++)
        for (int across = x << fineness; across < (x + 1) << fineness; across++)
            least = bv_costs_min(least, bv_costs_load(g + BV_SIDE * down + across));
    return least;
}

/* Sets the weight, and any terminal weight, of the weighing's slope in the column's block `slot`.
 * Returns its work. */
static inline size_t bv_weigh_tile(bv_weighing *w, size_t slot, bool may_end) {
    const bv_pass *pass = w->pass;
    const bv_segment *segment = pass->raster.segment;
    const int side = bv_coarse_side(segment), x = w->x & (side - 1), y = w->y & (side - 1);
    const bv_tile *g = bv_block_at(&pass->scratch, w->column->scratch + slot);
    const unsigned live = bv_costs_under(bv_least_sharing(g, bv_fineness(segment), x, y), BV_NEVER);
    if (!live)
        return 3;
    w->entry = bv_chart_at(&pass->chart, segment->halvings, w->x >> 2, w->y >> 2);
    w->cell = BV_SIDE * (w->y & 3) + (w->x & 3);
    w->drifts = bv_raster_drifts(&pass->raster, w->x);
    const size_t block = w->column->first + slot;
    const bool has_gradients = pass->raster.channels > 1;
    size_t work = 20 + (size_t)w->count * (has_gradients ? 3 : 1);
    if (!bv_pass_is_last(pass))
        bv_costs_store(bv_coarse_at(segment, &segment->weights, block) + side * y + x,
                       has_gradients ? bv_weigh_chords(w, live, true)
                                     : bv_weigh_chords(w, live, false));
    if (!segment->has_terminals)
        return work;
    bv_costs terminal = may_end ? bv_end_in_goal(w, &work) : bv_costs_never();
    const bool steep = w->entry->steep >> w->cell & 1;
    if (pass->frame->may_escape && (steep || bv_pass_is_last(pass))) {
        terminal =
            bv_costs_min(terminal, bv_costs_of(bv_escape_cost(pass, w->column, w->x, w->y, steep)));
        work += 250;
    }
    bv_costs_store(bv_coarse_at(segment, &segment->terminals, block) + side * y + x, terminal);
    return work;
}

/* Weighs a column's chords in the raster, one row of coarse slopes at a time. */
static inline size_t bv_weigh_in_raster(const bv_pass *pass, const bv_column *column) {
    const bv_segment *segment = bv_pass_segment(pass);
    const int fineness = bv_fineness(segment), shift = 2 - fineness;
    const bv_rect slopes = bv_rect_coarsened(column->slopes, fineness);
    const bool may_end = bv_may_end_by(pass->frame, (segment->index + 1) * segment->spacing);
    for (size_t block = column->first; block < column->first + column->count; block++) {
        bv_fill_never(bv_coarse_at(segment, &segment->weights, block), BV_LANES >> 2 * fineness);
        if (segment->has_terminals)
            bv_fill_never(bv_coarse_at(segment, &segment->terminals, block),
                          BV_LANES >> 2 * fineness);
    }
    bv_weighing w;
    w.pass = pass;
    w.column = column;
    size_t work = 0;
    for (w.y = slopes.low[1]; w.y < slopes.high[1]; w.y++) {
        bv_find_crossings(&w, slopes, may_end);
        work += 8 * (size_t)pass->raster.slab_count;
        for (w.x = slopes.low[0]; w.x < slopes.high[0]; w.x++) {
            const int32_t slot = *bv_column_slot(segment, column, w.x >> shift, w.y >> shift);
            work += slot == BV_NO_SLOT ? 1 : bv_weigh_tile(&w, (size_t)slot, may_end);
        }
    }
    return work;
}

/* Copies the weights of a block whose positions have not been split. */
static inline void bv_inherit_weights(const bv_pass *pass, const bv_column *column, int x, int y,
                                      size_t block) {
    const bv_segment *segment = bv_pass_segment(pass), *coarse = bv_pass_parent(pass);
    const int shift = coarse->split ? 1 : 0, side = bv_coarse_side(segment), row = side << shift;
    const size_t parent =
        (size_t)bv_column_block(coarse, &coarse->columns[column->parent], x >> shift, y >> shift);
    const int corner = (y & shift) * side * row + (x & shift) * side;
    for (int kind = 0; kind < 1 + segment->has_terminals; kind++) {
        const bv_tile *from =
            bv_coarse_at(coarse, kind ? &coarse->terminals : &coarse->weights, parent);
        bv_tile *to = bv_coarse_at(segment, kind ? &segment->terminals : &segment->weights, block);
        for (int down = 0; down < side; down++)
            for (int across = 0; across < side; across++)
                bv_costs_store(to + side * down + across,
                               bv_costs_load(from + corner + row * down + across));
    }
}

/* Drops the terminal weights that reach the limit, and notes the cheapest path that ends. Returns
 * whether any is left. */
static inline bool bv_prune_terminals(const bv_segment *segment, bv_column *column, size_t block,
                                      const bv_tile *g, int limit) {
    const int side = bv_coarse_side(segment);
    bv_tile *terminals = bv_coarse_at(segment, &segment->terminals, block);
    bv_costs least = bv_costs_never();
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++, terminals++) {
            const bv_costs terminal = bv_costs_load(terminals);
            const bv_costs through =
                bv_costs_add(bv_least_sharing(g, bv_fineness(segment), x, y), terminal);
            bv_costs_store(terminals, bv_costs_where(terminal, through, limit));
            least = bv_costs_min(least, through);
        }
    if (!bv_costs_under(least, limit))
        return false;
    column->ended = (int16_t)bv_int_min(column->ended, bv_costs_least(least));
    return true;
}

/* Stores g plus the weight. Returns whether anything of the block is left. */
static inline bool bv_add_weights(const bv_segment *segment, size_t block, const bv_tile *g,
                                  int limit) {
    const bv_tile *weights = bv_coarse_at(segment, &segment->weights, block);
    bv_tile *costs = bv_block_at(&segment->costs, block);
    const int fineness = bv_fineness(segment);
    bv_costs least = bv_costs_never();
#pragma GCC unroll 16
    for (int i = 0; i < BV_LANES; i++) {
        const bv_costs sum = bv_costs_sum(bv_costs_load(g + i),
                                          bv_costs_load(weights + bv_coarse_tile(fineness, i)));
        bv_costs_store(costs + i, bv_costs_where(sum, sum, limit));
        least = bv_costs_min(least, sum);
    }
    return bv_costs_under(least, limit) != 0;
}

/* Gives a column's blocks their weights, and moves them out of scratch space. */
static inline size_t bv_weigh_column(bv_pass *pass, size_t index) {
    const bv_segment *segment = bv_pass_segment(pass);
    bv_column *column = &segment->columns[index];
    if (!column->count)
        return 5;
    const bool is_new = bv_pass_parent(pass)->split & BV_SPLIT_POSITIONS;
    const size_t work =
        30 + 90 * (size_t)column->count + (is_new ? bv_weigh_in_raster(pass, column) : 0);
    for (int y = column->live.low[1]; y < column->live.high[1]; y++)
        for (int x = column->live.low[0]; x < column->live.high[0]; x++) {
            int32_t *slot = bv_column_slot(segment, column, x, y);
            if (*slot == BV_NO_SLOT)
                continue;
            const size_t block = column->first + (size_t)*slot;
            const bv_tile *g = bv_block_at(&pass->scratch, column->scratch + (size_t)*slot);
            const int limit = bv_block_limit(segment, column, x, y, pass->limit);
            if (!is_new)
                bv_inherit_weights(pass, column, x, y, block);
            const bool ends =
                segment->has_terminals && bv_prune_terminals(segment, column, block, g, limit);
            if (!bv_add_weights(segment, block, g, limit) && !ends)
                *slot = BV_NO_SLOT;
        }
    return work;
}

#endif
