/* Whether a closed node makes another a duplicate. Plain C, for Frama-C. */
#ifndef BV_SEARCH_DOMINANCE_H
#define BV_SEARCH_DOMINANCE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct bv_dominance {
    double d_sim;
    bool respects_cost; /* RCS does not */
} bv_dominance;

/* What a node has used up: cost, and length in the finest steps. */
typedef struct bv_spent {
    double cost;
    uint32_t steps;
} bv_spent;

/* A cheaper witness must be no longer either, or it could prune the only node that has needle
 * enough left to reach the goal. */
/*@ assigns \nothing;
    ensures P1: \result != 0 ==> rho < rule.d_sim && witness.steps <= node.steps &&
                                 (rule.respects_cost ==> witness.cost <= node.cost);
    ensures P2: \result == 0 && rho < rule.d_sim ==>
      node.steps < witness.steps || (rule.respects_cost && node.cost < witness.cost); */
static inline bool bv_dominates(bv_dominance rule, double rho, bv_spent witness, bv_spent node) {
    return rho < rule.d_sim && witness.steps <= node.steps &&
           (!rule.respects_cost || witness.cost <= node.cost);
}

#endif
