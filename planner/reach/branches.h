/* A tree of arcs from the start, whose branches the plans of many voxels share. */
#ifndef BV_REACH_BRANCHES_H
#define BV_REACH_BRANCHES_H

#include "planner/reach/labels.h"

enum { BV_LONGEST_BRANCH = 512 }; /* in arcs */

/* Node 0 is the start. It is in no voxel's list, so 0 ends a list. */
typedef struct bv_branch {
    bv_frame end;
    bv_arc arc;
    double depth, total_roll;
    uint32_t parent, arc_count;
    uint32_t older; /* the next node of its voxel's list */
} bv_branch;

typedef struct bv_branches {
    const bv_labels *labels;
    bv_ledger *ledger;
    bv_branch *nodes;
    size_t count, capacity;
    uint32_t *newest; /* for each voxel: the head of the list of the nodes that end in it */
} bv_branches;

/* After a failure it may still be given to bv_branches_destroy. */
bv_status bv_branches_init(bv_branches *tree, const bv_frame *start, const bv_labels *labels,
                           bv_ledger *ledger);
void bv_branches_destroy(bv_branches *tree);

/* Adds arcs after *node, which becomes their end. The branch must stay within BV_LONGEST_BRANCH. */
bv_status bv_branches_extend(bv_branches *tree, uint32_t *node, const bv_arc *arcs, size_t count);

/* Writes the arcs from the start to a node, and returns how many. */
size_t bv_branches_plan(const bv_branches *tree, uint32_t node, bv_arc *arcs);

#endif
