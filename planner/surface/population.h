/* The search for routes from anywhere on a surface, by successive halving. A round draws many
 * individuals at random, and then in each stage evolves them for longer and keeps the fittest
 * third. The few that are left go to the optimiser. It proves nothing. */
#ifndef BV_POPULATION_H
#define BV_POPULATION_H

#include "planner/surface/mutation.h"

enum { BV_MOST_INDIVIDUALS = 256 };

/* All zeros is a population before its first round. */
typedef struct bv_population {
    bv_individual members[BV_MOST_INDIVIDUALS];
    size_t count, next;            /* `next` is the first that the present pass has not reached */
    int round, stage, evaluations; /* the last counts each member's, in this stage */
    bv_environment environment;
    double typical_cost; /* of a plan; sets the penalty */

    bool has_champion;
    bv_individual champion; /* the one that gave the best plan */
} bv_population;

/* Whether the round has ended, and left members[next] to members[count - 1], fittest first. */
bool bv_population_has_finalists(const bv_population *population);

/* Works for a fraction of a millisecond. A round that has ended is followed by a larger one. */
bv_status bv_population_advance(bv_population *population, const bv_sites *sites, bv_run *run);

#endif
