/* A pass of shells over the open voxels: those that no piece of a plan may end in are unreachable.
 */
#ifndef BV_REACH_SHELL_PASS_H
#define BV_REACH_SHELL_PASS_H

#include "planner/reach/state.h"

bv_status bv_shell_pass_begin(bv_reach *reach, double chords);

/* One step. The pass is over, and its memory free, once reach->shells.task is NULL. A pass that
 * memory cannot hold ends with BV_OVER_BUDGET. */
bv_status bv_shell_pass_advance(bv_reach *reach);

#endif
