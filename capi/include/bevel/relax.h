/* What would open a blocked query. For each quantity that can be relaxed, with all else as it is,
 * it seeks a value that is proved infeasible and a value that has a plan, close together.
 * docs/reach.md is the manual.
 *
 * One thread at a time uses it, except for bevel_relax_cancel. */
#ifndef BEVEL_RELAX_H
#define BEVEL_RELAX_H

#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_relax bevel_relax;

typedef enum bevel_quantity {
    BEVEL_QUANTITY_MIN_RADIUS = 0,
    BEVEL_QUANTITY_DIAMETER = 1,
    BEVEL_QUANTITY_MAX_LENGTH = 2,
    BEVEL_QUANTITY_MARGIN = 3,          /* the query's */
    BEVEL_QUANTITY_OBSTACLE_MARGIN = 4, /* one obstacle's own; for the first 64 that have one */
    BEVEL_QUANTITY_ALL_MARGINS = 5      /* the share of every margin that is kept; given as 1 */
} bevel_quantity;

typedef enum bevel_relax_outcome {
    BEVEL_RELAX_UNDECIDED = 0, /* no value has a plan yet, and the limit is not proved infeasible */
    BEVEL_RELAX_WIDE = 1,      /* a value has a plan, but none near it is proved infeasible */
    BEVEL_RELAX_CLOSED = 2,    /* the two values are within the precision */
    BEVEL_RELAX_HOPELESS = 3   /* proved: even the limit is infeasible */
} bevel_relax_outcome;

typedef struct bevel_relax_options {
    size_t size;

    /* How close the two values get, as a share of the given one, or for a length of the infeasible
     * one; default 0.01. */
    double precision;

    uint64_t quantities; /* the sum of 1 << bevel_quantity to vary; 0 (the default) is all */
} bevel_relax_options;

/* An output: set `size`. Its pointer lasts until the next run. */
typedef struct bevel_relax_summary {
    size_t size;
    bevel_status status; /* of the query as it is */
    bevel_stop stopped;  /* BEVEL_STOP_GAP once that is solved, or all are closed or hopeless */
    const char *reason;  /* why it is infeasible; else "" */
    size_t count;        /* of relaxations; 0 if it is solved */
    uint64_t sampled;    /* as in bevel_result */
    double seconds;
    uint64_t nodes;
} bevel_relax_summary;

/* An output: set `size`. Its pointers last until the next run. */
typedef struct bevel_relaxation {
    size_t size;
    bevel_quantity quantity;
    bevel_relax_outcome outcome;
    const char *obstacle; /* the name of the one whose margin it is; else "" */
    double given;
    double limit; /* the farthest value that a query may have */

    /* No valid plan exists at any value from `given` to this one. NAN if that is proved of none. */
    double infeasible;
    const char *reason; /* at that value; else "" */

    /* This plan is valid at every value from this one to `limit`. NAN if there is no plan. */
    double feasible;
    const bevel_arc *arcs;
    size_t arc_count;
    bevel_pose start;
    size_t start_index;
    size_t goal_index;
} bevel_relaxation;

BEVEL_API void bevel_relax_options_init(bevel_relax_options *relax_options, size_t size);

/* A quantity that is at its limit, such as a margin of 0, is left out. Both kinds of options may be
 * NULL. Of `options` it reads threads, memory_limit, portable, poll and user. */
BEVEL_API bevel_error bevel_relax_create(bevel_world *world, const bevel_query *query,
                                         const bevel_relax_options *relax_options,
                                         const bevel_options *options, bevel_relax **relax,
                                         bevel_message *why);
BEVEL_API void bevel_relax_destroy(bevel_relax *relax);

/* As bevel_search_run and bevel_search_cancel. */
BEVEL_API bevel_error bevel_relax_run(bevel_relax *relax, double seconds, uint64_t nodes,
                                      bevel_message *why);
BEVEL_API void bevel_relax_cancel(bevel_relax *relax);

BEVEL_API bevel_error bevel_relax_summarise(const bevel_relax *relax, bevel_relax_summary *summary,
                                            bevel_message *why);
BEVEL_API bevel_error bevel_relax_get(const bevel_relax *relax, size_t index,
                                      bevel_relaxation *relaxation, bevel_message *why);

/* Static names, such as "min_radius" and "closed"; NULL for an unknown value. */
BEVEL_API const char *bevel_quantity_name(bevel_quantity quantity);
BEVEL_API const char *bevel_relax_outcome_name(bevel_relax_outcome outcome);

#ifdef __cplusplus
}
#endif
#endif
