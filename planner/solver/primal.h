/* The part of `auto` that looks for better plans: ever wider beam searches, whose routes are
 * optimised. Until there is a plan, a bidirectional search gives routes too. */
#ifndef BV_PRIMAL_H
#define BV_PRIMAL_H

#include "planner/beam/beam.h"
#include "planner/solver/optimiser.h"
#include "planner/tree/bidirectional.h"

typedef struct bv_primal {
    bv_beam beam;
    bv_guide_search guide_search;
    bv_guide guide;
    int guides;                   /* searches for one begun */
    bv_task for_length;           /* the task of the passes that seek any plan at all */
    uint64_t searching, refining; /* the nodes spent before the fine stage, and from there on */
    int explorations;             /* passes begun for any plan at all */
    int passes;                   /* the others begun */
    int next_seed;                /* of the last pass */
    bv_bidirectional *trees;      /* only while the beam search has long failed to find a plan */
    uint64_t growing;             /* the nodes spent on them and on their routes */
    bool is_trees_turn;           /* until the optimiser has done with their route */
    bv_optimiser optimiser;
} bv_primal;

/* Touches little of the primal heuristic's memory. */
void bv_primal_init(bv_primal *primal);
void bv_primal_destroy(bv_primal *primal);

/* Whether it is between routes, so that `optimiser.path` is free for one from elsewhere. */
static inline bool bv_primal_is_idle(const bv_primal *primal) {
    return primal->optimiser.stage == BV_IDLE;
}

/* Whether it has made its widest pass. It can go on all the same. */
bool bv_primal_has_matured(const bv_primal *primal);

/* Does one piece of work: part of a beam, or one stage of an optimisation. */
bv_status bv_primal_advance(bv_primal *primal, bv_run *run);

#endif
