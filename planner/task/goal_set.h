/* Where a plan may end. Engines know a goal's shape only through these questions. */
#ifndef BV_GOAL_SET_H
#define BV_GOAL_SET_H

#include "planner/world/goal_mask.h"

typedef struct bv_goal {
    /* The ball, or one that holds the mask. Only task/ and verify/ read these, or `mask`. */
    bv_vec position;
    double tolerance;

    /* The cone that the tip must point within, if `directed`. */
    bool directed;
    bv_vec direction; /* unit */
    double direction_tolerance;

    const bv_goal_mask *mask; /* borrowed; NULL for a ball */
    double deeper;            /* added to the mask's depth */
} bv_goal;

/* It has no direction yet. */
bv_goal bv_goal_from_mask(const bv_goal_mask *mask);

/* A ball that holds the whole goal: for proofs. */
bv_sphere bv_goal_outer_ball(const bv_goal *goal);

/* A ball within the goal that comes about as near to `point` as the goal does: for connections and
 * for the optimiser. */
bv_sphere bv_goal_inner_ball(const bv_goal *goal, bv_vec point);

/* The inner ball for a needle to aim at, from `position` along the unit `tangent`. */
bv_sphere bv_goal_ball_ahead(const bv_goal *goal, bv_vec position, bv_vec tangent);

/* Signed, and never too great in magnitude: no point of the goal is nearer than a positive value,
 * and every point within the magnitude of a negative one is in the goal. On a sheared grid,
 * that magnitude may be too great by bv_goal_voxel_radius. `gradient` may be NULL. */
double bv_goal_distance(const bv_goal *goal, bv_vec point, bv_vec *gradient);

/* The same, but exact at the goal's edge, where the other may be off by millimetres. It takes a few
 * microseconds for a mask. */
double bv_goal_close_distance(const bv_goal *goal, bv_vec point, bv_vec *gradient);

/* From a voxel's centre to its corner, for a mask, and 0 for a goal whose edge is smooth. */
static inline double bv_goal_voxel_radius(const bv_goal *goal) {
    return goal->mask ? goal->mask->unset.grid.voxel_radius : 0;
}

/* The goal cut down to a ball that lies within it. */
bv_goal bv_goal_part(const bv_goal *goal, bv_sphere ball);

/* Whether `point` is in the goal with `spare` mm to spare, or a share of a goal that is tiny. */
bool bv_goal_contains(const bv_goal *goal, bv_vec point, double spare);

/* Whether it is its outer ball and nothing else, with no direction. */
bool bv_goal_is_ball(const bv_goal *goal);

/* Draws the goal's edge in by `distance` mm. Returns false, and changes nothing, if that may leave
 * nothing of it. */
bool bv_goal_shrink(bv_goal *goal, double distance);

/* By how many radians `tangent` is outside the cone; 0 or less within it, or without one. */
static inline double bv_goal_excess_angle(const bv_goal *goal, bv_vec tangent) {
    return goal->directed ? bv_angle_between(tangent, goal->direction) - goal->direction_tolerance
                          : 0;
}

#endif
