/* Certifying anyone's plan, and turning it into one that a duty-cycled needle can follow. */
#ifndef BEVEL_CHECK_H
#define BEVEL_CHECK_H

#include <bevel/query.h>
#include <bevel/world.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The rules of a valid plan, in the order in which they are checked. */
typedef enum bevel_violation {
    BEVEL_VIOLATION_NONE = 0,
    BEVEL_VIOLATION_ARC = 1, /* a number is not finite, a length is negative, or a roll over 1e6 */
    BEVEL_VIOLATION_CURVATURE = 2,
    BEVEL_VIOLATION_LENGTH = 3,
    BEVEL_VIOLATION_TURN = 4,
    BEVEL_VIOLATION_COLLISION = 5,
    BEVEL_VIOLATION_GOAL = 6,
    BEVEL_VIOLATION_GOAL_DIRECTION = 7,
    BEVEL_VIOLATION_FILTER = 8,
    /* The limits on the controls, which are checked after the length. */
    BEVEL_VIOLATION_ARC_COUNT = 9,
    BEVEL_VIOLATION_ARC_LENGTH = 10,
    BEVEL_VIOLATION_TOTAL_ROLL = 11,
    BEVEL_VIOLATION_START = 12 /* no start surface offers its start; checked before all others */
} bevel_violation;

/* An output: set `size`. Depths count from the plan's start. */
typedef struct bevel_verdict {
    size_t size;
    int valid;
    int sampled; /* an obstacle was checked at samples only, so validity holds only there */

    bevel_violation violation; /* the first rule that the plan breaks */
    size_t violation_arc;
    double violation_depth;
    char reason[256]; /* the same as a sentence; "" for a valid plan */

    size_t goal_index; /* the first goal that it reaches, or else the one that it comes nearest */
    double length;

    /* These are measured for an invalid plan too, unless an arc is malformed or the plan is over
     * twice as long or as curved as the needle allows. Then they are NaN. */
    double cost;      /* to within 0.2% */
    double clearance; /* the least; see bevel_probe_clearance. INFINITY if 256 or more */
    double clearance_depth;
    double clearance_point[3]; /* on the centre line */
    const char *obstacle;      /* the nearest, or NULL; lasts as long as the world */
} bevel_verdict;

/* Checks every point of the curve that `arcs` trace from query->start, from the voxels, shapes and
 * callbacks themselves, rounding outward. A valid plan breaks no rule by more than 1e-9 (mm, rad,
 * or of the greatest curvature). An invalid plan is a verdict, not an error.
 *
 * Any of the query's goals will do. Its `more_starts` are not tried: to check a plan from one of
 * them, put that pose (a bevel_result's `start`) in query->start. Do the same if any start is a
 * surface: the pose must then be one that the query offers. */
BEVEL_API bevel_error bevel_check(const bevel_world *world, const bevel_query *query,
                                  const bevel_arc *arcs, size_t count, bevel_verdict *verdict,
                                  bevel_message *why);

/* How near a plan comes to one obstacle. An output: set `size`. */
typedef struct bevel_clearance {
    size_t size;
    const char *obstacle; /* its name; lasts as long as the world */
    double margin;        /* its own, which `clearance` is net of */
    double clearance;     /* as in bevel_verdict; INFINITY for a yes/no obstacle */
    double depth;
    double point[3];
} bevel_clearance;

/* The least clearance from obstacle `index`, which is below bevel_world_obstacle_count. The plan
 * need not be valid. */
BEVEL_API bevel_error bevel_check_obstacle(const bevel_world *world, const bevel_query *query,
                                           const bevel_arc *arcs, size_t count, size_t index,
                                           bevel_clearance *clearance, bevel_message *why);

/* Duty cycling: writes a plan of only straight and full-curvature arcs into `cycled`, which has
 * room for `capacity`, and sets *cycled_count. It ends on the same pose as `arcs`, is no longer,
 * and has passed bevel_check, but for the limits on the controls, which are the plan's. No point of
 * either curve is farther from the other than *deviation (which may be NULL), and that is at most
 * `max_deviation`. Cycles are shorter where an obstacle is near.
 *
 * Fails with BEVEL_ERROR_ARGUMENT if `arcs` is not a valid plan, and with BEVEL_ERROR_LIMIT if no
 * valid one fits in `capacity` arcs. 1000 are plenty for 100 mm at a deviation of 0.001. */
BEVEL_API bevel_error bevel_duty_cycle(const bevel_world *world, const bevel_query *query,
                                       const bevel_arc *arcs, size_t count, double max_deviation,
                                       bevel_arc *cycled, size_t capacity, size_t *cycled_count,
                                       double *deviation, bevel_message *why);

/* The same with no arc shorter than `min_step`. Where exact cycles would be, it optimises longer
 * ones back onto the plan: they are certified too, but end only near the plan's last pose, and may
 * be longer. That takes a plan of up to 256 arcs, and about `min_step` of deviation at worst. */
BEVEL_API bevel_error bevel_duty_cycle_min_step(const bevel_world *world, const bevel_query *query,
                                                const bevel_arc *arcs, size_t count,
                                                double max_deviation, double min_step,
                                                bevel_arc *cycled, size_t capacity,
                                                size_t *cycled_count, double *deviation,
                                                bevel_message *why);

/* A static name, such as "collision"; NULL for an unknown value. */
BEVEL_API const char *bevel_violation_name(bevel_violation violation);

#ifdef __cplusplus
}
#endif
#endif
