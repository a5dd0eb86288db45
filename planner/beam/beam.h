/* The beam search: a forward pass over cells of position and direction, one step of depth at a
 * time, that keeps the most promising state of each cell. It proves nothing. It finds rough routes
 * through several basins of the cost at once, for the optimiser to descend. */
#ifndef BV_BEAM_H
#define BV_BEAM_H

#include "planner/beam/frontier.h"
#include "planner/refine/path.h"
#include "planner/run/run.h"

enum { BV_MAX_SEEDS = 16, BV_MAX_BEAM_STEPS = 400 };

/* A state near the goal, and the whole cost if the shortest connection finishes it. */
typedef struct bv_finish {
    int32_t state;
    float cost;
    bv_float3 landmarks[3]; /* points along the way, which tell routes apart */
} bv_finish;

/* All zeros is a beam search that holds nothing. */
typedef struct bv_beam {
    const bv_task *task; /* the run's, perhaps under another cost */
    bv_beam_resolution resolution;
    bv_beam_moves moves;
    bv_beam_state *states; /* every depth's, in order */
    bv_frontier frontier;
    int level, level_first, level_end, next; /* the last depth's states, and the next to expand */
    bv_finish finishes[BV_MAX_SEEDS];        /* cheapest first, by different routes */
    int finish_count;
} bv_beam;

void bv_beam_destroy(bv_beam *beam);

/* Starts a pass for routes that cost under `limit` in `task`, which must outlast it. */
bv_status bv_beam_begin(bv_beam *beam, bv_run *run, const bv_task *task,
                        const bv_beam_resolution *resolution, double limit);

/* Does a few hundred microseconds of the pass, at most. */
bv_status bv_beam_advance(bv_beam *beam, bv_run *run);

static inline bool bv_beam_is_done(const bv_beam *beam) {
    return beam->level_first == beam->level_end;
}

/* The route to finishes[index] and on to the goal. */
void bv_beam_route(const bv_beam *beam, int index, bv_path *path);

#endif
