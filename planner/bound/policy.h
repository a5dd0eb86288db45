/* Which lattices to solve, in what order. None of it bears on soundness.
 *
 * A round sets out to prove one limit, with one spacing of planes, and refines from the root down.
 * The next aims nearer the best plan's cost, with closer planes. While no plan is known, a round
 * weighs length alone against the needle's, since only that can prove that there is none. */
#ifndef BV_BOUND_POLICY_H
#define BV_BOUND_POLICY_H

#include "planner/bound/lattice/pass.h"
#include "planner/bound/splits.h"
#include "planner/run/run.h"

typedef struct bv_policy {
    const bv_run *run;
    bv_goal_frame *frame; /* each round fits it to the plans that could beat its limit */

    bool refuting; /* whether this round looks for a proof of infeasibility */
    bv_round round;
    int limit; /* of the next level; it never rises within a round */

    bv_split_history history;
    int reached;           /* the least weight of a path in the round's last level */
    uint64_t nodes, began; /* that the bound has spent, by now and before this round */
    double held;           /* the bound before this round */

    bool may_refute; /* false once such a round has run out of memory or of planes */
    double aim;      /* this round's limit, over the best cost */
    double sagitta;  /* in feature sizes: this round's, and the most that the next may have */
    int setbacks;    /* for lack of memory; each makes later rounds aim lower */
    bool squeezed;   /* whether this round has had one */
} bv_policy;

bv_policy bv_policy_begin(const bv_run *run, bv_goal_frame *frame);

/* False if no round could raise the bound. */
bool bv_policy_next_round(bv_policy *policy);

typedef enum bv_next_level {
    BV_REFINE,
    BV_NEW_ROUND,
    BV_LAST_ROUND,
    BV_OUT_OF_MEMORY
} bv_next_level;

/* What follows a finished level. For BV_REFINE it has marked the segments to split. */
bv_next_level bv_policy_next_level(bv_policy *policy, bv_pass *pass);

/* Notes that memory could not hold a round. False if no other is worth trying. */
bool bv_policy_retreat(bv_policy *policy);

#endif
