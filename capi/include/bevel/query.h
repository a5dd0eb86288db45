/* A query: the needle, where it starts and where it must end. */
#ifndef BEVEL_QUERY_H
#define BEVEL_QUERY_H

#include <bevel/forecast.h>
#include <bevel/mask.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A ball to end in and, unless `direction` is all zeros, a cone to end pointing within. */
typedef struct bevel_goal {
    double position[3];
    double tolerance;
    double direction[3];
    double direction_tolerance;
} bevel_goal;

/* The axis of the cone of directions at a site of a surface. */
typedef enum bevel_heading {
    BEVEL_HEADING_IN = 0,    /* the mask's smoothed normal, into it: entering an organ */
    BEVEL_HEADING_OUT = 1,   /* its opposite: leaving an airway */
    BEVEL_HEADING_AIRWAY = 2 /* along the airway, away from the trachea: a bronchoscope. The mask
                              * comes from bevel_mask_create_airway */
} bevel_heading;

/* A start, as a struct that can grow: one pose, or a surface. */
typedef struct bevel_start_def {
    size_t size;
    bevel_pose pose; /* default: at the origin, along +z */

    /* Unless this is NULL, the start is any site, which is the centre of a set voxel with an unset
     * face neighbour, in any direction within `max_angle` of the axis there. Each such start is its
     * own entry, and a result's `start` is the one chosen. docs/regions.md has the definitions. */
    bevel_mask *surface;
    bevel_heading heading;
    double max_angle; /* default 0 */
    double smoothing; /* of the normal; default 2 */
    double
        scope_diameter; /* with BEVEL_HEADING_AIRWAY: sites are where a scope this wide gets to */

    /* Sites lie in this ball, and in a set voxel of this mask. */
    double within_centre[3];
    double within_radius;    /* default INFINITY */
    bevel_mask *within_mask; /* may be NULL */
} bevel_start_def;

/* A goal, as a struct that can grow: a ball, or a mask. */
typedef struct bevel_goal_def {
    size_t size;
    double position[3];
    double tolerance;    /* default 1 */
    double direction[3]; /* all zeros (the default) if any will do */
    double direction_tolerance;

    /* Unless this is NULL, it stands in for the ball: a plan ends in a set voxel, at least `depth`
     * from the centre of every unset one. */
    bevel_mask *mask;
    double depth;
} bevel_goal_def;

/* A veto on plans that are otherwise valid, asked before one is kept. Sets *accepted, and returns 0
 * unless it failed. It is called only from the thread that runs the search. */
typedef int (*bevel_filter_fn)(void *user, const bevel_pose *start, const bevel_arc *arcs,
                               size_t count, int *accepted);

/* Searches and probes copy the query and its arrays. */
typedef struct bevel_query {
    size_t size;

    double min_radius; /* default 50 */
    double diameter;   /* default 2 */
    double max_length; /* default 100, counted from the entry */
    double max_turn;   /* from the entry's direction; default pi / 2, at most pi */
    double margin;     /* extra clearance; default 0 */

    bevel_pose start; /* default: at the origin, along +z */
    bevel_goal goal;  /* default tolerance 1 */

    /* When replanning: where the needle went in, and how much of it is in. While `entry_direction`
     * is all zeros, the start is the entry. */
    double entry_position[3];
    double entry_direction[3];
    double inserted;

    /* Any goal will do. `goal` has index 0, and these follow. */
    const bevel_goal *more_goals;
    size_t more_goal_count;

    /* Any start will do, and each is its own entry. `start` has index 0, and these follow. */
    const bevel_pose *more_starts;
    size_t more_start_count;

    bevel_filter_fn plan_filter; /* may be NULL */
    void *plan_filter_user;

    /* With a count above 0, these stand in for `start` and `more_starts`, and for `goal` and
     * `more_goals`. The items of an array all have one `size`. */
    const bevel_start_def *start_defs;
    size_t start_def_count;
    const bevel_goal_def *goal_defs;
    size_t goal_def_count;

    /* Limits on a plan's controls; 0 (the default) is no limit. The total roll sums the magnitudes
     * of all rolls but the first, and DBL_MIN allows none. */
    size_t max_arcs;
    double min_arc_length;
    double max_total_roll;

    /* Unless it is all zeros (the default), a search ranks plans by their forecasts. */
    bevel_uncertainty uncertainty;
} bevel_query;

BEVEL_API void bevel_query_init(bevel_query *query, size_t size);
BEVEL_API void bevel_start_def_init(bevel_start_def *start, size_t size);
BEVEL_API void bevel_goal_def_init(bevel_goal_def *goal, size_t size);

/* A query's starts and goals, whichever of its fields hold them. `start` and `goal` are outputs:
 * set their `size`. A count is 0 if the query is NULL or its `size` is not set. */
BEVEL_API size_t bevel_query_start_count(const bevel_query *query);
BEVEL_API size_t bevel_query_goal_count(const bevel_query *query);
BEVEL_API bevel_error bevel_query_start(const bevel_query *query, size_t index,
                                        bevel_start_def *start, bevel_message *why);
BEVEL_API bevel_error bevel_query_goal(const bevel_query *query, size_t index, bevel_goal_def *goal,
                                       bevel_message *why);

/* Makes every check that a search would make of the query, such as that a surface has a site. */
BEVEL_API bevel_error bevel_query_validate(const bevel_query *query, bevel_message *why);

/* Sets *total to the number of a surface's sites, and writes up to `capacity` of them, evenly
 * spread, each heading along its cone's axis. *count is how many it wrote. A start that is a pose
 * has that one site. `poses` may be NULL if `capacity` is 0. */
BEVEL_API bevel_error bevel_start_sites(const bevel_start_def *start, bevel_pose *poses,
                                        size_t capacity, size_t *count, size_t *total,
                                        bevel_message *why);

/* Fills `starts` with `count` poses at `axis`'s position, spread evenly over the directions within
 * `half_angle` of its direction. The first is `axis` itself. */
BEVEL_API bevel_error bevel_cone_starts(const bevel_pose *axis, double half_angle, size_t count,
                                        bevel_pose *starts, bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
