/* Whether a curve can lead from one ball to another, and how it may then be heading.
 * docs/reach.md has the argument; its lemmas are those of docs/lower-bound.md. */
#ifndef BV_REACH_CHORD_H
#define BV_REACH_CHORD_H

#include "planner/kinematics/vec.h"

#include <stdbool.h>

/* Soundness: covers single precision in a product of unit vectors, and in the few operations that
 * follow it. */
#define BV_LANE_ROUNDING 4e-6F

enum { BV_HEADING_AXES = 8 };

/* Unit vectors. */
typedef struct bv_heading_axes {
    float x[BV_HEADING_AXES], y[BV_HEADING_AXES], z[BV_HEADING_AXES];
} bv_heading_axes;

/* The unit vectors whose product with each axis lies within these. */
typedef struct bv_headings {
    float low[BV_HEADING_AXES], high[BV_HEADING_AXES];
} bv_headings;

/* An angle from 0 to pi. */
typedef struct bv_swing {
    float sine, cosine;
} bv_swing;

/* The most that a unit vector's product with an axis can be, if it was at most `product` before it
 * turned by `swing`. */
static inline float bv_raised_product(float product, bv_swing swing) {
    const float rest = 1 - product * product;
    const float across = sqrtf((rest > 0 ? rest : 0) + BV_LANE_ROUNDING);
    const float raised = product * swing.cosine + across * swing.sine + BV_LANE_ROUNDING;
    return product + BV_LANE_ROUNDING >= swing.cosine || raised > 1 ? 1 : raised;
}

static inline void bv_headings_swung(const bv_headings *restrict from, bv_swing swing,
                                     bv_headings *restrict to) {
    for (int a = 0; a < BV_HEADING_AXES; a++) {
        to->low[a] = -bv_raised_product(-from->low[a], swing);
        to->high[a] = bv_raised_product(from->high[a], swing);
    }
}

/* The directions within `swing` of a unit vector. */
static inline void bv_headings_around(const bv_heading_axes *restrict axes, bv_vec direction,
                                      bv_swing swing, bv_headings *restrict around) {
    const float x = (float)direction.x, y = (float)direction.y, z = (float)direction.z;
    for (int a = 0; a < BV_HEADING_AXES; a++) {
        const float product = x * axes->x[a] + y * axes->y[a] + z * axes->z[a];
        around->low[a] = -bv_raised_product(-product, swing);
        around->high[a] = bv_raised_product(product, swing);
    }
}

/* Cuts `headings` down to `other`. False if that surely leaves none. */
static inline bool bv_headings_meet(bv_headings *restrict headings,
                                    const bv_headings *restrict other) {
    int is_empty = 0;
    for (int a = 0; a < BV_HEADING_AXES; a++) {
        const float low = headings->low[a] > other->low[a] ? headings->low[a] : other->low[a];
        const float high = headings->high[a] < other->high[a] ? headings->high[a] : other->high[a];
        headings->low[a] = low;
        headings->high[a] = high;
        is_empty |= low > high;
    }
    return !is_empty;
}

static inline bool bv_headings_hold(const bv_headings *headings, const bv_headings *other) {
    int is_wider = 0;
    for (int a = 0; a < BV_HEADING_AXES; a++)
        is_wider |= (other->low[a] < headings->low[a]) | (other->high[a] > headings->high[a]);
    return !is_wider;
}

static inline void bv_headings_join(bv_headings *restrict headings,
                                    const bv_headings *restrict other) {
    for (int a = 0; a < BV_HEADING_AXES; a++) {
        headings->low[a] = headings->low[a] < other->low[a] ? headings->low[a] : other->low[a];
        headings->high[a] = headings->high[a] > other->high[a] ? headings->high[a] : other->high[a];
    }
}

/* What holds for every piece of a plan that begins in one ball and ends in another. */
typedef struct bv_chord_bounds {
    bv_sphere from, to;
    double least_length, longest_chord;
    double half_turn_sine, half_turn_cosine; /* each tangent is within this angle of the chord */
    bv_headings tangents;                    /* all of them */
} bv_chord_bounds;

/* For pieces no longer than `longest`, which is at most `radius`. False if there is none. */
static inline bool bv_bound_chord(const bv_heading_axes *axes, double radius, double longest,
                                  bv_sphere from, bv_sphere to, bv_chord_bounds *chord) {
    const bv_vec offset = bv_sub(to.centre, from.centre);
    const double distance = bv_norm(offset), blur = from.radius + to.radius;
    if (distance - blur > longest)
        return false;
    const double most = bv_min(distance + blur, longest), sine = most / (2 * radius);
    const double cosine = sqrt(1 - sine * sine);
    chord->from = from;
    chord->to = to;
    chord->least_length = bv_max(distance - blur, 0);
    chord->longest_chord = most;
    chord->half_turn_sine = sine;
    chord->half_turn_cosine = cosine;
    if (distance <= blur) {
        bv_headings_around(axes, (bv_vec){0, 0, 1}, (bv_swing){0, -1}, &chord->tangents);
        return true;
    }
    /* The true chord is off the line between the centres by an angle of its own. */
    const double off_sine = blur / distance, off_cosine = sqrt(1 - off_sine * off_sine);
    const bv_swing swing = {(float)(sine * off_cosine + cosine * off_sine),
                            (float)(cosine * off_cosine - sine * off_sine)};
    bv_headings_around(axes, bv_scale(offset, 1 / distance), swing, &chord->tangents);
    return true;
}

/* How far the tangent can turn along it. */
static inline bv_swing bv_chord_turn(const bv_chord_bounds *chord) {
    const double sine = chord->half_turn_sine;
    return (bv_swing){(float)(2 * sine * chord->half_turn_cosine), (float)(1 - 2 * sine * sine)};
}

#endif
