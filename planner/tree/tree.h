/* An expansive space tree (EST): random arcs that keep a task's rules, added mostly at its far end.
 */
#ifndef BV_TREE_H
#define BV_TREE_H

#include "planner/run/run.h"

enum { BV_TREE_NODES = 6000, BV_TREE_LAYERS = 256, BV_TREE_SLOTS = 32 };

typedef struct bv_tree_node {
    bv_frame frame; /* after the arc */
    bv_arc arc;     /* from its parent */
    double depth;
    int32_t parent; /* -1 for a root */
} bv_tree_node;

/* Nodes are filed by depth into layers, and within a layer by a hash of where they are and point. A
 * new node takes over its slot, so a crowded place is drawn no more often than a lonely one. */
typedef struct bv_tree {
    bv_task task; /* whose rules it keeps, and whose goal it keeps within reach */
    uint64_t *random;
    double step, thickness; /* of a usual arc, and of a layer */
    int count, deepest;
    int32_t slots[BV_TREE_LAYERS][BV_TREE_SLOTS];
    bv_tree_node nodes[BV_TREE_NODES];
} bv_tree;

/* Leaves it without a root. `task` is copied, and `random` is borrowed. */
void bv_tree_clear(bv_tree *tree, const bv_task *task, double step, uint64_t *random);

static inline bool bv_tree_is_full(const bv_tree *tree) {
    return tree->count == BV_TREE_NODES;
}

/* These two need a tree that is not full. The first returns the new node's index. The second tries
 * one random arc, and returns -1 if that breaks a rule or leaves the goal out of reach. */
int32_t bv_tree_add_root(bv_tree *tree, const bv_frame *frame);
int32_t bv_tree_extend(bv_tree *tree, bv_run *run, int32_t parent);

/* A node to grow from, or -1 for a new root. Its distance from the deepest layer is spread evenly
 * in the logarithm, which backs out of a dead end of any depth. */
int32_t bv_tree_draw_to_grow(bv_tree *tree);

/* A node from any layer alike, or -1. */
int32_t bv_tree_draw_any(bv_tree *tree);

#endif
