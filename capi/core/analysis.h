/* What bevel_reach and bevel_relax share: work on one query that runs in instalments, and asks only
 * which plans are valid. */
#ifndef BV_CAPI_ANALYSIS_H
#define BV_CAPI_ANALYSIS_H

#include "capi/core/mask.h"
#include "planner/run/run.h"

typedef struct bv_analysis {
    bevel_world *world;
    bv_held_masks masks;
    bevel_options options;
    bv_pool *pool;
    bv_run *run;
    double seconds;
    bool running;
    atomic_bool cancelled;
} bv_analysis;

/* The arguments of a `create`, checked. */
typedef struct bv_analysis_input {
    double began;
    bevel_world *world;
    bevel_query query;
    bevel_options options;
    bv_settings settings;
} bv_analysis_input;

bevel_error bv_analysis_read(bevel_world *world, const bevel_query *query,
                             const bevel_options *options, bv_analysis_input *input,
                             bevel_message *why);

/* `analysis` is all zeros. After a failure it may still be given to bv_analysis_destroy. */
bv_status bv_analysis_init(bv_analysis *analysis, const bv_analysis_input *input);
void bv_analysis_destroy(bv_analysis *analysis);

/* Ends a `create`: from now on the run reports to the caller. */
void bv_analysis_watch(bv_analysis *analysis, const bv_analysis_input *input, bv_run *run);

/* `analysis` is the first member of what `work` is given. */
typedef bv_status (*bv_analysis_work)(void *whole, double deadline, uint64_t nodes);
bevel_error bv_analysis_run(const char *name, bv_analysis *analysis, bv_analysis_work work,
                            double seconds, uint64_t nodes, bevel_message *why);

#endif
