/* The parts of a pass that come between its parallel jobs. Each bv_prepare_ runs alone, and sets
 * pass->count for the jobs after it. */
#ifndef BV_BOUND_PHASES_H
#define BV_BOUND_PHASES_H

#include "planner/bound/lattice/pass.h"

/* Forward, for each segment: find the children of the parent's survivors; chart their slopes; find
 * g for each; draw the raster; weigh their chords. */
bv_status bv_prepare_survey(bv_pass *pass);
size_t bv_survey_column(bv_pass *pass, size_t index);
bv_status bv_prepare_forward_chart(bv_pass *pass);
bv_status bv_prepare_raster(bv_pass *pass);
void bv_close_forward(bv_pass *pass);

/* Backward, for each segment: chart the slopes by which it leads on; turn from the next segment's
 * h back to those; settle its own h. */
bv_status bv_prepare_backward_chart(bv_pass *pass);
void bv_close_backward(bv_pass *pass);

#endif
