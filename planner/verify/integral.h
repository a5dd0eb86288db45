/* The true cost of a plan. */
#ifndef BV_INTEGRAL_H
#define BV_INTEGRAL_H

#include "planner/task/query.h"
#include "planner/verify/track.h"
#include "planner/world/world.h"

/* To within 0.2%, but a callback is only sampled. Fails only if a callback does. */
bv_status bv_plan_cost(const bv_world *world, const bv_query *query, const bv_arc *arcs,
                       size_t count, double *cost, char *why);

/* One cost map's density over one arc. */
double bv_map_integral(const bv_map *map, const bv_stretch *arc);

#endif
