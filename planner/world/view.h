/* Views of a finished world, for questions about which plans are valid. A view borrows from its
 * world, and is never retained or released. */
#ifndef BV_VIEW_H
#define BV_VIEW_H

#include "planner/base/pool.h"
#include "planner/world/world.h"

/* The same obstacles, with length for the cost. */
void bv_world_view_for_length(const bv_world *world, bv_world *view);

enum { BV_EVERY_OBSTACLE = -1 };

/* A world in which one obstacle's own margin, or every one's, can be lowered. All zeros is none. */
typedef struct bv_margin_view {
    bv_world world;
    const bv_world *original;
    int obstacle;
    bool has_own_tables;
} bv_margin_view;

/* Whether the obstacle shares its distance table with others, so that a view must make its own.
 * That takes about as long, and as much memory, as the world's did. */
bool bv_shares_table(const bv_world *world, int obstacle);

/* After a failure it may still be given to bv_margin_view_destroy. */
bv_status bv_margin_view_init(bv_margin_view *view, const bv_world *world, int obstacle,
                              bv_pool *pool, char *why);
void bv_margin_view_destroy(bv_margin_view *view);

/* Sets the obstacle's margin, or for every obstacle the share of its margin that is kept. Neither
 * may raise a margin: the tables and the hierarchy of solids cover only the original's. */
void bv_margin_view_set(bv_margin_view *view, double value);

#endif
