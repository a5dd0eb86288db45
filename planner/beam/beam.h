/* The beam search: a forward pass over (position, direction) cells, one step of depth at a time,
 * that keeps the most promising tip of each cell. It proves nothing. It finds the basins, several
 * at once, for the optimiser to descend. */
#ifndef BV_BEAM_H
#define BV_BEAM_H

#include "planner/beam/expand.h"
#include "planner/refine/path.h"
#include "planner/run/run.h"

enum { BV_MAX_SEEDS = 16 };

/* A tip near the goal, and the whole cost if the shortest connection finishes it. */
typedef struct bv_finish {
    int32_t tip;
    float cost;
    float landmarks[3][3]; /* points along the way, which tell routes apart */
} bv_finish;

/* All zeros is a beam search that holds nothing. */
typedef struct bv_beam {
    bv_beam_resolution resolution;
    float limit;
    bv_beam_state *states;   /* every depth's, in order */
    bv_beam_state *children; /* of the last depth, at most one to a cell */
    int32_t *cells;
    int level, level_first, level_end, next; /* the last depth's states, and the next to move */
    int child_count, cell_bits;
    bv_finish finishes[BV_MAX_SEEDS]; /* cheapest first, by different routes */
    int finish_count;
} bv_beam;

void bv_beam_destroy(bv_beam *beam);

/* Starts a pass for routes that cost under `limit`. */
bv_status bv_beam_begin(bv_beam *beam, bv_run *run, const bv_beam_resolution *resolution,
                        double limit);

/* Does a few hundred microseconds of the pass, at most. */
bv_status bv_beam_advance(bv_beam *beam, bv_run *run);

static inline bool bv_beam_is_done(const bv_beam *beam) {
    return beam->level_first == beam->level_end;
}

/* The route to finishes[index] and on to the goal. */
void bv_beam_route(const bv_beam *beam, const bv_task *task, int index, bv_path *path);

#endif
