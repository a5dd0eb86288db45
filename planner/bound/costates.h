/* Estimates the costates of a plan that is locally optimal. A poor estimate only weakens the bound.
 */
#ifndef BV_BOUND_COSTATES_H
#define BV_BOUND_COSTATES_H

#include "planner/bound/lattice/pass.h"

/* Fills pass->costates for the plan that the pass's witness has followed. It may find none.
 * Adds to *work. */
bv_status bv_estimate_costates(bv_pass *pass, const bv_arc *arcs, size_t count, size_t *work);

#endif
