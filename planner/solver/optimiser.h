/* Takes any route, however rough, and makes the best plan of it that it can. */
#ifndef BV_OPTIMISER_H
#define BV_OPTIMISER_H

#include "planner/refine/scp.h"
#include "planner/solver/basins.h"

typedef enum bv_stage { BV_IDLE, BV_ROUGH, BV_FINE, BV_SIMPLE } bv_stage;

typedef struct bv_optimiser {
    bv_stage stage;    /* what `path` is waiting for */
    bool thorough;     /* no basin is taken as known */
    double optimised;  /* the least cost before simplifying */
    int interruptions; /* of this stage */
    bv_path path;
    bv_basins seeds, minima; /* where optimisations began, and where the rough ones ended */
    bv_scp scp;
} bv_optimiser;

void bv_optimiser_init(bv_optimiser *optimiser);

/* Offers the path as it is, if the fast checks pass it and it looks better than the run's best. */
bv_status bv_offer_path(bv_run *run, const bv_path *path);

/* Starts on `optimiser->path`, unless it is close to an earlier one and `always` is false. */
void bv_optimiser_begin(bv_optimiser *optimiser, const bv_run *run, bool always);

/* Does the next stage. If the run stops within it, the stage goes on at the next call. */
bv_status bv_optimiser_advance(bv_optimiser *optimiser, bv_run *run);

#endif
