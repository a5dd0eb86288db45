/* A goal given as a mask: the points that lie in a set voxel, at least `depth` from the centre of
 * every unset one. Immutable, so queries and threads share it. */
#ifndef BV_GOAL_MASK_H
#define BV_GOAL_MASK_H

#include "planner/world/mask.h"
#include "planner/world/sphere_tree.h"

typedef struct bv_goal_mask {
    bv_mask unset; /* the mask's complement, on a window of its grid */
    double depth;
    bv_sphere outer;      /* holds the whole goal */
    bv_sphere_tree cover; /* their union holds the whole goal */
    bv_sphere_tree inner; /* each lies within the goal; the widest is first */
    /* The centres of the set voxels that touch an unset one, and the reverse. */
    bv_sphere_tree set_boundary, unset_boundary;
} bv_goal_mask;

/* Copies what it needs of `mask`, in a few milliseconds for a tumour. BV_BAD_ARGUMENT if the mask
 * is empty or nowhere that deep. */
bv_status bv_goal_mask_create(const bv_mask *mask, double depth, bv_goal_mask **goal, char *why);

/* Accepts NULL. */
void bv_goal_mask_destroy(bv_goal_mask *goal);

/* As bv_goal_distance, for a goal that is `deeper` mm deeper than its depth. */
double bv_goal_mask_distance(const bv_goal_mask *goal, double deeper, bv_vec point,
                             bv_vec *gradient);

/* The same from the boundary voxels alone, which is slower far from the goal. */
double bv_goal_mask_voxel_distance(const bv_goal_mask *goal, double deeper, bv_vec point,
                                   bv_vec *gradient);

#endif
