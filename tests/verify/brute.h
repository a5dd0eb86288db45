/* Random plans and volumes, and slow answers about them that share nothing with the certifier. */
#ifndef BEVEL_TESTS_VERIFY_BRUTE_H
#define BEVEL_TESTS_VERIFY_BRUTE_H

#include "tests/support/calls.h"
#include "tests/support/grids.h"

#include <stdbool.h>

enum { MOST_ARCS = 64 };

/* A plan, with a query that it satisfies if there is no obstacle. */
typedef struct trial {
    bevel_query query;
    bevel_arc arcs[MOST_ARCS];
    size_t count;
    double length;
} trial;

/* It starts within a millimetre or so of the origin. */
trial random_trial(uint64_t *seed, size_t count, double length, double min_radius);

/* Along +z from the origin, with its goal at the arc's end. */
trial single_arc(double curvature, double length);

bv_frame trial_frame(const trial *t, double depth);
bevel_verdict verdict_on(const bevel_world *world, const trial *t);

/* A volume of packed floats, read between its voxels. Past its edges it keeps their values. */
double trilinear(const bevel_volume *volume, bv_vec point);

typedef double (*point_fn)(const void *context, bv_vec point);

/* The least of a 1-Lipschitz function along the plan: each local minimum is refined in turn. */
double least_along(const trial *t, point_fn function, const void *context);

/* By the midpoint rule, at `step`. */
double integral_along(const trial *t, point_fn function, const void *context, double step);

/* Checks the reported clearance, and that a margin 1e-6 mm either side of it decides the plan. */
void check_graze(const bevel_world *world, trial t, double clearance, double tolerance);

#endif
