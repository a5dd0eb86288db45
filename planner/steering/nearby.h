/* The obstacles beside a leg, for a needle whose place of entry is not quite known. */
#ifndef BV_NEARBY_H
#define BV_NEARBY_H

#include "planner/steering/rim.h"

/* Whether the needle goes in at its start, so that the entry is as uncertain as that is. */
static inline bool bv_starts_at_entry(const bv_task *task) {
    return task->query.inserted == 0 &&
           bv_distance(task->query.entry_position, task->start.position) == 0;
}

/* The same task for a needle that went in at `entry`. It borrows all that `task` holds. */
bv_task bv_task_entered_at(const bv_task *task, bv_vec entry);

/* Finds the leg's obstacles within `reach`, were the entry `setback` mm farther from the leg. */
void bv_find_obstacles(const bv_task *task, bv_vec entry, double setback, double reach,
                       bv_leg *leg);

/* The probability that the true tip breaks the collision rule on `leg`, which begins at the
 * estimate. */
double bv_contact_probability(const bv_task *task, const bv_rim *rim, const bv_estimator *estimator,
                              const bv_leg *leg);

#endif
