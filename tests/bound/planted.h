/* A valid plan, with the tightest tunnel and the cheapest valley built round it. */
#ifndef BEVEL_TESTS_BOUND_PLANTED_H
#define BEVEL_TESTS_BOUND_PLANTED_H

#include "tests/bound/fixture.h"

typedef struct planted {
    plan plan;
    bv_curve curves[MOST_ARCS];
    bv_query query;
    bv_world *world;
    bv_goal_mask *goal_mask; /* may be NULL */
    double margin;           /* every obstacle's own */
    bv_vec wave;             /* of the density callback */
    double cost;             /* by a quadrature of the tests' own, to within 0.02% */
} planted;

/* The certifier has passed the plan, and agrees on its cost. The world points into `p`, which must
 * not be moved. */
void plant(planted *p, uint64_t seed);

void uproot(planted *p);

#endif
