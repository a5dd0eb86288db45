/* The invariants R1-R4, P1-P3 and d_sim, checked by a run-time monitor, which keeps its own
 * account of the search from its events. A violation is recorded with bv_task_fail. */
#ifndef BV_SEARCH_INVARIANTS_H
#define BV_SEARCH_INVARIANTS_H

#include "planner/search/trace.h"

typedef struct bv_monitor bv_monitor;

bv_status bv_monitor_create(const bv_rcs *search, bv_monitor **monitor);
void bv_monitor_destroy(bv_monitor *monitor);

/* Room for `more` nodes. */
bv_status bv_monitor_reserve(bv_monitor *monitor, size_t more);

void bv_check_event(bv_monitor *monitor, const bv_event *event);

/* What must hold between batches. */
void bv_check_state(bv_monitor *monitor);

#endif
