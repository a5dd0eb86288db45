/* Lazy successors spelt out, each with what it inherits from the siblings that share its arc. */
#ifndef BV_SEARCH_SUCCESSORS_H
#define BV_SEARCH_SUCCESSORS_H

#include "planner/search/motion.h"
#include "planner/search/node.h"

enum { BV_MAX_SUCCESSORS = BV_COARSEST_COUNT };

typedef struct bv_successor {
    bv_primitive primitive;
    bv_prefix prefix;
} bv_successor;

static inline bv_prefix bv_unknown_prefix(double parent_cost) {
    return (bv_prefix){(float)parent_cost, 0, 0, UINT16_MAX};
}

static inline bool bv_shorter_may_serve(const bv_successors *group) {
    return group->prefix.base + 1 < group->prefix.ceiling;
}

static inline bool bv_has_successors(const bv_refinement *lattice, const bv_successors *group) {
    return (bv_refines(lattice, group->primitive, BV_SHORTER) && bv_shorter_may_serve(group)) ||
           bv_refines(lattice, group->primitive, BV_MORE_ROLL);
}

/* Refinements that a failed sibling rules out, with all their own refinements, are left out. */
static inline int bv_list_successors(const bv_refinement *lattice, const bv_motions *motions,
                                     const bv_successors *group, double parent_cost,
                                     bv_successor successors[BV_MAX_SUCCESSORS]) {
    const bv_primitive coarse = group->primitive;
    if (coarse.length == 0) {
        for (int i = 0; i < BV_COARSEST_COUNT; i++)
            successors[i] = (bv_successor){bv_coarsest(i), bv_unknown_prefix(parent_cost)};
        return BV_COARSEST_COUNT;
    }
    int count = 0;
    if (bv_refines(lattice, coarse, BV_SHORTER) && bv_shorter_may_serve(group))
        successors[count++] = (bv_successor){bv_refined(coarse, BV_SHORTER), group->prefix};
    const uint32_t steps = bv_motion_steps(motions, coarse);
    if (bv_refines(lattice, coarse, BV_LONGER) && steps + 1 < group->prefix.ceiling) {
        const bv_prefix past = {group->cost, (uint16_t)steps, group->prefix.free,
                                group->prefix.ceiling};
        successors[count++] = (bv_successor){bv_refined(coarse, BV_LONGER), past};
    }
    for (int way = BV_MORE_ROLL; way <= BV_LESS_ROLL; way++)
        if (bv_refines(lattice, coarse, way))
            successors[count++] =
                (bv_successor){bv_refined(coarse, way), bv_unknown_prefix(parent_cost)};
    return count;
}

#endif
