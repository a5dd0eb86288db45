/* The obstacles and the cost. Immutable once finished. */
#ifndef BV_WORLD_H
#define BV_WORLD_H

#include "planner/world/cost_terms.h"
#include "planner/world/obstacle.h"

#include <stdatomic.h>

enum { BV_MAX_MASKS = 64 };

/* Masks with one grid and one margin, merged so that one look-up serves them all. */
typedef struct bv_layer {
    bv_mask any;      /* their union */
    uint64_t members; /* bit m is set for obstacles[m] */
    double margin;
    double slack; /* a member's voxel centre, and its voxel radius, are within this of `any`'s */
    /* uint16 values: the squared distance to the nearest voxel of `any`, were the axes at right
     * angles, in steps of `unit` mm^2, rounded down and capped. Its grid is any's, padded. */
    bv_field distances;
    double unit;
    double reach; /* the cap, in mm */
} bv_layer;

typedef struct bv_world {
    atomic_size_t references;
    bool finished;
    int threads;
    double reach;

    /* An obstacle's number is its place here. Masks come first, then solids with bounds, solids
     * without, and yes/no obstacles; each group is in the order in which it was added. When
     * finished, the `inside` masks have become the last mask: their complement. */
    bv_obstacle *obstacles;
    size_t mask_count, bounded_end, solid_end, obstacle_count, obstacle_capacity;
    bv_bvh solids; /* those with bounds, grown by their margins; item 0 follows the masks */
    bv_layer *layers;
    size_t layer_count;

    /* Only until finished. The first mask's margin and clearing count. */
    bv_mask *insides;
    size_t inside_count, inside_capacity;
    double inside_margin, inside_clearing;

    bv_cost cost;

    bool sampled;            /* some obstacle only says yes or no */
    bool callback_obstacles; /* some obstacle is the caller's, and may be slow to answer */
    bool inexact;            /* some obstacle's distance may be too low */
    bool position_only;      /* neither obstacles nor cost read the tip's orientation */
    bool thread_safe;        /* every callback is */
} bv_world;

const char *bv_obstacle_name(const bv_world *world, int obstacle);

#endif
