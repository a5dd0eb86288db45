#include "planner/world/layers.h"

#include "planner/base/memory.h"
#include "planner/world/distance_transform.h"

#include <string.h>

/* One grid saved as a qform and as an sform differs by rounding, far below this many mm. */
#define SAME_GRID 1e-3

/* The farthest that two grids place the same voxel apart, plus the difference of their radii. */
static double grid_mismatch(const bv_grid *a, const bv_grid *b) {
    if (memcmp(a->shape, b->shape, sizeof a->shape) != 0)
        return INFINITY;
    /* `inside` reaches past the grid's edges, and the tabulated distances with it. */
    const int first[3] = {-64, -64, -64};
    const int shape[3] = {a->shape[0] + 128, a->shape[1] + 128, a->shape[2] + 128};
    const bv_grid wide_a = bv_grid_window(a, first, shape),
                  wide_b = bv_grid_window(b, first, shape);
    double worst = 0;
    for (int corner = 0; corner < 8; corner++)
        worst = bv_max(
            worst, bv_distance(bv_grid_corner(&wide_a, corner), bv_grid_corner(&wide_b, corner)));
    return worst + fabs(a->voxel_radius - b->voxel_radius);
}

static bv_status merge_members(const bv_world *world, bv_layer *layer) {
    bv_status status = BV_OK;
    for (int slot = 0; slot < bv_mask_slots(&layer->any) && status == BV_OK; slot++) {
        bv_brick_bits merged = {{0}};
        for (uint64_t left = layer->members; left != 0; left &= left - 1) {
            const bv_mask *member = world->obstacles[__builtin_ctzll(left)].mask;
            for (int k = 0; k < BV_BRICK; k++)
                merged.slice[k] |= member->store[member->table[slot]].slice[k];
        }
        status = bv_mask_put(&layer->any, slot, &merged);
    }
    return status;
}

/* The layer of mask `last` and of the earlier masks with its grid and margin. */
static bv_status make_layer(const bv_world *world, size_t last, bv_layer *layer, uint64_t *taken) {
    const bv_mask *model = world->obstacles[last].mask;
    layer->margin = world->obstacles[last].margin;
    const bv_status status = bv_mask_init(&layer->any, &model->grid, model->name);
    for (size_t m = 0; m <= last; m++) {
        const bv_obstacle *other = &world->obstacles[m];
        const double mismatch = grid_mismatch(&model->grid, &other->mask->grid);
        if (*taken >> m & 1 || mismatch > SAME_GRID || other->margin != layer->margin)
            continue;
        layer->members |= 1ULL << m;
        layer->slack = bv_max(layer->slack, mismatch);
        layer->any.beyond |= other->mask->beyond;
    }
    *taken |= layer->members;
    return status == BV_OK ? merge_members(world, layer) : status;
}

bv_status bv_world_make_layers(bv_world *world, double reach, bv_pool *pool, char *why) {
    bv_status status = BV_OK;
    world->layers = bv_allocate_zeroed(NULL, world->mask_count, sizeof *world->layers, &status);
    uint64_t taken = 0;
    /* From the last, so that the mask with voxels past its edges lends its layer its exact grid. */
    for (size_t m = world->mask_count; m-- > 0 && status == BV_OK;) {
        if (taken >> m & 1)
            continue;
        bv_layer *layer = &world->layers[world->layer_count++];
        status = make_layer(world, m, layer, &taken);
        if (status == BV_OK)
            status = bv_layer_transform(layer, reach + layer->margin + layer->any.grid.voxel_radius,
                                        pool, why);
    }
    return status;
}

void bv_world_drop_layers(bv_world *world) {
    for (size_t l = 0; l < world->layer_count; l++) {
        bv_mask_destroy(&world->layers[l].any);
        bv_field_destroy(&world->layers[l].distances);
    }
    bv_release(world->layers);
    world->layers = NULL;
    world->layer_count = 0;
}
