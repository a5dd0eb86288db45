/* The cheapest path through a finished level. */
#ifndef BV_BOUND_RELAXED_PATH_H
#define BV_BOUND_RELAXED_PATH_H

#include "planner/bound/culprits.h"
#include "planner/bound/lattice/pass.h"

typedef struct bv_relaxed_path {
    bv_vec points[BV_MAX_SEGMENTS + 1]; /* in the world: the start, one a plane, and the goal */
    size_t count;
    bool is_telling; /* fine enough to say where a needle could go */
    bool is_new;     /* and worth showing to the other engines */
    double blur;     /* its widest cell */
} bv_relaxed_path;

typedef enum bv_path_end { BV_NO_PATH, BV_PATH_ESCAPES, BV_PATH_ARRIVES } bv_path_end;

/* Leaves `route` alone unless the path arrives. */
bv_path_end bv_relaxed_path_trace(bv_relaxed_path *route, const bv_pass *pass);

/* The obstacles that a route grazes, the closest first, each where the route first meets it. */
bv_culprits bv_relaxed_path_culprits(const bv_relaxed_path *route, const bv_task *task);

/* The same for the shortest curve to the goal. */
bv_culprits bv_direct_culprits(const bv_task *task);

#endif
