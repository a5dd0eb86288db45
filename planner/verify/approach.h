/* How near a curve comes to the obstacles. One search both decides the collision rule and measures
 * the least clearance: it looks for places with less clearance than it has seen so far. */
#ifndef BV_APPROACH_H
#define BV_APPROACH_H

#include "planner/task/query.h"
#include "planner/verify/track.h"
#include "planner/world/world.h"

/* What every rule allows for rounding, so that a plan exactly on a limit can be decided. */
#define BV_ALLOWANCE 1e-9

typedef struct bv_approach {
    const bv_world *world;
    bv_vec entry;
    bv_overlay overlay;
    double inflation; /* diameter / 2 + the query's margin, rounded up */
    int only;         /* the one obstacle to look at, or -1 for all */
    bool deciding;    /* stop at the first place found, and miss none */

    double clearance; /* only less than this is of interest */
    double depth;
    int obstacle; /* -1 until a place is found */

    bv_status status; /* of the callbacks */
    char *why;
} bv_approach;

/* Finds a place unless it can prove that there is none which breaks the collision rule. */
bv_approach bv_approach_deciding(const bv_world *world, const bv_query *query, char *why);

/* Finds the least clearance under `reach`. It leaves out yes/no obstacles and capsule tests. */
bv_approach bv_approach_measuring(const bv_world *world, const bv_query *query, double reach,
                                  char *why);

static inline bool bv_approach_is_over(const bv_approach *approach) {
    return approach->status != BV_OK || (approach->deciding && approach->obstacle >= 0);
}

/* A NaN counts as found, so that no overflow can pass for a proof. */
static inline void bv_approach_note(bv_approach *approach, int obstacle, double clearance,
                                    double depth) {
    if (clearance >= approach->clearance)
        return;
    approach->clearance = clearance;
    approach->depth = depth;
    approach->obstacle = obstacle;
}

/* The distance that the centre line keeps from an obstacle, rounded up. */
static inline double bv_approach_inflation(const bv_approach *approach,
                                           const bv_obstacle *obstacle) {
    return obstacle->margin == 0
               ? approach->inflation
               : bv_plus(bv_exactly(approach->inflation), bv_exactly(obstacle->margin)).high;
}

/* One obstacle of each kind. A `piece` turns by under a radian. */
void bv_approach_mask(bv_approach *approach, int number, const bv_obstacle *obstacle,
                      const bv_stretch *piece);
void bv_approach_shape(bv_approach *approach, int number, const bv_obstacle *obstacle,
                       const bv_stretch *piece);
void bv_approach_by_distance(bv_approach *approach, int number, const bv_obstacle *obstacle,
                             const bv_stretch *piece);
void bv_approach_by_samples(bv_approach *approach, int number, const bv_obstacle *obstacle,
                            const bv_stretch *arc);

#endif
