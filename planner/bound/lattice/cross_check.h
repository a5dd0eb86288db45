/* The bound's check on itself. A valid plan's own states are kept through every level, however much
 * they cost, and no weight, g or h of theirs may exceed what the certifier says the plan pays. */
#ifndef BV_BOUND_CROSS_CHECK_H
#define BV_BOUND_CROSS_CHECK_H

#include "planner/bound/lattice/level.h"

/* Crossings count in 2^-BV_WITNESS_BITS of the root's cell, so that cells of every size agree. */
enum { BV_WITNESS_BITS = 48 };

/* A plan, cut and continued as docs/lower-bound.md says. */
typedef struct bv_witness_plan {
    int segments; /* that it enters; 0 if there is no plan */
    int64_t crossings[BV_MAX_SEGMENTS + 1][2];
    double costs[BV_MAX_SEGMENTS + 1]; /* in weight, up to each plane; the last is its whole cost */
    double closeness;                  /* h at the start over that, after the last backward pass */
} bv_witness_plan;

/* The plan must be valid, and weigh less than BV_NEVER. A callback that fails becomes the task's
 * fault, and leaves the witness empty. */
void bv_witness_follow(bv_witness_plan *witness, const bv_task *task, const bv_goal_frame *frame,
                       const bv_level *root, double scale, const bv_arc *arcs, size_t count);

/* Makes the plan's state the segment's pin, if it has one there. */
void bv_witness_pin(const bv_witness_plan *witness, bv_segment *segment);

/* Whether the segment's costs are low enough after each pass. */
bool bv_witness_allows_forward(const bv_witness_plan *witness, const bv_segment *segment);
bool bv_witness_allows_backward(bv_witness_plan *witness, const bv_segment *segment);

#endif
