/* One round of a portfolio: choose variants, share out nodes and memory, run them, take their
 * findings. */
#ifndef BV_ROUND_H
#define BV_ROUND_H

#include "planner/portfolio/state.h"

bool bv_round_has_work(const bv_portfolio *portfolio);

/* A failure becomes the fault of the portfolio's run. */
void bv_round_run(bv_portfolio *portfolio);

#endif
