/* Duty cycling for a robot that cannot make very short steps. */
#ifndef BV_LONG_STEPS_H
#define BV_LONG_STEPS_H

#include "planner/verify/duty.h"

/* As bv_duty_cycle for the query's own goal, but with no arc under `min_step`. Exact cycles cannot
 * always do that, so it rounds them and optimises the steps back onto the plan, and they end in the
 * goal but not quite on the plan's last pose. */
bv_status bv_cycle_in_long_steps(const bv_world *world, const bv_query *query, const bv_arc *arcs,
                                 size_t count, double deviation, double min_step,
                                 bv_cycled_plan *schedule, char *why);

#endif
