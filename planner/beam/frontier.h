/* The children of one depth of the beam search: at most one to a cell of position and direction. */
#ifndef BV_BEAM_FRONTIER_H
#define BV_BEAM_FRONTIER_H

#include "planner/base/memory.h"
#include "planner/beam/expand.h"

/* All zeros is a frontier that holds nothing. */
typedef struct bv_frontier {
    bv_beam_state *children;
    int32_t *slots; /* a hash table from cells to children */
    int count, slot_bits;
    bv_float3 axes[3]; /* two across the line from the start to the goal, and that line */
    float cell;        /* mm; the resolution's, or more while exploring */
    float look_ahead;  /* mm: a state's direction counts by where it would be after this */
    float phase, per_cell, per_layer;
} bv_frontier;

/* After a failure it may still be destroyed. */
bv_status bv_frontier_init(bv_frontier *frontier, bv_ledger *ledger, const bv_task *task,
                           const bv_beam_resolution *resolution);
void bv_frontier_destroy(bv_frontier *frontier);

/* Empties it, for the children of so many states. */
void bv_frontier_open(bv_frontier *frontier, int parents);

/* Sets each child's `cell`. Any thread may call it. */
void bv_frontier_locate(const bv_frontier *frontier, bv_beam_state *children, int count);

/* Keeps each located child that has the least f in its cell. */
void bv_frontier_add(bv_frontier *frontier, const bv_beam_state *children, int count);

/* Copies at most the resolution's width of them to `kept`, and returns how many. */
int bv_frontier_select(bv_frontier *frontier, const bv_beam_resolution *resolution,
                       bv_beam_state *kept);

#endif
