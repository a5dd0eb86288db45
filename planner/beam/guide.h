/* A guide for the beam search: a polyline from the start to the goal through the free space, for a
 * needle that could turn on the spot. Weighted A* on a grid finds it, so it leads through a hole in
 * a wall that moves of bounded curvature would meet only by luck. It proves nothing. */
#ifndef BV_BEAM_GUIDE_H
#define BV_BEAM_GUIDE_H

#include "planner/kinematics/lanes.h"
#include "planner/refine/path.h"
#include "planner/run/run.h"
#include "planner/search/heap.h"
#include "planner/task/goal_estimate.h"

enum { BV_MAX_GUIDE_CORNERS = 64 };

/* From the goal to the start, in the task's single-precision coordinates. */
typedef struct bv_guide {
    int count; /* 0 if none was found */
    bv_float3 corners[BV_MAX_GUIDE_CORNERS];
} bv_guide;

/* All zeros is a search that holds nothing. */
typedef struct bv_guide_search {
    struct bv_guide_cell *cells; /* NULL once it has ended */
    int32_t *slots;              /* a hash table from indices to cells */
    bv_heap open;
    int count, capacity, slot_bits;
    double side;    /* of a cell, in mm */
    float doubt;    /* as bv_quick_clearances takes it */
    bv_frame frame; /* of the grid: its tangent points at the goal */
    bv_sphere goal;
} bv_guide_search;

/* Starts a search among at most `capacity` cells. `roll` turns the grid, so that searches differ.
 */
bv_status bv_guide_search_begin(bv_guide_search *search, bv_run *run, double side, float doubt,
                                double roll, int capacity);
void bv_guide_search_destroy(bv_guide_search *search);

/* Does a little of the search. If that ends it, fills in `guide` and frees the cells. */
void bv_guide_search_advance(bv_guide_search *search, bv_run *run, bv_guide *guide);

/* A path along the guide, which may bend far more than the needle can. */
void bv_guide_route(const bv_guide *guide, const bv_task *task, bv_path *path);

/* How far each tip would be from the guide after `ahead` mm straight on. */
void bv_guide_distances(const bv_guide *guide, const bv_tip_lanes *tips, float ahead,
                        float distances[BV_TIP_LANES]);

#endif
