#include "planner/bound/lattice/weight.h"

#include "planner/bound/tolerances.h"

/* Where a tile's chords cross each slab. */
typedef struct crossing {
    const float *rows[BV_SIDE];
    float off[2]; /* of the middle chords from their pixels' centres, in cells */
} crossing;

typedef struct weighing {
    const bv_raster *raster;
    const bv_column *column;
    int x, y;
    bv_slopes slopes;
    bv_chord chord;
    bv_tile g;
    crossing crossings[BV_MAX_SLABS];
} weighing;

static void find_crossings(weighing *w, int slabs) {
    const bv_raster *raster = w->raster;
    const ptrdiff_t row = raster->channels * (ptrdiff_t)raster->stride;
    const bv_drift *along_x = bv_raster_drifts(raster, w->x),
                   *along_y = bv_raster_drifts(raster, w->y);
    for (int i = 0; i < slabs; i++) {
        const bv_slab *slab = &raster->slabs[i];
        const int x = BV_SIDE * w->column->x + along_x[i].whole,
                  y = BV_SIDE * w->column->y + along_y[i].whole;
        const float *top = bv_raster_pixel(raster, slab, x, y);
        const float *bottom = bv_raster_pixel(raster, slab, x, y + 3);
        crossing *c = &w->crossings[i];
        c->rows[0] = top;
        c->rows[1] = (y & 3) < 3 ? top + row : bottom - 2 * row;
        c->rows[2] = (y & 3) < 2 ? top + 2 * row : bottom - row;
        c->rows[3] = bottom;
        c->off[0] = along_x[i].rest;
        c->off[1] = along_y[i].rest;
    }
}

/* The integral of the density above its base, by z, for one row of chords. It is affine in where a
 * chord lies within its cells, so gradients that oppose each other cancel before the worst position
 * is taken. */
static bv_floats row_excess(const weighing *w, int row, int slabs) {
    const bv_raster *raster = w->raster;
    bv_floats sum = bv_floats_of(0);
    if (raster->channels == 1) {
        for (int i = 0; i < slabs; i++)
            sum += bv_floats_load(w->crossings[i].rows[row]);
        return sum;
    }
    const size_t stride = raster->stride;
    bv_floats deviated = sum, all_x = sum, all_y = sum, late_x = sum, late_y = sum;
    /* From the last slab back, so that a running sum counts slab i's gradient i + 1 times. */
    for (int i = slabs - 1; i >= 0; i--) {
        const crossing *c = &w->crossings[i];
        const bv_floats x = bv_floats_load(c->rows[row] + BV_ALONG_X * stride);
        const bv_floats y = bv_floats_load(c->rows[row] + BV_ALONG_Y * stride);
        sum += bv_floats_load(c->rows[row]) + (x * c->off[0] + y * c->off[1]);
        deviated += bv_floats_load(c->rows[row] + BV_DEVIATION * stride);
        all_x += x;
        all_y += y;
        late_x += all_x;
        late_y += all_y;
    }
    const float position = raster->segment->index == 0 ? 0 : 0.5F;
    const float slope = 0.5F / (float)raster->cuts;
    return sum - deviated * (float)w->chord.bend -
           (bv_floats_abs(all_x) + bv_floats_abs(all_y)) * position -
           (bv_floats_abs(late_x - all_x * 0.5F) + bv_floats_abs(late_y - all_y * 0.5F)) * slope;
}

/* The cost of the first `slabs` slabs, in which the curve is at least `length` long. */
static bv_tile weigh(const weighing *w, int slabs, double length) {
    const bv_raster *raster = w->raster;
    const float base =
        (float)bv_min(raster->base * raster->scale * length * BV_WEIGHT_KEPT, BV_NEVER);
    const float stretch = (float)(w->chord.stretch * BV_WEIGHT_KEPT);
    bv_tile tile = bv_tile_of(BV_NEVER);
    for (int row = 0; row < BV_SIDE; row++) {
        if (w->g.row[row] == tile.row[row])
            continue;
        const bv_floats excess = bv_floats_max(row_excess(w, row, slabs), bv_floats_of(0));
        const bv_ints cost = __builtin_convertvector(
            bv_floats_min(excess * stretch + base, bv_floats_of(BV_NEVER)), bv_ints);
        for (int i = 0; i < BV_SIDE; i++)
            tile.lane[BV_SIDE * row + i] = (int16_t)cost[i];
    }
    return tile;
}

/* The lanes whose curves may be in the goal somewhere in a slab. */
static unsigned lanes_in_goal(const weighing *w, int slab, unsigned lanes) {
    const bv_raster *raster = w->raster;
    const bv_segment *segment = raster->segment;
    const double h = segment->spacing, from = h * slab / raster->cuts, to = from + h / raster->cuts;
    const double widest = bv_clamp(h / 2, from, to);
    const double half = bv_half_cell(segment) + to * bv_slope_cell(segment) / 2;
    const double blur = half * sqrt(2.0) + w->chord.bend * widest * (h - widest) / 2;
    const double radius = raster->frame->tolerance + blur;
    const bv_vec way = {(w->slopes.low[0] + w->slopes.high[0]) / 2,
                        (w->slopes.low[1] + w->slopes.high[1]) / 2, 1};
    const double per_square = 1 / bv_dot(way, way);
    unsigned inside = 0;
    for (; lanes; lanes &= lanes - 1) {
        const int lane = __builtin_ctz(lanes);
        bv_vec p = bv_segment_position(segment, BV_SIDE * w->column->x + lane % BV_SIDE,
                                       BV_SIDE * w->column->y + lane / BV_SIDE);
        p.z -= raster->frame->distance;
        p = bv_add_scaled(p, way, bv_clamp(-bv_dot(p, way) * per_square, from, to));
        inside |= (unsigned)(bv_dot(p, p) <= radius * radius) << lane;
    }
    return inside;
}

static unsigned live_lanes(const bv_tile *tile) {
    unsigned lanes = 0;
    for (int lane = 0; lane < BV_LANES; lane++)
        lanes |= (unsigned)(tile->lane[lane] < BV_NEVER) << lane;
    return lanes;
}

/* A plan pays in full for the slabs before the first in which it may reach the goal. */
static size_t finish_in_goal(const weighing *w, bv_terminal *finish) {
    const bv_raster *raster = w->raster;
    const bv_goal_frame *frame = raster->frame;
    const double depth = raster->segment->spacing / raster->cuts;
    const double gap =
        frame->distance - frame->tolerance - raster->segment->index * raster->segment->spacing;
    unsigned open = live_lanes(&w->g);
    size_t work = 0;
    for (int slab = (int)bv_clamp(gap / depth, 0, raster->slab_count);
         slab < raster->slab_count && open; slab++) {
        const unsigned inside = lanes_in_goal(w, slab, open);
        work += 60;
        if (!inside)
            continue;
        const bv_tile costs = weigh(w, slab, bv_max(slab * depth, gap) * w->chord.stretch);
        for (int lane = 0; lane < BV_LANES; lane++)
            if (inside >> lane & 1 && costs.lane[lane] < BV_NEVER) {
                finish->lanes |= (uint16_t)(1U << lane);
                finish->cost = (int16_t)bv_lesser(finish->cost, costs.lane[lane]);
            }
        open &= ~inside;
        work += 40 + 10 * (size_t)slab;
    }
    return work;
}

/* The least length left to a plan that crosses the last plane, and only then turns back. */
static double rest_past_goal(const weighing *w) {
    const bv_segment *segment = w->raster->segment;

    const double h = segment->spacing;
    const bv_vec chord = {h * (w->slopes.low[0] + w->slopes.high[0]) / 2,
                          h * (w->slopes.low[1] + w->slopes.high[1]) / 2, h};
    const double half = BV_SIDE * bv_half_cell(segment) + h * bv_slope_cell(segment) / 2;
    return h + bv_least_length_left(w->raster->frame, &w->slopes, &w->chord,
                                    bv_add(bv_column_middle(segment, w->column), chord),
                                    half * sqrt(2.0));
}

/* A plan that leaves the lattice still pays the base for the rest of its length. */
static size_t escape(const weighing *w, bool last, bv_terminal *finish) {
    const bv_raster *raster = w->raster;
    double rest = last ? rest_past_goal(w) : INFINITY;
    if (w->chord.steep)
        rest = bv_min(
            rest, bv_tile_rest(raster->segment, raster->frame, w->column, &w->slopes, &w->chord));
    if (isfinite(rest)) {
        const double cost = raster->base * raster->scale * rest * BV_WEIGHT_KEPT;
        *finish = (bv_terminal){UINT16_MAX, (int16_t)bv_min(cost, finish->cost)};
    }
    return last || w->chord.steep ? 200 : 0;
}

size_t bv_weigh_tile(const bv_raster *raster, const bv_column *column, int x, int y,
                     bv_states *states, bv_terminal *finish) {
    const bv_segment *segment = raster->segment;
    const bv_goal_frame *frame = raster->frame;
    weighing w;
    w.raster = raster;
    w.column = column;
    w.g = states->g;
    w.x = x;
    w.y = y;
    w.slopes = bv_segment_slopes(segment, bv_rect_cell(x, y));
    w.chord = *bv_segment_chord(segment, x, y);
    find_crossings(&w, raster->slab_count);
    size_t work = 40 + (size_t)raster->slab_count * (raster->channels == 1 ? 8 : 16);
    const bool last = raster->last;
    states->weight = !last ? weigh(&w, raster->slab_count, w.chord.length * segment->spacing)
                           : bv_tile_of(BV_NEVER);
    *finish = (bv_terminal){0, BV_NEVER};
    if ((segment->index + 1) * segment->spacing >= frame->distance - frame->tolerance)
        work += finish_in_goal(&w, finish);
    return frame->may_escape ? work + escape(&w, last, finish) : work;
}
