/* What tells RCS*, RCS* without pruning, RCS and their ablations apart. */
#ifndef BV_SEARCH_POLICY_H
#define BV_SEARCH_POLICY_H

#include "planner/search/dominance.h"
#include "planner/search/primitive.h"
#include "planner/search/resolution.h"

typedef struct bv_search_policy {
    bv_refinement lattice;
    bv_dominance dominance;                /* d_sim is 0 if duplicates are kept */
    uint32_t look_ahead, first_look_ahead; /* the second holds until there is a plan */
    uint32_t max_steps;
    bv_primitive probe;      /* a region is grown from a node when this child of it is examined */
    double heuristic_weight; /* the least density, or 0 */
    double cut_weight;       /* a node is cut once this times its f reaches the best cost */
    bool proved_rules_only;  /* the heuristic and the cuts are those of TheoremOne.v */
    bool orders_by_f, cuts_by_bound, cuts_unreachable, cuts_inevitable, cuts_equivalent, connects;
    bool keeps_guarantee;
} bv_search_policy;

bv_search_policy bv_policy_of(const bv_world *world, const bv_query *query,
                              const bv_settings *settings, const bv_resolution *resolution);

#endif
