/* Making individuals at random, and improving them by a (1 + 1) evolution strategy. */
#ifndef BV_MUTATION_H
#define BV_MUTATION_H

#include "planner/base/random.h"
#include "planner/surface/individual.h"

/* Gives an individual this site, an end and a shape, from its own random numbers. */
void bv_randomise(const bv_environment *environment, size_t site, bv_individual *individual);

/* How an individual is varied. Each step's size, in mm, is drawn evenly in its logarithm. */
typedef struct bv_mutation {
    double least, most;
    bool keeps_site;
} bv_mutation;

/* Changes one thing, whatever that does to its fitness. */
void bv_mutate(const bv_environment *environment, const bv_mutation *mutation,
               bv_individual *individual);

/* Tries `count` mutations of an individual that has been evaluated, and keeps each that is fitter.
 * It ends early if the run is late. */
void bv_evolve(const bv_environment *environment, const bv_mutation *mutation, const bv_run *run,
               int count, bv_individual *individual);

#endif
