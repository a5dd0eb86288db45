/* A noisy needle that shares nothing with the library's simulator, and scenes to steer it in. */
#ifndef BEVEL_TESTS_STEERING_RIG_H
#define BEVEL_TESTS_STEERING_RIG_H

#include "tests/support/ball.h"
#include "tests/support/geometry.h"

#include <stdbool.h>

enum { MOST_STEPS = 400 };

/* 40 mm ahead and 6 mm aside, with a usual uncertainty. */
bevel_query short_query(void);

/* A ball that the direct arc of that query runs into. Unfinished. */
bevel_world *world_with_vessel(void);

/* Cubes of 0.5 mm in the slab from z = `from` to `to`, where `is_set` says so. */
typedef bool (*voxel_rule)(bv_vec centre);
bevel_volume slab(double from, double to, voxel_rule is_set);

bevel_search *searched(bevel_world *world, const bevel_query *query, const bevel_options *options,
                       uint64_t nodes);

/* For the cheapest plan of the ideal needle. The forecast is a stand-in that accepts it. */
bevel_controller *quick_controller(bevel_world *world, const bevel_query *query);

typedef struct rig {
    uint64_t seed;
    bevel_uncertainty noise;
    double gain;
    bevel_pose start, tip;
    double length;
    bv_curve curves[MOST_STEPS];
    int steps;
} rig;

rig new_rig(const bevel_query *query, uint64_t seed, double noise);
bevel_pose reading_of(rig *r);
void carry_out(rig *r, bevel_arc arc);
bevel_command step(bevel_controller *controller, const bevel_pose *reading);

/* Until it stops, or has made `steps` more. */
bevel_command steer(bevel_controller *controller, rig *r, int steps);

double true_distance(const rig *r, const double point[3]);
double tip_error(const rig *r, const double point[3]);

#endif
