/* What any plan must pay between two planes, given its chord's cells. */
#ifndef BV_BOUND_WEIGHT_H
#define BV_BOUND_WEIGHT_H

#include "planner/bound/lattice/raster.h"

/* Sets states->weight to the weights of the tile of slope (x, y), whose states->g is known,
 * and says how a plan may end there. Returns its work. */
size_t bv_weigh_tile(const bv_raster *raster, const bv_column *column, int x, int y,
                     bv_states *states, bv_terminal *finish);

#endif
