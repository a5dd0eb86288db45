/* A plan in the running for a query under uncertainty, with what its simulations have shown. */
#ifndef BV_CONTENDER_H
#define BV_CONTENDER_H

#include "planner/portfolio/answer.h"
#include "planner/steering/forecast.h"

typedef struct bv_contender {
    bv_task task; /* of its start and goal, for the needle as it is stated */
    const bv_subproblem *subproblem;
    bv_plan plan;     /* always valid */
    int reserve;      /* the level of the variant that found it, or more once it has its own */
    bool is_prepared; /* `guidance` is set */
    bv_tally tally;
    bv_forecast forecast;
    bv_guidance guidance;
} bv_contender;

/* From a variant's plan. `stated` is the query of its start and goal, with no reserve. */
bv_status bv_contender_create(const bv_answer *answer, const bv_query *stated, int reserve,
                              bool portable, bv_contender **contender);
void bv_contender_destroy(bv_contender *contender);

/* Makes its guidance. With `may_change` it first replaces the plan with one that keeps its reserves
 * where they are needed, if the certifier passes that. A deadline may leave it unprepared. */
bv_status bv_contender_prepare(bv_contender *contender, const bv_steering *steering,
                               bool may_change, bv_ddp *ddp, bv_run *run);

/* Whether the controller would take the same path for both, which are prepared. */
bool bv_contenders_are_alike(const bv_contender *a, const bv_contender *b);

/* Lower is better: the logarithm of its cost, and a price for failing. `caution` is 1 to allow for
 * the failures that its trials may have missed, and -1 for those that may have been bad luck. */
double bv_contender_score(const bv_contender *contender, double caution);

#endif
