/* A potential on a corridor's nodes that is 0 at the goal, and whose trilinear interpolant is
 * nowhere steeper than the density. So its value at a site is at most the cost of any plan from
 * there. Dijkstra's algorithm finds the highest that the cells' weights allow, from the goal out.
 */
#ifndef BV_POTENTIAL_H
#define BV_POTENTIAL_H

#include "planner/search/heap.h"
#include "planner/surface/corridor.h"

typedef struct bv_potential {
    bv_corridor corridor;
    uint32_t *table; /* by block: 1 + its number, or 0 before it is weighed */
    struct bv_node_block **chunks;
    size_t block_count, chunk_capacity;
    size_t seeded; /* blocks that have been searched for the goal's edge */
    bv_heap queue;
    uint32_t level; /* every node under this has its final value */

    bool meets_goal;   /* some open cell is at the goal's edge */
    int last_obstacle; /* one that closed a cell, as near to the goal as any; or -1 */
} bv_potential;

/* The corridor must have been cut. After a failure the potential may still be destroyed. */
bv_status bv_potential_init(bv_potential *potential, const bv_corridor *corridor,
                            bv_ledger *ledger);
void bv_potential_destroy(bv_potential *potential);

/* Works for a fraction of a millisecond, and adds the nanoseconds, roughly, to *work. */
bv_status bv_potential_advance(bv_potential *potential, bv_ledger *ledger, size_t *work);

/* The cost, or length, that `level` stands for. */
double bv_potential_level(const bv_potential *potential);

/* What it proves so far of a live site that is not in the goal. */
double bv_potential_at(const bv_potential *potential, bv_vec site);

#endif
