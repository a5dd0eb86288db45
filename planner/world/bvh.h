/* A bounding-volume hierarchy of axis-aligned boxes, for finding the items near a point. */
#ifndef BV_BVH_H
#define BV_BVH_H

#include "planner/base/status.h"
#include "planner/kinematics/vec.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bv_aabb {
    bv_vec low, high;
} bv_aabb;

static inline bv_aabb bv_aabb_around(bv_vec centre, bv_vec half_extents) {
    return (bv_aabb){bv_sub(centre, half_extents), bv_add(centre, half_extents)};
}

static inline bv_aabb bv_aabb_grown(bv_aabb box, double by) {
    return (bv_aabb){bv_sub(box.low, (bv_vec){by, by, by}), bv_add(box.high, (bv_vec){by, by, by})};
}

static inline double bv_aabb_squared_distance(const bv_aabb *box, bv_vec p) {
    const bv_vec gap = {bv_max(bv_max(box->low.x - p.x, p.x - box->high.x), 0),
                        bv_max(bv_max(box->low.y - p.y, p.y - box->high.y), 0),
                        bv_max(bv_max(box->low.z - p.z, p.z - box->high.z), 0)};
    return bv_dot(gap, gap);
}

typedef struct bv_bvh_node {
    bv_aabb box;
    uint32_t item;   /* of a leaf */
    uint32_t second; /* the second child, or 0 for a leaf; the first child is the next node */
} bv_bvh_node;

/* All zeros is an empty hierarchy. */
typedef struct bv_bvh {
    bv_bvh_node *nodes;
} bv_bvh;

/* Item i has the finite box that `box_of` gives for it. */
bv_status bv_bvh_build(bv_bvh *tree, size_t count, bv_aabb (*box_of)(const void *context, size_t i),
                       const void *context);
void bv_bvh_destroy(bv_bvh *tree);

/* The halves are equal, so 32 levels hold any number of items. */
enum { BV_BVH_DEPTH = 33 };

/* A depth-first traversal that takes the nearer child first. */
typedef struct bv_bvh_walk {
    const bv_bvh_node *nodes;
    bv_vec point;
    int count;
    struct {
        uint32_t node;
        double squared_distance;
    } stack[BV_BVH_DEPTH];
} bv_bvh_walk;

static inline void bv_bvh_start(bv_bvh_walk *walk, const bv_bvh *tree, bv_vec point) {
    walk->nodes = tree->nodes;
    walk->point = point;
    walk->count = tree->nodes != NULL;
    walk->stack[0].node = 0;
    walk->stack[0].squared_distance =
        tree->nodes ? bv_aabb_squared_distance(&tree->nodes->box, point) : 0;
}

/* The next item whose box holds the point or is within `radius` of it, or -1. The radius may shrink
 * from call to call. */
ptrdiff_t bv_bvh_next(bv_bvh_walk *walk, double radius);

#endif
