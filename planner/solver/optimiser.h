/* The local optimiser: takes any route, however rough, and makes the best plan of it that it can.
 */
#ifndef BV_OPTIMISER_H
#define BV_OPTIMISER_H

#include "planner/refine/scp.h"
#include "planner/solver/basins.h"

/* In order: the path centred among the obstacles; any valid path whatever its cost, with long links
 * or else short ones; the optimum with long links, medium ones and short ones; and as few links as
 * cost little more. */
typedef enum bv_stage {
    BV_IDLE,
    BV_CENTRED,
    BV_FEASIBLE,
    BV_FEASIBLE_FINE,
    BV_ROUGH,
    BV_MEDIUM,
    BV_FINE,
    BV_SIMPLE
} bv_stage;

enum { BV_MAX_DEFERRED = 3 };

/* A rough optimum whose fine stage waits, as a better basin may yet be found. */
typedef struct bv_deferred {
    double cost; /* INFINITY for an empty place */
    bv_path path;
} bv_deferred;

typedef struct bv_optimiser {
    bv_stage stage;    /* what `path` is waiting for */
    bool thorough;     /* no basin is taken as known, and no stage is deferred */
    double optimised;  /* the least cost before simplifying */
    double roughly;    /* the least cost after a rough stage */
    int interruptions; /* of this stage */
    bv_path path;
    bv_deferred deferred[BV_MAX_DEFERRED];
    bv_basins seeds, minima; /* where optimisations began, and where the rough ones ended */
    bv_scp scp;
} bv_optimiser;

void bv_optimiser_init(bv_optimiser *optimiser);

/* Offers the path as it is, if the fast checks pass it and it looks better than the run's best. */
bv_status bv_offer_path(bv_run *run, const bv_path *path);

/* Starts on `optimiser->path`. Unless `thorough`, a path close to an earlier one is passed over,
 * and the work ends after the rough stage until bv_optimiser_resume. */
void bv_optimiser_begin(bv_optimiser *optimiser, const bv_run *run, bool thorough);

/* The same, but it first seeks any valid path. For a route that was found without regard to cost.
 */
void bv_optimiser_begin_for_length(bv_optimiser *optimiser, const bv_run *run);

/* Takes up the cheapest deferred path. False if none may still win. */
bool bv_optimiser_resume(bv_optimiser *optimiser, const bv_run *run);

/* Does the next stage. If the run stops within it, the stage goes on at the next call. */
bv_status bv_optimiser_advance(bv_optimiser *optimiser, bv_run *run);

#endif
