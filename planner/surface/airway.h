/* An airway tree as a bronchoscope meets it: for each voxel of the wall, the widest scope that gets
 * there from the trachea, and the way that it then points. docs/regions.md defines both. */
#ifndef BV_AIRWAY_H
#define BV_AIRWAY_H

#include "planner/world/mask.h"

typedef struct bv_airway_wall {
    float axis[3]; /* unit, leading away from the trachea */
    float width;   /* mm; -1 if no scope gets there */
} bv_airway_wall;

typedef struct bv_airway {
    uint32_t *first; /* by brick slot: where its walls begin, in bv_brick_walls's order */
    bv_airway_wall *walls;
} bv_airway;

/* `trachea` is a point at the top of it, or NULL for the most superior end of the wide airways.
 * After a failure the airway may still be destroyed. */
bv_status bv_airway_init(bv_airway *airway, const bv_mask *mask, const bv_vec *trachea, char *why);
void bv_airway_destroy(bv_airway *airway);

static inline const bv_airway_wall *bv_airway_walls(const bv_airway *airway, int slot) {
    return airway->walls + airway->first[slot];
}

#endif
