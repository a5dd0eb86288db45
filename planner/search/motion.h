/* Primitives as motions of the tip, from tables, so that a node costs no sine. */
#ifndef BV_SEARCH_MOTION_H
#define BV_SEARCH_MOTION_H

#include "planner/base/memory.h"
#include "planner/search/primitive.h"
#include "planner/search/resolution.h"

typedef struct bv_cos_sin {
    double cosine, sine;
} bv_cos_sin;

typedef struct bv_motions {
    int length_levels, roll_levels;
    double step, roll_step, radius, curvature;
    bv_cos_sin *bends; /* by steps */
    bv_cos_sin *rolls; /* by finest rolls; in the same block */
} bv_motions;

bv_status bv_motions_init(bv_motions *motions, const bv_resolution *resolution, double radius,
                          bv_ledger *ledger);
void bv_motions_destroy(bv_motions *motions);

/* Its roll is in (-pi, pi]. */
bv_arc bv_motion_arc(const bv_motions *motions, bv_primitive primitive);

static inline uint32_t bv_motion_steps(const bv_motions *motions, bv_primitive primitive) {
    return (uint32_t)primitive.length << (motions->length_levels - primitive.length_level);
}

static inline bv_frame bv_motion_roll(const bv_motions *motions, const bv_frame *from,
                                      bv_primitive primitive) {
    const bv_cos_sin roll =
        motions->rolls[primitive.roll << (motions->roll_levels - primitive.roll_level)];
    const bv_vec normal =
        bv_add_scaled(bv_scale(from->normal, roll.cosine), bv_frame_binormal(from), roll.sine);
    return (bv_frame){from->position, from->tangent, normal};
}

static inline bv_frame bv_motion_advance(const bv_motions *motions, const bv_frame *from,
                                         bool curved, uint32_t steps) {
    const bv_vec tangent = from->tangent, normal = from->normal;
    if (!curved)
        return (bv_frame){bv_add_scaled(from->position, tangent, steps * motions->step), tangent,
                          normal};
    const bv_cos_sin bend = motions->bends[steps];
    const bv_vec ahead = bv_add_scaled(from->position, tangent, motions->radius * bend.sine);
    return (bv_frame){bv_add_scaled(ahead, normal, motions->radius * (1 - bend.cosine)),
                      bv_add_scaled(bv_scale(tangent, bend.cosine), normal, bend.sine),
                      bv_add_scaled(bv_scale(normal, bend.cosine), tangent, -bend.sine)};
}

#endif
