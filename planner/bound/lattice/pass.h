/* Making one level from the survivors of a coarser one: a forward pass, then a backward one. */
#ifndef BV_BOUND_PASS_H
#define BV_BOUND_PASS_H

#include "planner/bound/lattice/raster.h"
#include "planner/run/run.h"

typedef struct bv_pass {
    const bv_goal_frame *frame;
    bv_ledger *ledger;
    bv_level *parent, *level;
    int limit; /* states through which every path costs this much or more are dropped */

    bv_raster raster;
    bv_scratch tiles;

    int segment, phase;
    size_t next, count, batch; /* of the phase's jobs */
    atomic_size_t taken, work; /* of the batch's jobs, so far */
    atomic_bool paused;
    double pause_at;
    atomic_int ended; /* the least cost of paths that end in the segments so far */
    int proved;       /* no valid plan costs less; it rises during the forward pass */
    bool done;
} bv_pass;

/* Starts on `level`, halving the cells of the parent's segments that say so, and using the parent
 * up as it goes. The caller has set the goal frame, the ledger, the limit, and what the raster
 * knows before it is laid out. */
bv_status bv_pass_begin(bv_pass *pass, bv_level *parent, bv_level *level);

/* Does a few hundred microseconds of it, and adds to *work. */
bv_status bv_pass_step(bv_pass *pass, bv_pool *pool, size_t *work);

/* Frees its scratch space; it can still begin again. */
void bv_pass_release(bv_pass *pass);

/* The phases, in order. Each bv_prepare_ runs alone, and sets pass->count for the jobs after it.
 * Forward, for each segment: find the parent's survivors; work out their chords and stencils; find
 * the least cost up to each; draw the raster; weigh their chords. */
bv_status bv_prepare_survey(bv_pass *pass);
size_t bv_survey_column(bv_pass *pass, size_t index);
bv_status bv_prepare_chart(bv_pass *pass);
size_t bv_chart_row(bv_pass *pass, size_t index);
size_t bv_arrive_at_column(bv_pass *pass, size_t index);
bv_status bv_prepare_raster(bv_pass *pass);
size_t bv_count_stripes(const bv_pass *pass);
size_t bv_weigh_stripe(bv_pass *pass, size_t index);
void bv_close_segment(bv_pass *pass);

/* Backward, for each segment: hand it the least costs of the next one's columns, one colour of a
 * chequer at a time so that no two jobs meet; then add its own weights. */

int bv_count_colours(const bv_pass *pass);
size_t bv_hand_back_column(bv_pass *pass, size_t index, int colour);
size_t bv_settle_column(bv_pass *pass, size_t index);

#endif
