/* What the start and the goal say directly about a chord. The passes know as much only to within a
 * cell of slope for each plane in between, which adds up to a lot where cells are coarse. */
#ifndef BV_BOUND_REACHABLE_H
#define BV_BOUND_REACHABLE_H

#include "planner/bound/lattice/level.h"

/* `costs`, with BV_NEVER in the lanes of slope (x, y) that no valid plan can be in. Adds to *work.
 */
bv_tile bv_keep_reachable(const bv_segment *segment, const bv_goal_frame *frame,
                          const bv_column *column, int x, int y, bv_tile costs, size_t *work);

#endif
