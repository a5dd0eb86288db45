/* How closely the lattice can follow any plan, and the cutoff at which that is close enough. */
#ifndef BV_THEOREM_CUTOFF_H
#define BV_THEOREM_CUTOFF_H

#include "planner/search/resolution.h"

typedef struct bv_cutoff {
    double position_error, heading_error; /* at the steps and d_sim in use */
    double allowed_error;                 /* by delta and by epsilon; may be negative */
    double step, roll_step;               /* the coarsest that suffice; 0 if none is known to */
    double min_step, min_roll, d_sim;     /* settings that reach them */
    bool within_limits;                   /* of the settings */
} bv_cutoff;

bv_cutoff bv_cutoff_of(const bv_world *world, const bv_query *query, const bv_settings *settings);

#endif
