#include "planner/surface/walls.h"

#include "planner/surface/airway.h"

#define FIRST_COLUMN 0x0101010101010101ULL
#define LAST_COLUMN 0x8080808080808080ULL

static int index_along(double index, int size) {
    return (int)bv_clamp(floor(index + 0.5), -1, size);
}

bv_voxel bv_voxel_at(const bv_mask *mask, bv_vec point) {
    const bv_vec index = bv_grid_index(&mask->grid, point);
    const int *shape = mask->grid.shape;
    return (bv_voxel){index_along(index.x, shape[0]), index_along(index.y, shape[1]),
                      index_along(index.z, shape[2])};
}

int bv_slot_of(const bv_mask *mask, bv_voxel voxel) {
    const int *shape = mask->grid.shape;
    if ((unsigned)voxel.i >= (unsigned)shape[0] || (unsigned)voxel.j >= (unsigned)shape[1] ||
        (unsigned)voxel.k >= (unsigned)shape[2])
        return -1;
    return bv_brick_slot(voxel.i / BV_BRICK, voxel.j / BV_BRICK, voxel.k / BV_BRICK,
                         mask->bricks[0], mask->bricks[1]);
}

bool bv_mask_holds(const bv_mask *mask, bv_vec point) {
    const bv_voxel voxel = bv_voxel_at(mask, point);
    return bv_mask_is_set(mask, voxel.i, voxel.j, voxel.k);
}

static const uint64_t *slices(const bv_mask *mask, int x, int y, int z) {
    return mask->store[bv_mask_brick(mask, x, y, z)].slice;
}

/* Clears the voxels of the brick at (x, y, z) whose six neighbours are all set. */
static void hollow_out(const bv_mask *mask, int x, int y, int z, bv_brick_bits *bits) {
    const uint64_t *own = slices(mask, x, y, z);
    const uint64_t *left = slices(mask, x - 1, y, z), *right = slices(mask, x + 1, y, z);
    const uint64_t *back = slices(mask, x, y - 1, z), *front = slices(mask, x, y + 1, z);
    for (int k = 0; k < BV_BRICK; k++)
        bits->slice[k] &= ~(((own[k] << 1 & ~FIRST_COLUMN) | (left[k] & LAST_COLUMN) >> 7) &
                            ((own[k] >> 1 & ~LAST_COLUMN) | (right[k] & FIRST_COLUMN) << 7) &
                            (own[k] << 8 | back[k] >> 56) & (own[k] >> 8 | front[k] << 56) &
                            (k > 0 ? own[k - 1] : slices(mask, x, y, z - 1)[BV_BRICK - 1]) &
                            (k < BV_BRICK - 1 ? own[k + 1] : slices(mask, x, y, z + 1)[0]));
}

static int list_voxels(const bv_mask *mask, int slot, bool walls_only, bv_voxel *voxels) {
    if (mask->table[slot] == BV_EMPTY_BRICK)
        return 0;
    const int row = slot / mask->bricks[0];
    const int x = slot % mask->bricks[0], y = row % mask->bricks[1], z = row / mask->bricks[1];
    bv_brick_bits bits = mask->store[mask->table[slot]];
    if (walls_only)
        hollow_out(mask, x, y, z, &bits);
    int count = 0;
    for (int k = 0; k < BV_BRICK; k++)
        for (uint64_t left = bits.slice[k]; left; left &= left - 1) {
            const int bit = __builtin_ctzll(left);
            voxels[count++] = (bv_voxel){x * BV_BRICK + bit % BV_BRICK,
                                         y * BV_BRICK + bit / BV_BRICK, z * BV_BRICK + k};
        }
    return count;
}

int bv_brick_voxels(const bv_mask *mask, int slot, bv_voxel voxels[BV_BRICK_VOXELS]) {
    return list_voxels(mask, slot, false, voxels);
}

int bv_brick_walls(const bv_mask *mask, int slot, bv_voxel voxels[BV_BRICK_VOXELS]) {
    return list_voxels(mask, slot, true, voxels);
}

static bool is_within(const bv_surface *surface, bv_vec point) {
    return bv_distance(point, surface->within.centre) <= surface->within.radius &&
           (!surface->within_mask || bv_mask_holds(surface->within_mask, point));
}

int bv_brick_sites(const bv_surface *surface, int slot, bv_voxel voxels[BV_BRICK_VOXELS]) {
    const int walls = bv_brick_walls(surface->mask, slot, voxels);
    const bv_airway_wall *airway = surface->airway ? bv_airway_walls(surface->airway, slot) : NULL;
    int count = 0;
    for (int w = 0; w < walls; w++)
        if ((!airway || airway[w].width >= surface->scope_diameter) &&
            is_within(surface, bv_voxel_centre(surface->mask, voxels[w])))
            voxels[count++] = voxels[w];
    return count;
}

/* What the limits leave of a surface, for a message. */
typedef struct census {
    size_t walls, within;
    double nearest; /* from the centre of `within` */
    double widest;  /* of the airway, among the walls within */
} census;

static census take_census(const bv_surface *surface) {
    census found = {.nearest = INFINITY};
    bv_voxel voxels[BV_BRICK_VOXELS];
    for (int slot = 0; slot < bv_mask_slots(surface->mask); slot++) {
        const int count = bv_brick_walls(surface->mask, slot, voxels);
        found.walls += (size_t)count;
        for (int w = 0; w < count; w++) {
            const bv_vec point = bv_voxel_centre(surface->mask, voxels[w]);
            found.nearest = bv_min(found.nearest, bv_distance(point, surface->within.centre));
            if (!is_within(surface, point))
                continue;
            found.within++;
            if (surface->airway)
                found.widest =
                    bv_max(found.widest, bv_airway_walls(surface->airway, slot)[w].width);
        }
    }
    return found;
}

bv_status bv_require_sites(const bv_surface *surface, char *why) {
    bv_voxel voxels[BV_BRICK_VOXELS];
    for (int slot = 0; slot < bv_mask_slots(surface->mask); slot++)
        if (bv_brick_sites(surface, slot, voxels) > 0)
            return BV_OK;
    const census found = take_census(surface);
    const char *name = surface->mask->name;
    if (found.walls == 0)
        return bv_fail(why, BV_BAD_ARGUMENT, "%s has no set voxel, so its surface is empty", name);
    if (found.nearest > surface->within.radius)
        return bv_fail(why, BV_BAD_ARGUMENT,
                       "`within` misses the surface of %s: its radius is %g mm, and the surface is "
                       "%.1f mm from its centre",
                       name, surface->within.radius, found.nearest);
    if (found.within == 0)
        return bv_fail(why, BV_BAD_ARGUMENT,
                       "`within` misses the surface of %s: none of it lies in a set voxel of %s",
                       name, surface->within_mask->name);
    return bv_fail(why, BV_BAD_ARGUMENT,
                   "a bronchoscope of %g mm reaches no site on %s: the widest that does is %.1f mm",
                   surface->scope_diameter, name, floor(found.widest * 10) / 10);
}
