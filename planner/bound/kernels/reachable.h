/* What the start and the goal say directly about a chord. The passes know as much only to within a
 * cell of slope for each plane in between, which adds up. Leaving a test out is always sound.
 *
 * Each test is set up for a block's 16 slopes at once, one in each lane. Only the tiles that its
 * edge may cross are then tested position by position. */
#ifndef BV_BOUND_REACHABLE_H
#define BV_BOUND_REACHABLE_H

#include "planner/bound/kernels/vector.h"
#include "planner/bound/lattice/chart.h"
#include "planner/bound/tolerances.h"

typedef struct bv_float_vecs {
    bv_floats x, y, z;
} bv_float_vecs;

static inline bv_float_vecs bv_vecs_of(bv_vec v) {
    return (bv_float_vecs){bv_floats_of((float)v.x), bv_floats_of((float)v.y),
                           bv_floats_of((float)v.z)};
}

static inline bv_floats bv_vecs_dot(bv_float_vecs a, bv_float_vecs b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline bv_float_vecs bv_vecs_add_scaled(bv_float_vecs a, bv_float_vecs b, bv_floats s) {
    return (bv_float_vecs){a.x + b.x * s, a.y + b.y * s, a.z + b.z * s};
}

static inline bv_float_vecs bv_charted_ways(const bv_charted *entry, int part) {
    return (bv_float_vecs){bv_floats_load(entry->way[0], part), bv_floats_load(entry->way[1], part),
                           bv_floats_load(entry->way[2], part)};
}

/* No more than the arcsine: its series, less all that the later terms can sum to if they are
 * negative. */
static inline bv_floats bv_least_arcsine(bv_floats s) {
    const bv_floats q = s * s,
                    rest = bv_floats_min(s, bv_floats_of(0)) * (q * q) * (q * q) * 0.2845F;
    return s + s * q * (1.0F / 6 + q * (3.0F / 40 + q * (15.0F / 336))) + rest;
}

/* To within 1e-6, up to a right angle. */
static inline bv_floats bv_floats_cosine(bv_floats angle) {
    const bv_floats q = angle * angle;
    return 1 + q * (-1.0F / 2 + q * (1.0F / 24 + q * (-1.0F / 720 +
                                                      q * (1.0F / 40320 - q * (1.0F / 3628800)))));
}

/* The curve between one end of a plan and a column's chords, seen from that end. */
typedef struct bv_anchor {
    bool holds;     /* whether lemma 1 bounds that curve's length */
    bool is_goal;   /* if so the curve runs backward, and to the far end of the chord */
    bv_vec heading; /* its tangent at that end is within `cone` of this */
    double cone;
    double blur;   /* of that end's position */
    bv_vec middle; /* of the column's positions */
} bv_anchor;

static inline bv_anchor bv_start_anchor(const bv_goal_frame *frame, bv_vec middle) {
    return (bv_anchor){bv_is_short(frame, bv_most_length_to(frame, middle.z)),
                       false,
                       frame->heading,
                       0,
                       0,
                       middle};
}

static inline bv_anchor bv_goal_anchor(const bv_goal_frame *frame, bv_vec middle) {
    return (bv_anchor){frame->directed && bv_is_short(frame, bv_most_length_from(frame, middle.z)),
                       true,
                       bv_scale(frame->arrival, -1),
                       frame->arrival_cone,
                       frame->tolerance,
                       bv_sub(middle, frame->goal)};
}

/* For each slope, the positions with offset + x along_x + y along_y < 0 are out of reach. */
typedef struct bv_half_planes {
    float offset[BV_LANES], along_x[BV_LANES], along_y[BV_LANES];
} bv_half_planes;

/* The least and the most that the needle turns along the anchor's curve, by lemma 1. */
static inline bool bv_anchor_turns(const bv_anchor *anchor, const bv_segment *segment,
                                   const bv_charted *entry, double radius, float turns[2]) {
    const double step = bv_slope_cell(segment) * segment->spacing;
    const bv_vec chord = {(BV_SIDE * entry->x + 2) * step, (BV_SIDE * entry->y + 2) * step,
                          segment->spacing};
    const bv_vec point = anchor->is_goal ? bv_add(anchor->middle, chord) : anchor->middle;
    const double wide = 2.83 * (segment->cell + (anchor->is_goal ? step : 0));
    const double sideways = sqrt(point.x * point.x + point.y * point.y), distance = bv_norm(point);
    const double spread = wide * bv_min((sideways + wide) / fabs(point.z), 1) + anchor->blur;
    const double sine = (distance + spread) / (2 * radius), square = sine * sine;
    turns[0] = (float)(bv_max(distance - spread, 0) / radius);
    /* The arcsine's series, with all of its later terms counted in the last. */
    turns[1] = (float)(2 * sine *
                       (1 + square * (1.0 / 6 +
                                      square * (0.075 + square * (15.0 / 336 + square * 0.2845)))));
    return sine < 1;
}

/* Lemma 5. Take a direction across the line from the anchor. The tangent's angle toward it falls no
 * faster than the curvature from the anchor's, and rises no faster to the chord's. That bounds how
 * far the other way the curve can have come. Returns the tiles that it may cut. */
static inline unsigned bv_lean_planes(const bv_anchor *anchor, const bv_segment *segment,
                                      const bv_charted *entry, double radius,
                                      bv_half_planes *planes) {
    float turns[2];
    if (!anchor->holds || !bv_anchor_turns(anchor, segment, entry, radius, turns))
        return 0;
    const float cell = (float)segment->cell, right_angle = (float)(BV_PI / 2);
    const float width =
        cell + (anchor->is_goal ? (float)(bv_slope_cell(segment) * segment->spacing) : 0);
    const float slack =
        (float)(anchor->blur + BV_REACH_ROUNDING * (radius + bv_norm(anchor->middle)));
    const bv_floats sign = bv_floats_of(anchor->is_goal ? -1 : 1);
    const bv_float_vecs heading = bv_vecs_of(anchor->heading);
    unsigned cut = 0;
    for (int part = 0; part < BV_PARTS; part++) {
        const bv_float_vecs way = bv_charted_ways(entry, part),
                            sum = bv_vecs_add_scaled(heading, way, sign);
        bv_float_vecs point = bv_vecs_of(anchor->middle);
        if (anchor->is_goal)
            point = bv_vecs_add_scaled(point, way, (float)segment->spacing / way.z);
        const bv_float_vecs lean =
            bv_vecs_add_scaled(sum, point, -bv_vecs_dot(sum, point) / bv_vecs_dot(point, point));
        const bv_floats square = bv_vecs_dot(lean, lean), per = 1 / bv_floats_sqrt(square);
        const bv_floats a =
            bv_least_arcsine(bv_vecs_dot(heading, lean) * per) - (float)anchor->cone;
        const bv_floats b = bv_least_arcsine(bv_vecs_dot(way, lean) * per * sign) -
                            bv_floats_load(entry->tilt, part) - bv_floats_load(entry->swing, part);
        const bv_floats lowest =
            bv_floats_max(bv_floats_abs(a + b - turns[0]), bv_floats_abs(a + b - turns[1])) / 2;
        const bv_ints holds =
            (square > 1e-6F) & (bv_floats_abs(a - b) <= turns[0]) & (lowest < right_angle);
        const bv_floats least = (float)radius * (2 * bv_floats_cosine(lowest) -
                                                 bv_floats_cosine(a) - bv_floats_cosine(b));
        const bv_floats x = lean.x * per, y = lean.y * per,
                        aslant = bv_floats_abs(x) + bv_floats_abs(y);
        const bv_floats spare =
            bv_vecs_dot(point, lean) * per + aslant * (width / 2) + slack - least;
        bv_floats_store(planes->offset, part, spare - (x + y) * (1.5F * cell));
        bv_floats_store(planes->along_x, part, x * cell);
        bv_floats_store(planes->along_y, part, y * cell);
        cut |= bv_ints_bits(holds & (spare < aslant * (1.5F * cell))) << BV_FLOATS * part;
    }
    return cut;
}

/* Applies lemma 5 to the tiles in `tested`. Returns its work. */
static inline size_t bv_keep_in_lean(const bv_anchor *anchor, const bv_segment *segment,
                                     const bv_charted *entry, double radius, unsigned tested,
                                     bv_tile *tiles) {
    bv_half_planes planes;
    size_t work = anchor->holds ? 60 : 0;
    for (tested &= bv_lean_planes(anchor, segment, entry, radius, &planes); tested;
         tested &= tested - 1) {
        const int i = __builtin_ctz(tested);
        bv_ints out[BV_PARTS];
        for (int part = 0; part < BV_PARTS; part++)
            out[part] = planes.offset[i] + bv_lane_x(part) * planes.along_x[i] +
                            bv_lane_y(part) * planes.along_y[i] <
                        0;
        bv_costs_store(tiles + i, bv_costs_without(bv_costs_load(tiles + i), bv_costs_pack(out)));
        work += 3;
    }
    return work;
}

/* For each slope, the torus that the needle cannot enter. */
typedef struct bv_tori {
    float from[3][BV_LANES]; /* the goal to the middle of the column's middle chord */
    float shift[BV_LANES], scale[BV_LANES];
} bv_tori;

/* Returns the tiles that may have the goal wholly inside their torus. */
static inline unsigned bv_find_tori(const bv_goal_frame *frame, const bv_segment *segment,
                                    bv_vec middle, const bv_charted *entry, bv_tori *tori) {
    const float cell = (float)segment->cell, r = (float)frame->radius;
    /* The chord's middle is off by its position and half its slope. Its length moves the torus. */
    const double blur = 0.71 * segment->cell + 0.55 * bv_slope_cell(segment) * segment->spacing;
    const float full_depth =
        (float)(frame->radius * (1 - BV_REACH_ROUNDING) - frame->tolerance - blur);
    unsigned cut = 0;
    for (int part = 0; part < BV_PARTS; part++) {
        const bv_float_vecs way = bv_charted_ways(entry, part);
        const bv_floats half = (float)(segment->spacing / 2) / way.z;
        const bv_float_vecs from =
            bv_vecs_add_scaled(bv_vecs_of(bv_sub(middle, frame->goal)), way, half);
        const bv_floats square = bv_vecs_dot(from, from), along = bv_vecs_dot(from, way);
        const bv_floats farthest = bv_floats_sqrt(square) + 2.13F * cell;
        const bv_floats depth =
            full_depth - (bv_floats_load(entry->tilt, part) + (float)BV_REACH_ROUNDING) * farthest;
        const bv_floats core = r * r - half * half, scale = 0.5F / bv_floats_sqrt(core);
        const bv_floats shift = core - depth * depth, inner = (square + shift) * scale - 3 * cell;
        bv_floats_store(tori->from[0], part, from.x);
        bv_floats_store(tori->from[1], part, from.y);
        bv_floats_store(tori->from[2], part, from.z);
        bv_floats_store(tori->shift, part, shift);
        bv_floats_store(tori->scale, part, scale);
        const bv_ints near = square - along * along > inner * bv_floats_abs(inner);
        cut |= bv_ints_bits((depth > 0) & (core > 0) & near) << BV_FLOATS * part;
    }
    return cut;
}

/* Lemma 3. Any third point of a short curve lies outside every circle of the least radius through a
 * chord's ends. Those circles fill a torus, and a goal that is wholly inside it is out of reach. */
static inline size_t bv_keep_goal_outside_torus(const bv_goal_frame *frame,
                                                const bv_segment *segment, bv_vec middle,
                                                const bv_charted *entry, unsigned tested,
                                                bv_tile *tiles) {
    const float cell = (float)segment->cell;
    bv_tori tori;
    size_t work = 30;
    for (tested &= bv_find_tori(frame, segment, middle, entry, &tori); tested;
         tested &= tested - 1) {
        const int i = __builtin_ctz(tested);
        bv_ints out[BV_PARTS];
        for (int part = 0; part < BV_PARTS; part++) {
            const bv_float_vecs from = {tori.from[0][i] + (bv_lane_x(part) - 1.5F) * cell,
                                        tori.from[1][i] + (bv_lane_y(part) - 1.5F) * cell,
                                        bv_floats_of(tori.from[2][i])};
            const bv_floats square = bv_vecs_dot(from, from),
                            widest = (square + tori.shift[i]) * tori.scale[i];
            const bv_floats along =
                from.x * entry->way[0][i] + from.y * entry->way[1][i] + from.z * entry->way[2][i];
            out[part] = square * (1 - (float)BV_REACH_ROUNDING) - along * along >
                        widest * bv_floats_abs(widest);
        }
        bv_costs_store(tiles + i, bv_costs_without(bv_costs_load(tiles + i), bv_costs_pack(out)));
        work += 5;
    }
    return work;
}

/* Drops the states of a block, among the tiles in `live`, that no valid plan can be in. Returns its
 * work. */
static inline size_t bv_keep_reachable(const bv_goal_frame *frame, const bv_segment *segment,
                                       const bv_column *column, const bv_charted *entry,
                                       unsigned live, bv_tile *tiles) {
    for (unsigned out = live & ~(unsigned)entry->possible; out; out &= out - 1)
        bv_costs_store(tiles + __builtin_ctz(out), bv_costs_never());
    /* A plan that may be cut in this segment need not follow its chord. */
    const unsigned tested = live & entry->possible & ~(unsigned)entry->steep;
    if (!tested || segment->index == 0)
        return 0;
    const bv_vec middle = bv_column_ball(segment, column).centre;
    const bv_anchor start = bv_start_anchor(frame, middle), goal = bv_goal_anchor(frame, middle);
    size_t work = bv_keep_in_lean(&start, segment, entry, frame->radius, tested, tiles);
    if (bv_may_end_by(frame, middle.z + segment->spacing))
        return work;
    if (bv_is_short(frame, bv_most_length_from(frame, middle.z)))
        work += bv_keep_goal_outside_torus(frame, segment, middle, entry, tested, tiles);
    return work + bv_keep_in_lean(&goal, segment, entry, frame->radius, tested, tiles);
}

#endif
