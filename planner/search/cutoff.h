/* How closely the lattice can follow any plan, and the cutoff at which that is close enough. The
 * errors are `position_error` and `heading_error` of proofs/coq/Corridor.v. */
#ifndef BV_SEARCH_CUTOFF_H
#define BV_SEARCH_CUTOFF_H

#include "planner/search/resolution.h"

typedef struct bv_cutoff {
    double position_error, heading_error; /* at the steps and d_sim in use */
    double allowed_error;                 /* by delta and by epsilon; may be negative */
    double step, roll_step;               /* the coarsest that suffice; 0 if none is known to */
    double min_step, min_roll, d_sim;     /* settings that reach them */
    bool within_limits;                   /* of the settings */
} bv_cutoff;

/* `epsilon` is what following a plan may add to its cost, as a fraction. */
bv_cutoff bv_cutoff_of(const bv_cost *cost, const bv_query *query, const bv_settings *settings,
                       const bv_resolution *used, double epsilon);

static inline bool bv_cutoff_suffices(const bv_cutoff *cutoff) {
    return cutoff->position_error <= cutoff->allowed_error;
}

/* Whether every condition of Theorem 1 holds that needs neither a search nor a callback. */
bool bv_theorem_covers(const bv_world *world, const bv_query *query, const bv_settings *settings);

/* The `weight` of proofs/coq/TheoremOne.v: what is left of 1 + epsilon once the lattice has had its
 * part. It is 1 unless the settings seek the guarantee and the theorem covers the search. */
double bv_cut_weight(const bv_world *world, const bv_query *query, const bv_settings *settings);

#endif
