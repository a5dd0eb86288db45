/* Inevitable collisions, found by growing a region from the tip through all that it could reach. */
#ifndef BV_SEARCH_INEVITABLE_COLLISION_H
#define BV_SEARCH_INEVITABLE_COLLISION_H

#include "planner/task/task.h"

/* True only if no valid curve from `frame`, `depth` past the start, enters the goal ball. It gives
 * up, with false, after about a thousand cells. */
bool bv_collision_is_inevitable(const bv_task *task, const bv_frame *frame, double depth);

#endif
