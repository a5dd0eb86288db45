/* What is behind the handles of libbevel_scene. */
#ifndef BVS_HANDLES_H
#define BVS_HANDLES_H

#include "capi/scene/door.h"
#include "scene/problem/region_masks.h"
#include "scene/results/results.h"
#include "scene/warnings/warnings.h"

/* What loading adds to a problem. All zeros before that. */
typedef struct bvs_loaded {
    bevel_world *world;
    bevel_query *queries;
    bvs_region_masks masks;
    bvs_warnings warnings;
    bvs_store store;
} bvs_loaded;

struct bevel_problem {
    bvs_problem file;
    bvs_loaded loaded;
    double seconds;
};

struct bevel_results {
    bvs_results file;
};

/* Fills the world and warnings of problem->loaded, which the caller destroys after a failure. */
bevel_error bvs_load_world(bevel_problem *problem, int threads, bevel_add_fn add, void *user,
                           bevel_message *why);

#endif
