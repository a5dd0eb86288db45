#include "planner/world/view.h"

#include "planner/base/memory.h"
#include "planner/world/layers.h"

#include <stddef.h>
#include <string.h>

/* Other threads may be changing the count of references, which comes first. */
static void copy_world(const bv_world *world, bv_world *view) {
    const size_t first = offsetof(bv_world, finished);
    memset(view, 0, first);
    memcpy((char *)view + first, (const char *)world + first, sizeof *view - first);
}

void bv_world_view_for_length(const bv_world *world, bv_world *view) {
    copy_world(world, view);
    view->cost = (bv_cost){.constant = 1};
    bv_cost_summarise(&view->cost);
}

bool bv_shares_table(const bv_world *world, int obstacle) {
    if (obstacle == BV_EVERY_OBSTACLE || (size_t)obstacle >= world->mask_count)
        return false;
    for (size_t l = 0; l < world->layer_count; l++)
        if (world->layers[l].members == 1ULL << obstacle)
            return false;
    return true;
}

/* Masks are merged only if their margins are equal, so one with a margin like no other gets a layer
 * to itself. */
static bv_status make_tables(bv_margin_view *view, bv_pool *pool, char *why) {
    bv_world *world = &view->world;
    double *margin = &world->obstacles[view->obstacle].margin;
    for (bool is_shared = true; is_shared;) {
        *margin = nextafter(*margin, INFINITY);
        is_shared = false;
        for (size_t m = 0; m < world->mask_count; m++)
            is_shared |= (int)m != view->obstacle && world->obstacles[m].margin == *margin;
    }
    view->has_own_tables = true;
    world->layer_count = 0;
    return bv_world_make_layers(world, world->reach, pool, why);
}

bv_status bv_margin_view_init(bv_margin_view *view, const bv_world *world, int obstacle,
                              bv_pool *pool, char *why) {
    copy_world(world, &view->world);
    view->original = world;
    view->obstacle = obstacle;
    view->has_own_tables = false;
    view->world.layers = NULL;
    bv_status status = BV_OK;
    view->world.obstacles = bv_allocate(NULL, world->obstacle_count, sizeof(bv_obstacle), &status);
    if (status != BV_OK)
        return status;
    for (size_t o = 0; o < world->obstacle_count; o++)
        view->world.obstacles[o] = world->obstacles[o];
    if (bv_shares_table(world, obstacle))
        return make_tables(view, pool, why);
    view->world.layers = bv_allocate(NULL, world->layer_count, sizeof(bv_layer), &status);
    for (size_t l = 0; l < world->layer_count && status == BV_OK; l++)
        view->world.layers[l] = world->layers[l];
    return status;
}

void bv_margin_view_destroy(bv_margin_view *view) {
    if (view->has_own_tables)
        bv_world_drop_layers(&view->world);
    bv_release(view->world.layers);
    bv_release(view->world.obstacles);
    memset(view, 0, sizeof *view);
}

void bv_margin_view_set(bv_margin_view *view, double value) {
    bv_world *world = &view->world;
    if (view->obstacle != BV_EVERY_OBSTACLE)
        world->obstacles[view->obstacle].margin = value;
    for (size_t o = 0; view->obstacle == BV_EVERY_OBSTACLE && o < world->obstacle_count; o++)
        world->obstacles[o].margin = value * view->original->obstacles[o].margin;
    for (bv_layer *layer = world->layers; layer < world->layers + world->layer_count; layer++)
        layer->margin = world->obstacles[__builtin_ctzll(layer->members)].margin;
}
