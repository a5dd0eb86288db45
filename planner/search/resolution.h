/* The steps that refinement really reaches, and how near two nodes must be to count as one.
 * Every result is rounded toward safety. */
#ifndef BV_SEARCH_RESOLUTION_H
#define BV_SEARCH_RESOLUTION_H

#include "planner/task/query.h"
#include "planner/task/settings.h"
#include "planner/world/world.h"

/* How often `coarsest` can be halved without falling below `cutoff`. */
int bv_halvings(double coarsest, double cutoff);

/* H = ceil(length / step): no plan has more primitives. */
double bv_step_count(double length, double step);

/* L_s = 1 + step / alpha, rounded up: the most that one step stretches rho. */
double bv_step_lipschitz(double step, double alpha);

/* The paper's C4, delta (L_s - 1) / (2 (L_s^H - 1)), rounded down; 0 if that underflows. */
double bv_d_sim_paper(double step, double length, double alpha, double delta);

/* (delta / 2) / (H + step H (H - 1) / (2 alpha)), rounded down. Pruning moves the rest of a plan
 * rigidly, so its errors add up and do not multiply. */
double bv_d_sim_linear(double step, double length, double alpha, double delta);

typedef struct bv_resolution {
    int length_levels, roll_levels;
    double step, roll_step;
    double length;      /* what is left of the needle */
    double cost_ratio;  /* the paper's k = (L_c + c_max) / c_min; may be INFINITY */
    double delta;       /* the caller's, else min(epsilon / k, tolerance / 2) */
    double d_sim_bound; /* the linear bound, and under the chord of one step */
    double d_sim;       /* the caller's, else that bound; 0 if duplicates are not pruned */
} bv_resolution;

/* Settings that seek the guarantee get steps and a d_sim fine enough for it, if there are any. */
bv_resolution bv_resolution_of(const bv_world *world, const bv_query *query,
                               const bv_settings *settings);

/* Whether Theorem 1 speaks of this kind of goal, obstacle and cost at all. */
bool bv_theorem_applies(const bv_world *world, const bv_query *query, const bv_settings *settings);

#endif
