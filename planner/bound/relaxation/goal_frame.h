/* The query as seen along an axis that leads from the start to the goal, and what curvature alone
 * says about it. The start is at the origin and the axis is +z. docs/lower-bound.md proves the
 * lemmas. */
#ifndef BV_BOUND_GOAL_FRAME_H
#define BV_BOUND_GOAL_FRAME_H

#include "planner/bound/relaxation/slopes.h"
#include "planner/task/task.h"

/* Every limit is a hair looser than the query's, which covers rounding in double precision. */
typedef struct bv_goal_frame {
    bv_vec origin, axes[3];
    bv_vec heading, entry_direction;
    bv_vec goal;      /* the centre of its outer ball */
    double tolerance; /* that ball's radius */
    bool directed;    /* whether a plan must end within `arrival_cone` of `arrival` */
    bv_vec arrival;
    double arrival_cone;
    double radius, least_cosine;
    double length;        /* no valid plan is longer */
    double steepest;      /* the lattice follows a plan until its slope reaches this */
    bool may_escape;      /* whether a valid plan's slope can */
    double escape_length; /* no plan that does, or that passes the goal, is shorter */
    double base_cost;     /* no density is lower */
} bv_goal_frame;

/* For the plans that are no longer than `longest`, which does not change the axes. False if the
 * lattice cannot serve: no axis keeps both the start's direction and the goal well ahead. */
bool bv_goal_frame_init(bv_goal_frame *frame, const bv_task *task, double longest);

static inline bv_vec bv_turn_to_goal_frame(const bv_goal_frame *frame, bv_vec v) {
    return (bv_vec){bv_dot(v, frame->axes[0]), bv_dot(v, frame->axes[1]),
                    bv_dot(v, frame->axes[2])};
}

bv_vec bv_to_goal_frame(const bv_goal_frame *frame, bv_vec point);
bv_vec bv_from_goal_frame(const bv_goal_frame *frame, bv_vec point);

/* The depth at which the goal ends. */
static inline double bv_goal_end(const bv_goal_frame *frame) {
    return frame->goal.z + frame->tolerance;
}

static inline bool bv_may_end_by(const bv_goal_frame *frame, double z) {
    return z >= frame->goal.z - frame->tolerance;
}

/* The last plane lies past the goal. */
static inline int bv_count_segments(const bv_goal_frame *frame, double spacing) {
    return (int)(bv_goal_end(frame) / spacing) + 1;
}

/* Whether lemmas 2 and 3 hold for a curve this long. */
static inline bool bv_is_short(const bv_goal_frame *frame, double length) {
    return length <= BV_PI * frame->radius;
}

/* The greatest length of a plan up to depth z, if it is not cut before. */
static inline double bv_most_length_to(const bv_goal_frame *frame, double z) {
    return bv_min(frame->length, z * sqrt(1 + frame->steepest * frame->steepest));
}

/* Likewise from there to its end. */
static inline double bv_most_length_from(const bv_goal_frame *frame, double z) {
    const double ahead = bv_most_length_to(frame, bv_goal_end(frame) - z);
    return frame->may_escape ? frame->length - z : bv_min(frame->length - z, ahead);
}

/* No curve is shorter that leaves within `swing` of `direction` and ends within `blur` of `offset`
 * from where it began. */
double bv_least_length(double radius, bv_vec direction, double swing, bv_vec offset, double blur);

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

/* Whether a chord with one of these slopes can neighbour one whose slope is `changes` more. By
 * lemma 3 the circle through the two chords' ends is no tighter than the needle can turn. It is
 * inline so that a search along one row of changes does the work for y only once. */
__attribute__((always_inline)) static inline bool bv_chord_may_join(const bv_goal_frame *frame,
                                                                    const bv_slopes *slopes,
                                                                    const bv_slopes *changes,
                                                                    double spacing) {
    const bv_slopes other = bv_slopes_added(slopes, 1, changes),
                    both = bv_slopes_added(slopes, 2, changes);
    const double top = bv_square(frame->steepest);
    return bv_least_square(changes) + bv_square(bv_least_cross(slopes, changes)) <=
           bv_square(spacing / (2 * frame->radius)) * (1 + bv_min(bv_most_square(slopes), top)) *
               (1 + bv_min(bv_most_square(&other), top)) * (4 + bv_most_square(&both));
}

/* No neighbouring chord's slope differs by more than this. */
double bv_most_slope_change(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing);

/* The least length left to a plan that begins a chord in `ball`, and then escapes. */
double bv_least_escape_left(const bv_goal_frame *frame, bv_sphere ball);

/* The least length left to a valid plan that begins such a chord in `ball`, or INFINITY if there is
 * no such plan. */
double bv_least_length_left(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing,
                            bv_sphere ball);

#endif
