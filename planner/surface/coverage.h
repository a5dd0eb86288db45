/* The work behind an entry map: it visits every site in turn, to refute it or to find it a plan.
 * The order spreads over the whole surface from the first, and each lap over the sites tries harder
 * than the last. */
#ifndef BV_COVERAGE_H
#define BV_COVERAGE_H

#include "planner/surface/examine.h"
#include "planner/surface/finisher.h"
#include "planner/surface/mutation.h"

/* All zeros is a coverage that has not begun. */
typedef struct bv_coverage {
    uint64_t visits;
    bv_individual *elites; /* for each group of neighbouring sites, the fittest seen there */
} bv_coverage;

/* Works for a millisecond or so. */
bv_status bv_coverage_advance(bv_coverage *coverage, bv_sites *sites, bv_examiner *examiner,
                              bv_finisher *finisher);
void bv_coverage_destroy(bv_coverage *coverage);

#endif
