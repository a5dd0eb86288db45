/* The resolutions of the beam search's passes. All of it is tuning. */
#ifndef BV_PASSES_H
#define BV_PASSES_H

#include "planner/beam/expand.h"
#include "planner/run/run.h"

/* After this many passes of one kind they get no wider, and start over with other phases. */
enum { BV_WIDENING_PASSES = 11 };

/* For the cheapest routes. Wider passes take shorter steps and smaller cells. */
bv_beam_resolution bv_improving_pass(const bv_run *run, int pass);

/* For any route at all, at a cost of 1 a mm. Passes differ widely, as the scene may have small
 * holes, long tunnels or a way that loops. */
bv_beam_resolution bv_exploring_pass(const bv_task *task, int pass);

/* The `attempt`th search for a guide, and the pass that then follows the guide. */
bv_status bv_begin_guide_search(bv_guide_search *search, bv_run *run, int attempt);
bv_beam_resolution bv_guided_pass(const bv_task *task, const bv_guide *guide, int attempt);

#endif
