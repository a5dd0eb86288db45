#include "planner/bound/lattice/reachable.h"

#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"

typedef struct tile_chord {
    const bv_segment *segment;
    const bv_goal_frame *frame;
    const bv_chord *chord;
    bv_vec first; /* where lane 0's middle chord begins */
    bv_vec way;   /* that chord's unit direction */
    double half;  /* half its length */
    double tilt;  /* the greatest angle between it and another chord of its cells */
} tile_chord;

static const bv_floats ACROSS = {0, 1, 2, 3};

static void forbid_row(bv_tile *costs, int row, bv_ints out) {
    for (int i = 0; i < BV_SIDE; i++)
        costs->lane[BV_SIDE * row + i] |= (int16_t)(out[i] & BV_NEVER);
}

/* Lemma 3. Any third point of a short curve lies outside every circle of the least radius through a
 * chord's ends. Those circles fill a torus, and a ball that is wholly inside it is out of reach. */
static void keep_outside_torus(const tile_chord *a, bv_vec centre, double radius, bv_tile *costs) {
    const double cell = a->segment->cell, r = a->frame->radius;
    const bv_vec from = bv_sub(bv_add_scaled(a->first, a->way, a->half), centre);
    const double farthest = bv_norm(from) + 4.25 * cell;
    /* The chord's middle may be 1.07 cells away, and its length changes the torus by 0.16 more. */
    const double depth = r - radius - 1.25 * cell - (a->tilt + BV_REACH_ROUNDING) * farthest;
    if (depth <= 0)
        return;
    const double core_square = r * r - a->half * a->half;
    const float shift = (float)(core_square - depth * depth),
                scale = (float)(0.5 / sqrt(core_square));
    const bv_floats x = (float)from.x + ACROSS * (float)cell;
    for (int row = 0; row < BV_SIDE; row++) {
        const float y = (float)(from.y + row * cell), z = (float)from.z;
        const bv_floats square = x * x + (y * y + z * z);
        const bv_floats along = x * (float)a->way.x + (y * (float)a->way.y + z * (float)a->way.z);
        const bv_floats widest = (square + shift) * scale;
        forbid_row(costs, row,
                   square * (1 - (float)BV_REACH_ROUNDING) - along * along >
                       widest * bv_floats_abs(widest));
    }
}

/* Lemma 5. Take a direction across the line from the start. The tangent's angle toward it falls no
 * faster than the curvature from the start's, and rises no faster to the chord's. That bounds how
 * far the other way the curve can have come. */
static void keep_in_lens(const tile_chord *a, bv_tile *costs) {
    const double cell = a->segment->cell, r = a->frame->radius;
    const bv_vec middle = bv_add(a->first, (bv_vec){1.5 * cell, 1.5 * cell, 0});
    const double distance = bv_norm(middle);
    const double aside = sqrt(middle.x * middle.x + middle.y * middle.y);
    const double spread = 2.83 * cell * bv_min((aside + 2.83 * cell) / middle.z, 1);
    const bv_vec sum = bv_add(a->frame->heading, a->way);
    const bv_vec lean = bv_add_scaled(sum, middle, -bv_dot(sum, middle) / (distance * distance));
    if (bv_dot(lean, lean) < 1e-6 || distance + spread >= 2 * r)
        return;
    const bv_vec toward = bv_unit(lean);
    const double most_turn = 2 * asin((distance + spread) / (2 * r));
    const double least_turn = bv_max(distance - spread, 0) / r;
    const double start_sine = bv_clamp(bv_dot(a->frame->heading, toward), -1, 1),
                 start = asin(start_sine);
    const double end = asin(bv_clamp(bv_dot(a->way, toward), -1, 1)) - a->tilt - a->chord->swing;

    const double lowest = bv_max(fabs(start + end - most_turn), fabs(start + end - least_turn)) / 2;
    if (start - end > least_turn || lowest > BV_PI / 2)
        return;
    const double least = r * (2 * cos(lowest) - sqrt(1 - start_sine * start_sine) - cos(end));
    const double slack =
        cell * (fabs(toward.x) + fabs(toward.y)) / 2 + BV_REACH_ROUNDING * (r + distance);
    const bv_floats x =
        (float)(bv_dot(a->first, toward) + slack - least) + ACROSS * (float)(cell * toward.x);
    for (int row = 0; row < BV_SIDE; row++)
        forbid_row(costs, row, x + (float)(row * cell * toward.y) < 0);
}

bv_tile bv_keep_reachable(const bv_segment *segment, const bv_goal_frame *frame,
                          const bv_column *column, int x, int y, bv_tile costs, size_t *work) {
    const bv_chord *chord = bv_segment_chord(segment, x, y);
    const double size = bv_slope_cell(segment), h = segment->spacing;
    if (!chord->possible)
        return bv_tile_of(BV_NEVER);
    const bv_slopes slopes = bv_segment_slopes(segment, bv_rect_cell(x, y));
    const bool is_coarse = size * frame->radius > 3 * h;
    if (is_coarse || chord->steep) {
        *work += 200;
        if (!isfinite(bv_tile_rest(segment, frame, column, &slopes, chord)))
            return bv_tile_of(BV_NEVER);
    }
    /* A plan that may be cut in this segment need not follow its chord. */
    const double far_plane = (segment->index + 1) * h;
    if (is_coarse || chord->steep || segment->index == 0)
        return costs;
    const bv_vec way = {(x + 0.5) * size, (y + 0.5) * size, 1};
    const double secant = bv_norm(way), short_curve = BV_PI * frame->radius;
    const tile_chord a = {segment,
                          frame,
                          chord,
                          bv_segment_position(segment, BV_SIDE * column->x, BV_SIDE * column->y),
                          bv_scale(way, 1 / secant),
                          secant * h / 2,
                          size * sqrt(0.5) / chord->length};
    *work += 40;
    if (far_plane < frame->distance - frame->tolerance && frame->length - a.first.z <= short_curve)
        keep_outside_torus(&a, (bv_vec){0, 0, frame->distance}, frame->tolerance, &costs);
    const double longest =
        bv_min(frame->length, a.first.z * sqrt(1 + frame->steepest * frame->steepest));
    if (size * frame->radius * BV_LEMMA_5_CELLS > h && longest <= short_curve &&
        bv_tile_any_under(costs, BV_NEVER)) {
        keep_in_lens(&a, &costs);
        *work += 120;
    }
    return costs;
}
