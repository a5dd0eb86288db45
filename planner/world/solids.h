/* The solids near a point: those of a world, then those that a query lays over it. */
#ifndef BV_SOLIDS_H
#define BV_SOLIDS_H

#include "planner/world/world.h"

/* Shapes that one query must avoid besides the world's. They are numbered after those. */
typedef struct bv_overlay {
    const bv_obstacle *shapes;
    size_t count;
} bv_overlay;

typedef struct bv_nearby_solids {
    const bv_world *world;
    bv_overlay overlay;
    size_t unindexed; /* the number of the next solid that the hierarchy does not hold */
    int number;       /* of the solid last returned */
    bv_bvh_walk walk;
} bv_nearby_solids;

static inline void bv_nearby_start(bv_nearby_solids *nearby, const bv_world *world,
                                   bv_overlay overlay, bv_vec point) {
    nearby->world = world;
    nearby->overlay = overlay;
    nearby->unindexed = world->bounded_end;
    bv_bvh_start(&nearby->walk, &world->solids, point);
}

/* Leaves out the world's solids that have no bounds, for a caller who asks them in batches. */
static inline void bv_nearby_skip_unbounded(bv_nearby_solids *nearby) {
    nearby->unindexed = nearby->world->solid_end;
}

/* The next solid whose margin may come within `radius` of the point, or NULL. The radius may shrink
 * from call to call. */
static inline const bv_obstacle *bv_nearby_next(bv_nearby_solids *nearby, double radius) {
    const bv_world *world = nearby->world;
    const ptrdiff_t item = nearby->walk.count > 0 ? bv_bvh_next(&nearby->walk, radius) : -1;
    if (item >= 0) {
        nearby->number = (int)(world->mask_count + (size_t)item);
        return &world->obstacles[nearby->number];
    }
    if (nearby->unindexed == world->solid_end)
        nearby->unindexed = world->obstacle_count;
    if (nearby->unindexed == world->obstacle_count + nearby->overlay.count)
        return NULL;
    const size_t number = nearby->unindexed++;
    nearby->number = (int)number;
    return number < world->obstacle_count ? &world->obstacles[number]
                                          : &nearby->overlay.shapes[number - world->obstacle_count];
}

#endif
