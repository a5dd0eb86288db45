/* The path that is still to be steered, as legs of about equal length, each with the obstacles that
 * were found beside it. */
#ifndef BV_TRAJECTORY_H
#define BV_TRAJECTORY_H

#include "planner/steering/ddp.h"
#include "planner/task/contacts.h"

/* The tip, without its roll. */
typedef struct bv_ray {
    bv_vec position, tangent;
} bv_ray;

/* An obstacle as a half-space: the clearance at `point`, and its gradient. */
typedef struct bv_nearby_obstacle {
    bv_vec point, away;
    double clearance;
} bv_nearby_obstacle;

typedef struct bv_leg {
    bv_ray from;
    bv_vec bend; /* the true curvature that is expected, toward the centre of the turn */
    double length;
    bv_vec searched;    /* the leg's middle when `obstacles` were found */
    int obstacle_count; /* -1 until they have been */
    bv_nearby_obstacle obstacles[BV_MAX_SPAN_CONTACTS];
} bv_leg;

/* The legs from `first` to `last`, which is one past them and holds only the end's ray. */
typedef struct bv_trajectory {
    int first, last;
    double spacing; /* of the legs, in mm */
    bv_leg legs[BV_MAX_STAGES + 1];
} bv_trajectory;

/* The ray and the bend `depth` along a leg, which turns by under a radian. `depth` may be negative.
 */
bv_ray bv_leg_ray(const bv_leg *leg, double depth);
bv_vec bv_leg_bend(const bv_leg *leg, double depth);
bv_curve bv_leg_curve(const bv_leg *leg);

/* Nearly the same curve as a plan. */
void bv_trajectory_from_plan(bv_trajectory *trajectory, const bv_frame *start, const bv_arc *arcs,
                             size_t count, double spacing);

/* `arcs` has room for BV_MAX_STAGES. `start` must lie along the first ray. Returns their number. */
size_t bv_trajectory_to_plan(const bv_trajectory *trajectory, const bv_frame *start,
                             double curvature, bv_arc *arcs);

void bv_trajectory_copy(bv_trajectory *to, const bv_trajectory *from);
double bv_trajectory_length(const bv_trajectory *trajectory);

/* Begins it abreast of `position`. A leg with less than `least` left is joined to the next. */
void bv_trajectory_begin_at(bv_trajectory *trajectory, bv_vec position, double least);

/* Lengthens or shortens it at its end. At least one leg stays, perhaps of no length. */
void bv_trajectory_extend(bv_trajectory *trajectory, double extension);

#endif
