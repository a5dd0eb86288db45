#include "planner/world/outside.h"

#include <stdio.h>

enum { MAX_AXIS = BV_MAX_AXIS - 256, MAX_BRICKS = 1 << 23 };

/* In mm. The grid goes on past its edges, and an int must index it wherever a needle may be. */
#define THINNEST_LAYER 0.004

/* In voxels. From the entry, all of those round a clearing are equally near, and must be tried. */
enum { WIDEST_CLEARING = 1024 };

/* The box, in `target`'s indices, around the whole of `source`. */
static void box_around(const bv_grid *source, const bv_grid *target, double low[3],
                       double high[3]) {
    for (int a = 0; a < 3; a++) {
        low[a] = INFINITY;
        high[a] = -INFINITY;
    }
    for (int corner = 0; corner < 8; corner++) {
        double index[3];
        bv_vec_store(bv_grid_index(target, bv_grid_corner(source, corner)), index);
        for (int a = 0; a < 3; a++) {
            low[a] = bv_min(low[a], index[a]);
            high[a] = bv_max(high[a], index[a]);
        }
    }
}

/* The first mask's grid, grown by whole bricks until it holds every centre that lies in another. */
static bool cover(const bv_mask *insides, size_t count, int first[3], int shape[3]) {
    const bv_grid *grid = &insides[0].grid;
    double from[3] = {0, 0, 0}, to[3] = {grid->shape[0], grid->shape[1], grid->shape[2]};
    for (size_t m = 1; m < count; m++) {
        double low[3], high[3];
        box_around(&insides[m].grid, grid, low, high);
        for (int a = 0; a < 3; a++) {
            from[a] = bv_min(from[a], floor(ceil(low[a] - 1e-6) / BV_BRICK) * BV_BRICK);
            to[a] = bv_max(to[a], floor(high[a] + 1e-6) + 1);
        }
    }
    double bricks = 1;
    for (int a = 0; a < 3; a++) {
        if (to[a] - from[a] > MAX_AXIS)
            return false;
        first[a] = (int)from[a];
        shape[a] = (int)(to[a] - from[a]);
        bricks *= bv_brick_count(shape[a]);
    }
    return bricks <= MAX_BRICKS;
}

/* False only if `other` has no set voxel in the block. */
static bool may_overlap(const bv_mask *other, const bv_grid *block) {
    double low[3], high[3];
    int from[3], to[3];
    box_around(block, &other->grid, low, high);
    for (int a = 0; a < 3; a++) {
        from[a] = (int)bv_clamp(floor(low[a] / BV_BRICK), 0, other->bricks[a]);
        to[a] = (int)bv_clamp(floor((high[a] + 1) / BV_BRICK), -1, other->bricks[a] - 1);
    }
    for (int z = from[2]; z <= to[2]; z++)
        for (int y = from[1]; y <= to[1]; y++)
            for (int x = from[0]; x <= to[0]; x++)
                if (bv_mask_brick(other, x, y, z) != BV_EMPTY_BRICK)
                    return true;
    return false;
}

static bool holds_point(const bv_mask *mask, bv_vec point) {
    double index[3];
    bv_vec_store(bv_grid_index(&mask->grid, point), index);
    for (int a = 0; a < 3; a++)
        index[a] = rint(bv_clamp(index[a], -1, BV_MAX_AXIS));
    return bv_mask_is_set(mask, (int)index[0], (int)index[1], (int)index[2]);
}

static void clear_covered(const bv_mask *other, const bv_grid *block, bv_brick_bits *bits) {
    for (int k = 0; k < BV_BRICK; k++)
        for (uint64_t left = bits->slice[k]; left != 0; left &= left - 1) {
            const int bit = __builtin_ctzll(left);
            if (holds_point(other, bv_grid_centre(block, bit % BV_BRICK, bit / BV_BRICK, k)))
                bits->slice[k] &= ~(1ULL << bit);
        }
}

/* `voxel` is the brick's first, in the first mask's indices. */
static bv_brick_bits outside_brick(const bv_mask *insides, size_t count, const int voxel[3]) {
    bv_brick_bits bits =
        insides->store[bv_mask_brick(insides, voxel[0] >> 3, voxel[1] >> 3, voxel[2] >> 3)];
    for (int k = 0; k < BV_BRICK; k++)
        bits.slice[k] = ~bits.slice[k];
    for (size_t m = 1; m < count; m++) {
        const bv_grid block =
            bv_grid_window(&insides->grid, voxel, (int[3]){BV_BRICK, BV_BRICK, BV_BRICK});
        if (may_overlap(&insides[m], &block))
            clear_covered(&insides[m], &block, &bits);
    }
    return bits;
}

bv_status bv_mask_outside(bv_mask *outside, const bv_mask *insides, size_t count,
                          double entry_clearing, char *why) {
    *outside = (bv_mask){0};
    for (int a = 0; a < 3; a++)
        if (insides->grid.index_per_mm[a] * THINNEST_LAYER > 1)
            return bv_fail(why, BV_PAST_LIMIT,
                           "%s: the first inside mask's voxels must be over 4 micrometres thick",
                           insides->name);
    for (int a = 0; a < 3; a++)
        if (insides->grid.index_per_mm[a] * entry_clearing > WIDEST_CLEARING)
            return bv_fail(why, BV_PAST_LIMIT,
                           "%s: the first inside mask's entry_clearing is past the limit of %d of "
                           "its voxels",
                           insides->name, WIDEST_CLEARING);
    int first[3], shape[3];
    if (!cover(insides, count, first, shape))
        return bv_fail(why, BV_PAST_LIMIT,
                       "%s: the inside masks lie too far apart to be covered by this one's voxels",
                       insides->name);
    char name[BV_MESSAGE_SIZE / 2];
    snprintf(name, sizeof name, "the outside of %s", insides->name);
    const bv_grid grid = bv_grid_window(&insides->grid, first, shape);
    bv_status status = bv_mask_init(outside, &grid, name);
    outside->beyond = true;
    int slot = 0;
    for (int k = 0; k < shape[2]; k += BV_BRICK)
        for (int j = 0; j < shape[1]; j += BV_BRICK)
            for (int i = 0; i < shape[0] && status == BV_OK; i += BV_BRICK) {
                const int voxel[3] = {first[0] + i, first[1] + j, first[2] + k};
                const bv_brick_bits bits = outside_brick(insides, count, voxel);
                status = bv_mask_put(outside, slot++, &bits);
            }
    return status;
}
