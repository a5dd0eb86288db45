/* The beam search's moves: from each of a few states, one step straight on and one bending each
 * way. */
#ifndef BV_EXPAND_H
#define BV_EXPAND_H

#include "planner/task/task.h"

/* One pass's resolution. */
typedef struct bv_beam_resolution {
    float step;        /* mm */
    float cell;        /* mm: states closer than this, now and a little later, are one */
    float penetration; /* mm: how far a move may break the collision rule, for the optimiser to mend
                        */
    float unit;        /* the cost of a typical mm */
    float phase;       /* turns the fans, so that passes differ */
    float horizon;     /* mm: the longest route sought */
    int width;         /* states kept at each depth */
} bv_beam_resolution;

/* In the task's single-precision coordinates. */
typedef struct bv_beam_state {
    float position[3], tangent[3];
    float bend[3]; /* the curvature vector with which it left its parent */
    float cost;    /* so far, with fines */
    float f;       /* the cost plus an estimate of the rest */
    uint32_t cell;
    int32_t parent;
} bv_beam_state;

enum { BV_MOVES = 8, BV_BEAM_PARENTS = BV_BATCH / BV_MOVES };

/* Moves `count` states, at most BV_BEAM_PARENTS, which are states[first], ... and `depth` past the
 * start. Writes those that may still end under `limit`, at most BV_MOVES each, and returns how
 * many.
 */
int bv_beam_expand(const bv_task *task, const bv_beam_resolution *resolution,
                   const bv_beam_state *states, int first, int count, double depth, float limit,
                   bv_beam_state *children);

/* What the beam search adds to a curve's cost for the deepest that it breaks the collision rule;
 * INFINITY past the resolution's give. */
double bv_beam_penalty(const bv_task *task, const bv_beam_resolution *resolution,
                       const bv_curve *curve);

static inline bv_vec bv_vec_of_floats(const float v[3]) {
    return (bv_vec){v[0], v[1], v[2]};
}

/* A frame at the tip, of any roll. */
static inline bv_frame bv_beam_frame(const bv_task *task, const bv_beam_state *tip) {
    return bv_frame_toward(bv_add(task->start.position, bv_vec_of_floats(tip->position)),
                           bv_unit(bv_vec_of_floats(tip->tangent)));
}

#endif
