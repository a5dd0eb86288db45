/* The proofs about one site that need no search. */
#ifndef BV_SURFACE_EXAMINE_H
#define BV_SURFACE_EXAMINE_H

#include "planner/surface/sites.h"
#include "planner/task/goal_edge.h"

/* All zeros is one that has examined nothing. */
typedef struct bv_examiner {
    bv_goal_edge edge; /* must be done before any site is examined */

    /* Why sites were refuted. */
    size_t without_normal, blocked, out_of_cone;
    size_t least_blocked; /* the site that lacks least clearance, if any is blocked */
    double least_lack;    /* mm */
    int obstacle;         /* that blocks it */
} bv_examiner;

/* Raises the site's bound by its distance from the goal. */
void bv_measure_site(const bv_examiner *examiner, const bv_task *task, bv_sites *sites,
                     size_t site);

/* Raises the site's bound, to INFINITY if it has no normal, is blocked, or cannot reach the goal.
 */
void bv_examine_site(bv_examiner *examiner, const bv_task *task, bv_sites *sites, size_t site);

/* Raises the bound of an examined site that may have a plan by the densities in its cone. Adds the
 * time taken, in nanoseconds, roughly, to *work. */
void bv_weigh_cone(const bv_task *task, bv_sites *sites, size_t site, size_t *work);

#endif
