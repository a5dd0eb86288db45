/* Forecasts: simulated insertions under the controller, and the risk budget that they allow. */
#ifndef BV_FORECAST_H
#define BV_FORECAST_H

#include "planner/run/run.h"
#include "planner/steering/insertion.h"

/* See bevel_forecast. */
typedef struct bv_forecast {
    uint64_t trials;
    bv_share hit, harm;
    int acceptable;
    double max_harm, step, risk_budget;
} bv_forecast;

/* Sums over insertions. All zeros is none. */
typedef struct bv_tally {
    uint64_t trials;
    double hits[BV_BUDGETS], harms[BV_BUDGETS], risks[BV_BUDGETS];
    double cost; /* of the hits under the largest budget */
    double nodes;
} bv_tally;

enum { BV_MAX_TRIAL_BATCH = 64 };

/* A controller for each of a pool's threads. Give it to bv_release. */
bv_controller *bv_controllers_create(const bv_pool *pool, bv_status *status);

/* Adds up to `count` more insertions: fewer only if the run stops or is short of nodes. They are
 * the same for every plan and thread count. `guidance` must have the largest budget. */
bv_status bv_tally_more(bv_tally *tally, const bv_guidance *guidance, size_t count,
                        bv_controller *controllers, bv_run *run);

/* Under the largest budget at which both the share harmed and the mean risk gathered are within
 * max_harm. */
bv_forecast bv_forecast_from(const bv_tally *tally, const bv_steering *steering);

#endif
