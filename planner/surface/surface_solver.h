/* A start surface and one goal. An evolution strategy chooses the site, the direction and the
 * route, the local optimiser finishes them, and a potential from the goal bounds every start at
 * once. */
#ifndef BV_SURFACE_SOLVER_H
#define BV_SURFACE_SOLVER_H

#include "planner/solver/solver.h"
#include "planner/surface/finisher.h"
#include "planner/surface/sites.h"

/* It must not move. */
typedef struct bv_surface_solver {
    bv_run run;    /* its task has no entry, so no voxel is cleared */
    bv_pose start; /* of the run's best plan */
    bv_hint hint;
    bv_sites sites;
    struct bv_surface_engines *engines; /* NULL until it has run */
} bv_surface_solver;

/* These are as for a bv_solver. */
bv_status bv_surface_solver_init(bv_surface_solver *solver, const bv_world *world,
                                 const bv_query *query, const bv_settings *settings,
                                 bv_ledger *ledger, bv_pool *pool);
void bv_surface_solver_destroy(bv_surface_solver *solver);
bv_status bv_surface_solver_run(bv_surface_solver *solver, double deadline, uint64_t nodes);

#endif
