/* What is behind a bevel_mask. */
#ifndef BV_CAPI_MASK_H
#define BV_CAPI_MASK_H

#include "capi/core/convert.h"
#include "planner/surface/airway.h"

struct bevel_mask {
    atomic_size_t references;
    bv_mask voxels;
    bevel_mask_summary summary;
    bv_airway airway; /* all zeros unless it was created as one */
    /* The goals that it has been made into, one for each depth. The list only grows. */
    _Atomic(struct bv_prepared_goal *) goals;
};

/* The goal at this depth, which lasts as long as the mask; NULL before bv_prepare_goal. */
const bv_goal_mask *bv_prepared_goal(const bevel_mask *mask, double depth);
bv_status bv_prepare_goal(bevel_mask *mask, double depth, char *why);

/* A reference to each mask that a query names. All zeros holds none. */
typedef struct bv_held_masks {
    bevel_mask **masks;
    size_t count, capacity;
} bv_held_masks;

/* `whole` has passed bv_accept_query. Release them whatever this returns. */
bv_status bv_hold_masks(bv_held_masks *held, const bevel_query *whole);
void bv_release_masks(bv_held_masks *held);

#endif
