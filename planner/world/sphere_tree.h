/* A list of balls, with a bounding-volume hierarchy over them. */
#ifndef BV_SPHERE_TREE_H
#define BV_SPHERE_TREE_H

#include "planner/world/bvh.h"

/* All zeros is an empty one. */
typedef struct bv_sphere_tree {
    bv_sphere *balls;
    size_t count, capacity;
    bv_bvh tree;
} bv_sphere_tree;

bv_status bv_sphere_tree_add(bv_sphere_tree *set, bv_sphere ball);

/* Makes the hierarchy anew, for the balls that there are now. */
bv_status bv_sphere_tree_index(bv_sphere_tree *set);
void bv_sphere_tree_destroy(bv_sphere_tree *set);

/* Of the balls wider than `least_radius`, that from whose surface `point` has the least signed
 * distance; NULL if there is none. */
const bv_sphere *bv_sphere_tree_nearest(const bv_sphere_tree *set, bv_vec point,
                                        double least_radius);

#endif
