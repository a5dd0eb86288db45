/* The beam search's moves: from each of a few states, one step straight on and one bending each
 * way. */
#ifndef BV_EXPAND_H
#define BV_EXPAND_H

#include "planner/beam/guide.h"

/* How one pass searches. Lengths are in mm. */
typedef struct bv_beam_resolution {
    float step;
    float curvature;   /* of the moves that bend; it may exceed the needle's */
    float spacing;     /* of the samples along a move */
    float cell;        /* states closer than this, now and a little later, are one */
    float penetration; /* how far a move may break the collision rule, for the optimiser to mend */
    float excess_turn; /* likewise the turn limit, in cosines */
    float doubt;       /* a tabulated clearance no more than this below 0 is worked out exactly */
    float penalty;     /* a mm into an obstacle costs as much as this many mm of path */
    float angle_penalty; /* per mm of the arc that would turn into the goal's cone, likewise */
    float unit;          /* the cost of a typical mm */
    float phase;         /* turns the moves and shifts the cells, so that passes differ */
    float horizon;       /* the longest route sought */
    int width;           /* states kept at each depth */
    bool persists;       /* the moves crowd round the parent's bend, so that a long full bend can be
                            followed */
    bool explores;       /* too many states are thinned by coarser cells, and not by their f */
    const bv_guide *guide; /* states near it are preferred; may be NULL */
} bv_beam_resolution;

/* In the task's single-precision coordinates. */
typedef struct bv_beam_state {
    bv_float3 position, tangent;
    bv_float3 bend; /* the curvature vector with which it left its parent */
    float g;        /* the cost so far, with penalties */
    float f;        /* g plus an estimate of the rest */
    uint32_t cell;
    int32_t parent;
} bv_beam_state;

enum { BV_MOVES = BV_TIP_LANES, BV_BEAM_PARENTS = BV_BATCH / BV_MOVES };

/* What the moves from all the states at one depth share. */
typedef struct bv_beam_moves {
    float left;  /* of the horizon, after the step */
    float limit; /* of a route's cost */
    /* Each move's end and its tangent there, along the parent's tangent and the move's normal. */
    float ahead[BV_MOVES], aside, cosine[BV_MOVES], sine;
    float toward[BV_MOVES], across[BV_MOVES]; /* the normal, in a frame that faces the goal */
} bv_beam_moves;

bv_beam_moves bv_beam_moves_at(const bv_beam_resolution *resolution, int level, float limit);

/* Expands `count` states, at most BV_BEAM_PARENTS, which are states[first], .... Writes the
 * children that may still end under the limit, at most BV_MOVES each, and returns how many. */
int bv_beam_expand(const bv_task *task, const bv_beam_resolution *resolution,
                   const bv_beam_moves *moves, const bv_beam_state *states, int first, int count,
                   bv_beam_state *children);

/* What is added to a curve's cost for the deepest that it breaks the collision rule; INFINITY past
 * the allowed penetration. */
double bv_beam_penalty(const bv_task *task, const bv_beam_resolution *resolution,
                       const bv_curve *curve);

static inline bv_vec bv_beam_position(const bv_task *task, const bv_beam_state *state) {
    return bv_add(task->start.position, bv_vec_of(state->position));
}

/* A frame at the state, of any roll. */
static inline bv_frame bv_beam_frame(const bv_task *task, const bv_beam_state *state) {
    return bv_frame_toward(bv_beam_position(task, state), bv_unit(bv_vec_of(state->tangent)));
}

#endif
