/* The one obstacle interface: masks, shapes and callbacks behind the same questions. Every
 * clearance is net of the needle's radius, the query's margin and the obstacle's own. */
#ifndef BV_COLLISION_H
#define BV_COLLISION_H

#include "planner/task/task.h"

/* Whether every point of the curve keeps the collision rule, with BV_SAFETY to spare. */
bool bv_curve_is_free(const bv_task *task, const bv_curve *curve);

/* The same for the curve's `parts` equal parts, up to the first that is blocked: returns how many
 * come before it. Siblings that share a prefix need only this one check. */
int bv_curve_free_parts(const bv_task *task, const bv_curve *curve, int parts);

/* Whether the yes/no obstacles alone allow the curve. */
bool bv_curve_passes_samples(const bv_task *task, const bv_curve *curve);

/* Along a curve, the squared distance to a point at most d away has a second derivative of at most
 * 2 (1 + curvature d). So within a piece of this `length` that comes as near as `keep`, it dips no
 * more than this below the lesser of its ends, whatever the obstacle's shape. */
static inline double bv_square_dip(double keep, double curvature, double length) {
    return length * length * (1 + curvature * (keep + length)) / 4;
}

/* Whether the curve stays within the turn limit. */
bool bv_curve_keeps_turn(const bv_task *task, const bv_curve *curve);

/* Quick lower bounds on the clearance of `count` points: typically within 0.05 mm, but lower on
 * a sheared grid and midway between obstacles, capped by the world's reach, and blind to the entry
 * clearing. A yes/no obstacle is left out. INFINITY if there is no obstacle. A
 * bound need not be higher than `reach`. */
void bv_clearance_bounds_within(const bv_task *task, const bv_points *points, int count,
                                double reach, float *bounds);

static inline void bv_clearance_bounds(const bv_task *task, const bv_points *points, int count,
                                       float *bounds) {
    bv_clearance_bounds_within(task, points, count, INFINITY, bounds);
}

/* Whether those bounds may be far below 0 at a free point within `range` of `point`: near the
 * entry, whose cleared voxels they still count, or everywhere if the needle is wider than their
 * cap. */
bool bv_bounds_may_miss_free_space(const bv_task *task, bv_vec point, double range);

/* Those bounds with a reach of 0, but exact where they are under 0 by less than `doubt` and, if
 * `blind`, where they may miss free space. */
void bv_quick_clearances(const bv_task *task, const bv_points *points, int count, bool blind,
                         float doubt, float *clearances);

/* About how far, in mm, those bounds may be under the clearance in a narrow passage. */
double bv_bounds_looseness(const bv_task *task);

/* The most negative that a clearance is sure to get inside an obstacle: masks and callbacks tell no
 * depth. INFINITY among shapes alone. */
double bv_deepest_penetration(const bv_task *task);

/* Whether this `bound` at `point` may be more than a few percent under the clearance. */
bool bv_bound_may_be_loose(const bv_task *task, bv_vec point, double bound);

static inline bool bv_has_solids(const bv_task *task) {
    return task->world->solid_end > task->world->mask_count || task->query.overlay.count > 0;
}

typedef struct bv_contact {
    double clearance; /* how far a point is from breaking the rule; negative if it does */
    bv_vec away;      /* its unit gradient; zero if unknown */
    int obstacle;     /* -1 if nothing is within reach */
} bv_contact;

/* The exact clearance, or `reach` (which may be negative) if that is less. It honours the entry
 * clearing, and trusts a callback's distance as exact. A yes/no obstacle is left out. */
bv_contact bv_nearest_contact(const bv_task *task, bv_vec point, double reach);

/* The same among the shapes and callbacks alone. */
bv_contact bv_nearest_solid(const bv_task *task, bv_vec point, double reach);

/* An obstacle that provably forbids every point within `radius` of `centre`, or -1. It looks for
 * one voxel, shape or exact callback that does so alone: split a ball that it leaves open. */
int bv_forbidding_obstacle(const bv_task *task, bv_vec centre, double radius);

#endif
