/* What a plan must still pay once it leaves the lattice. */
#ifndef BV_BOUND_ESCAPE_H
#define BV_BOUND_ESCAPE_H

#include "planner/bound/lattice/pass.h"

/* The terminal weight for a column's chords of coarse slope (x, y), or BV_NEVER. A plan escapes if
 * its slope reaches the limit, as it may if `steep`, or if it crosses the last plane. */
int bv_escape_cost(const bv_pass *pass, const bv_column *column, int x, int y, bool steep);

#endif
