/* A potential on a corridor's nodes that is 0 at the goal, and whose trilinear interpolant is
 * nowhere steeper than the density. So its value at a site is at most the cost of any plan from
 * there. Each node shares its density out among the three axes, and Dijkstra's algorithm finds the
 * highest potential that those weights allow, from the goal out. docs/surface-bound.md proves it.
 */
#ifndef BV_POTENTIAL_H
#define BV_POTENTIAL_H

#include "planner/potential/marching.h"

typedef struct bv_potential {
    bv_nodes nodes;
    size_t seeded; /* blocks that have been searched for the goal's edge */
    bv_bucket_queue marching;
    bv_bucket_queue queue; /* every node under its key has its final value */
    bool meets_goal;       /* some open cell is at the goal's edge */
} bv_potential;

static inline bool bv_potential_is_whole(const bv_potential *potential) {
    return potential->queue.key == BV_FULL_POTENTIAL;
}

/* The corridor must have been cut. After a failure the potential may still be destroyed. */
bv_status bv_potential_init(bv_potential *potential, const bv_corridor *corridor,
                            bv_ledger *ledger);
void bv_potential_destroy(bv_potential *potential);

/* Works for a fraction of a millisecond, and adds the nanoseconds, roughly, to *work. */
bv_status bv_potential_advance(bv_potential *potential, size_t *work);

/* The cost, or length, under which its values are final. */
double bv_potential_level(const bv_potential *potential);

/* What it proves so far of a start that is not in the goal. */
double bv_potential_at(const bv_potential *potential, bv_vec site);

#endif
