/* Balls that cover a goal's edge closely, for bounds. A mask's depth leaves thin parts that only
 * just miss it, which the goal's own cover holds, so this takes some milliseconds to tell them. */
#ifndef BV_GOAL_EDGE_H
#define BV_GOAL_EDGE_H

#include "planner/base/memory.h"
#include "planner/task/goal_set.h"

/* All zeros is one that has not begun. */
typedef struct bv_goal_edge {
    const bv_sphere_tree *cover; /* NULL until it is done */
    bv_sphere_tree own;
    struct bv_voxel_offset *offsets; /* to the voxels that can matter to one, nearest first */
    size_t offset_count, next_row;
} bv_goal_edge;

/* Works for a fraction of a millisecond, and adds the nanoseconds, roughly, to *work. */
bv_status bv_goal_edge_advance(bv_goal_edge *edge, const bv_goal *goal, bv_ledger *ledger,
                               size_t *work);
void bv_goal_edge_destroy(bv_goal_edge *edge);

/* Once it is done: as bv_goal_distance, but closer. */
double bv_goal_edge_distance(const bv_goal_edge *edge, const bv_goal *goal, bv_vec point);

#endif
