/* Where the needle can get to from one start: a label for each voxel of a grid. docs/reach.md is
 * the manual.
 *
 * A voxel stands for the query with its goals replaced by one: the ball of `tolerance` round the
 * voxel's centre, in any direction. One thread at a time uses a map, except for bevel_reach_cancel.
 */
#ifndef BEVEL_REACH_H
#define BEVEL_REACH_H

#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_reach bevel_reach;

typedef enum bevel_reach_label {
    BEVEL_REACH_UNASKED = 0,     /* its centre is outside the `inside` masks, or `within` */
    BEVEL_REACH_REACHABLE = 1,   /* it has a valid plan, which bevel_reach_plan gives */
    BEVEL_REACH_UNREACHABLE = 2, /* proved: it has no valid plan at any resolution */
    BEVEL_REACH_UNDECIDED = 3    /* neither, so far */
} bevel_reach_label;

typedef struct bevel_reach_options {
    size_t size;
    double spacing;     /* of the voxels; default 2 */
    double tolerance;   /* 0 (the default) is that of the query's first goal, or 1 for a mask */
    bevel_mask *within; /* if not NULL, only voxels whose centres lie in it are asked about */
} bevel_reach_options;

/* An output: set `size`. Its pointers last until the map next runs or is destroyed. */
typedef struct bevel_reach_map {
    size_t size;
    const uint8_t *labels; /* a bevel_reach_label for each voxel, first axis fastest */
    size_t shape[3];
    double affine[3][4]; /* rows of the matrix from (i, j, k, 1) to a voxel's centre */
    double tolerance;
    uint64_t reachable, unreachable, undecided; /* counts of voxels */
    const char *reason;                         /* why no plan can leave the start; else "" */
    bevel_stop stopped;                         /* BEVEL_STOP_GAP once no voxel is undecided */
    int sampled;                                /* as in bevel_result */
    double seconds;
    uint64_t nodes;
} bevel_reach_map;

BEVEL_API void bevel_reach_options_init(bevel_reach_options *reach_options, size_t size);

/* The query has one start, which is a pose. The grid runs along the world's axes, and covers the
 * `inside` masks and `within`, or with neither all that the needle's length allows. Both kinds of
 * options may be NULL. Of `options` it reads threads, memory_limit, portable, poll and user. */
BEVEL_API bevel_error bevel_reach_create(bevel_world *world, const bevel_query *query,
                                         const bevel_reach_options *reach_options,
                                         const bevel_options *options, bevel_reach **reach,
                                         bevel_message *why);
BEVEL_API void bevel_reach_destroy(bevel_reach *reach);

/* As bevel_search_run and bevel_search_cancel. A label that is decided never changes. */
BEVEL_API bevel_error bevel_reach_run(bevel_reach *reach, double seconds, uint64_t nodes,
                                      bevel_message *why);
BEVEL_API void bevel_reach_cancel(bevel_reach *reach);

BEVEL_API bevel_error bevel_reach_get(const bevel_reach *reach, bevel_reach_map *map,
                                      bevel_message *why);

/* The plan that makes the voxel (i, j, k) reachable, from the query's start. It is valid, but not
 * cheap. Sets *count, and writes the arcs if `capacity` holds them all; if it does not, and is not
 * 0, that is BEVEL_ERROR_LIMIT. A voxel with another label is BEVEL_ERROR_STATE. */
BEVEL_API bevel_error bevel_reach_plan(const bevel_reach *reach, const size_t voxel[3],
                                       bevel_arc *arcs, size_t capacity, size_t *count,
                                       bevel_message *why);

/* A static name, such as "reachable"; NULL for an unknown value. */
BEVEL_API const char *bevel_reach_label_name(bevel_reach_label label);

#ifdef __cplusplus
}
#endif
#endif
