/* What the monitor works out afresh, by other means than the search's, so that a slip in one of the
 * search's formulas cannot hide in its check. */
#ifndef BV_SEARCH_AUDIT_H
#define BV_SEARCH_AUDIT_H

#include "planner/search/trace.h"

/* How far, in rho, pruning could move a plan: the search's longest, pruned by its whole radius
 * after each of its finest steps. */
double bv_worst_drift(const bv_rcs *search);

/* The most that the f of this event's node may be: its cost, and the least density along a real
 * curve from it into the goal. INFINITY if there is no such curve, or its cost is a midpoint sum
 * that the event does not give. */
double bv_highest_admissible_f(const bv_rcs *search, const bv_event *event);

#endif
