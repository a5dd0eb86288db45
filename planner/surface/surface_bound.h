/* The lower bound over every start of a surface: the least of its sites' bounds. It solves ever
 * finer potentials, and examines the sites whose bounds are least. */
#ifndef BV_SURFACE_BOUND_H
#define BV_SURFACE_BOUND_H

#include "planner/potential/potential.h"
#include "planner/surface/examine.h"

/* A series of potentials on ever smaller cells. */
typedef struct bv_levels {
    int count;
    double cell_size, cell_radius; /* of the last */
} bv_levels;

typedef struct bv_surface_bound {
    bv_examiner examiner;

    /* A pass over the sites, which takes in the potential and ends by raising the run's bound. */
    bool is_passing;
    size_t next_site;
    double bar;   /* it examines no site whose bound is higher */
    double least; /* of the bounds that the pass has seen */

    bv_potential potential;       /* without a table between two levels */
    size_t live_count;            /* of the sites whose bounds were under its limit */
    bv_levels by_cost, by_length; /* the second refute sites */
    size_t work_since_pass;
    bool is_finished; /* more work cannot raise it */
} bv_surface_bound;

void bv_surface_bound_init(bv_surface_bound *bound);
void bv_surface_bound_destroy(bv_surface_bound *bound);

/* Works for a fraction of a millisecond, calling bv_run_raise_bound and bv_run_refute. */
bv_status bv_surface_bound_advance(bv_surface_bound *bound, bv_sites *sites, bv_run *run);

/* Refutes the run, and gives the cause, once every site's bound is INFINITY. */
void bv_refute_surface(const bv_surface_bound *bound, const bv_sites *sites, bv_run *run);

#endif
