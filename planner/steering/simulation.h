/* Many seeded insertions along one plan, and what they show. See bevel_simulation. */
#ifndef BV_SIMULATION_H
#define BV_SIMULATION_H

#include "planner/steering/forecast.h"

enum { BV_ERROR_QUANTILES = 4, BV_MAX_PATH_POINTS = 1024 };

typedef struct bv_experiment {
    const bv_guidance *guidance;
    const bv_plan *blindly; /* a plan to carry out open loop, or NULL to steer */
    size_t trials, path_count;
    uint64_t seed;
    double noise; /* the true over the stated */
    bv_pool *pool;
    bv_controller *controllers; /* one for each of its threads */
} bv_experiment;

typedef struct bv_simulation {
    uint64_t endings[BV_ENDINGS], causes[BV_CAUSES];
    double errors[BV_ERROR_QUANTILES]; /* 50%, 90%, 99% and the most, of those that arrived */
    double cost, roll;                 /* means over the hits */
    size_t *contacts;                  /* for each of the world's obstacles */
    bv_insertion *insertions;          /* the first path_count, with their paths */
    bv_vec *points;
} bv_simulation;

/* After a failure it must still be given to bv_simulation_destroy. */
bv_status bv_simulate(const bv_experiment *experiment, bv_simulation *simulation);
void bv_simulation_destroy(bv_simulation *simulation);

/* How much farther than its noise puts it the start may be off, to one side in mm or else in
 * radians, with nine insertions in ten still hitting. */
bv_status bv_hand_off_tolerance(const bv_experiment *experiment, bool in_angle, double *tolerance);

#endif
