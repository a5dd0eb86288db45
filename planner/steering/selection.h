/* Which contenders to keep, and which to simulate next. */
#ifndef BV_SELECTION_H
#define BV_SELECTION_H

#include "planner/steering/robust.h"

/* Takes it over. When there is no room, the worst contender goes. */
void bv_selection_admit(bv_robust_search *search, bv_contender *contender);

/* NULL if no more trials are wanted. */
bv_contender *bv_selection_next(const bv_robust_search *search);

/* Prepares the contender, which may show that it is needless, or else simulates it some more. */
bv_status bv_selection_advance(bv_robust_search *search, bv_contender *contender);

/* Puts the contenders in order, and makes the first one's plan the run's. */
bv_status bv_selection_publish(bv_robust_search *search);

bv_status bv_selection_choose_routes(bv_robust_search *search);

/* Whether no contender ahead of it has the same start. */
bool bv_selection_leads_its_start(const bv_robust_search *search, int rank);

#endif
