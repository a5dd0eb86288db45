/* One member of the evolution strategy's population: a site, an end in the goal, and the shape of a
 * curve of equal arcs between them.
 *
 * The shape is scaled and rotated to join the two ends, so every individual reaches the goal within
 * the curvature limit, and its first direction follows from the rest. Other limits are penalised.
 */
#ifndef BV_INDIVIDUAL_H
#define BV_INDIVIDUAL_H

#include "planner/refine/path.h"
#include "planner/surface/sites.h"

enum { BV_INDIVIDUAL_LINKS = 8 };

typedef struct bv_individual {
    size_t site;
    bv_vec end;
    bv_vec side; /* across the chord: fixes the shape's rotation about it */
    double turns[BV_INDIVIDUAL_LINKS][2]; /* each link's bend times its length */
    double stretch;                       /* its length over its chord */
    bv_vec middle;                        /* of the curve */
    double cost, violation;               /* estimates; the second is in mm */
    uint64_t random;                      /* the state of its own random numbers */
} bv_individual;

/* What individuals are judged by. Any thread may use it. */
typedef struct bv_environment {
    const bv_task *task;
    const bv_sites *sites;
    double spacing; /* mm between samples */
    double penalty; /* the cost of a mm of violation */
    double spare;   /* mm of clearance to keep at the samples */
} bv_environment;

static inline double bv_fitness(const bv_environment *environment,
                                const bv_individual *individual) {
    return individual->cost + environment->penalty * individual->violation;
}

/* Sets its cost and violation, and returns true; or gives up once its fitness is sure to be `limit`
 * or more. */
bool bv_evaluate(const bv_environment *environment, bv_individual *individual, double limit);

/* Its start, turned into the site's cone if it is outside, and its path from there. */
bv_pose bv_individual_path(const bv_environment *environment, const bv_individual *individual,
                           bv_path *path);

/* The greatest distance between the two curves' starts, middles and ends. */
double bv_individuals_apart(const bv_sites *sites, const bv_individual *a, const bv_individual *b);

/* The nearest direction to the unit `direction` that is surely in the cone. */
bv_vec bv_turn_into_cone(const bv_start_cone *cone, bv_vec direction);

#endif
