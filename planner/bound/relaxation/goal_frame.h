/* The query as seen along the line from start to goal, and what curvature alone says about it.
 * Its coordinates put the start at the origin and the goal on +z. docs/lower-bound.md proves
 * the lemmas. */
#ifndef BV_BOUND_GOAL_FRAME_H
#define BV_BOUND_GOAL_FRAME_H

#include "planner/task/task.h"

/* Every limit is a hair looser than the query's, which covers rounding in double precision. */
typedef struct bv_goal_frame {
    bv_vec origin, axes[3];
    bv_vec heading, entry_direction;
    double distance, tolerance, radius, least_cosine;
    double length;    /* no valid plan is longer */
    double steepest;  /* the lattice follows a plan until its slope reaches this */
    bool may_escape;  /* whether a valid plan's slope can */
    double base_cost; /* no density is lower */
} bv_goal_frame;

/* False if the lattice cannot serve: the start is in the goal, or points nearly across it. */
bool bv_goal_frame_init(bv_goal_frame *frame, const bv_task *task);

bv_vec bv_to_goal_frame(const bv_goal_frame *frame, bv_vec point);
bv_vec bv_from_goal_frame(const bv_goal_frame *frame, bv_vec point);

/* No curve is shorter that leaves within `swing` of `direction` and ends within `blur` of `offset`
 * from where it began. */
double bv_least_length(double radius, bv_vec direction, double swing, bv_vec offset, double blur);

/* A box of slopes, in millimetres sideways for each millimetre of z. */
typedef struct bv_slopes {
    double low[2], high[2];
} bv_slopes;

/* What holds for any piece of curve between two planes whose chord has such a slope. */
typedef struct bv_chord {
    bool possible;  /* within the turn limit and `steepest` */
    bool steep;     /* its slope may reach `steepest` */
    double swing;   /* the greatest angle between a tangent and the chord */
    double length;  /* the chord's least, for each millimetre of z */
    double stretch; /* the curve's least, at any point, likewise */
    double bend;    /* the greatest second derivative of its position sideways, by z */
} bv_chord;

bv_chord bv_chord_limits(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing);

/* Whether a chord with one of these slopes can be the first. */
bool bv_chord_may_begin(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing);

/* Whether a chord with one of these slopes can neighbour one whose slope is `changes` more. */
bool bv_chord_may_join(const bv_goal_frame *frame, const bv_slopes *slopes,
                       const bv_slopes *changes, double spacing);

/* No neighbouring chord's slope differs by more than this. */
double bv_most_slope_change(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing);

/* The least length left to a valid plan that begins such a chord within `blur` of `point`, or
 * INFINITY if there is no such plan. */
double bv_least_length_left(const bv_goal_frame *frame, const bv_slopes *slopes,
                            const bv_chord *chord, bv_vec point, double blur);

#endif
