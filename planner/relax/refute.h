/* The proofs of planner/reach/, for a query from one pose. They are far quicker than the lower
 * bound where the way closes near the start, and then hold for a needle of any length. */
#ifndef BV_RELAX_REFUTE_H
#define BV_RELAX_REFUTE_H

#include "planner/portfolio/state.h"

/* Refutes a trial that has not run yet if it can, with shells of about `chords` each, unless
 * `whole` stops first. A failure becomes whole's fault. Returns the nodes that it took. */
uint64_t bv_refute_by_reach(bv_portfolio *trial, bv_run *whole, uint64_t chords);

#endif
