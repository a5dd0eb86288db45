/* What a map of reach holds, for the files that do its steps. */
#ifndef BV_REACH_STATE_H
#define BV_REACH_STATE_H

#include "planner/reach/free_space.h"
#include "planner/reach/shells.h"
#include "planner/reach/wavefront.h"

/* A voxel that was undecided when this stage began. */
typedef struct bv_open_voxel {
    uint32_t voxel;
    uint32_t tried;      /* the tree's size when it last sought a connection */
    bool may_be_reached; /* this pass of shells has found that a plan may end there */
} bv_open_voxel;

/* Where the solving of single voxels has got to. */
typedef struct bv_solving {
    size_t left, place; /* in the open list */
    uint64_t quota;
} bv_solving;

typedef struct bv_reach {
    bv_world world; /* the caller's, with length for its cost */
    bv_ledger ledger;
    bv_run run; /* the budgets, the observer, the fast checks and the fault */

    bv_labels labels;
    bv_branches tree;
    uint32_t *ends; /* for each reachable voxel: the node where its plan ends */
    bv_open_voxel *open;
    size_t open_count;

    size_t stage;
    bv_wavefront front;
    bv_free_space space;
    bv_shells shells;
    size_t asked; /* how far the inner shell has come through the open list */
    bv_solving solving;
    size_t connected; /* how far the connections have come through the open list */
    int draws;
    size_t grown_from; /* the tree's size when they began at its head */
} bv_reach;

/* Labels a voxel whose plan, `arcs` after `node`, the certifier has passed. */
static inline bv_status bv_reach_keep(bv_reach *reach, size_t voxel, uint32_t node,
                                      const bv_arc *arcs, size_t count) {
    const bv_status status = bv_branches_extend(&reach->tree, &node, arcs, count);
    if (status == BV_OK) {
        reach->ends[voxel] = node;
        bv_labels_set(&reach->labels, voxel, BV_REACHABLE);
    }
    return status;
}

#endif
