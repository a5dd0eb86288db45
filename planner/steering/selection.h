/* Which candidates to keep, and which to simulate next. */
#ifndef BV_SELECTION_H
#define BV_SELECTION_H

#include "planner/steering/robust.h"

/* Takes it over. When there is no room, the worst candidate goes. */
void bv_selection_admit(bv_robust_search *search, bv_candidate *candidate);

/* NULL if no more trials are wanted. */
bv_candidate *bv_selection_next(const bv_robust_search *search);

/* Prepares the candidate, which may show that it is needless, or else simulates it some more. */
bv_status bv_selection_advance(bv_robust_search *search, bv_candidate *candidate);

/* Puts the candidates in order, and makes the first one's plan the run's. */
bv_status bv_selection_publish(bv_robust_search *search);

bv_status bv_selection_choose_routes(bv_robust_search *search);

/* Whether no candidate ahead of it has the same start. */
bool bv_selection_leads_its_start(const bv_robust_search *search, int rank);

#endif
