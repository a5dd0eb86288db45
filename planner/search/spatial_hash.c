#include "planner/search/spatial_hash.h"

#include "planner/search/tuning.h"

bv_cubes bv_cubes_for(bv_vec centre, double radius, double phase) {
    const double wanted =
        bv_clamp(BV_HASH_CUBE_RADII * radius, BV_SMALLEST_HASH_CUBE, BV_LARGEST_HASH_CUBE);
    /* Over two radii, so that a look-up meets at most two cubes along an axis. */
    const double side = bv_max(wanted, 2.01 * radius);
    const double shift = side * phase;
    return (bv_cubes){.corner = bv_sub(centre, (bv_vec){shift, shift, shift}),
                      .per_mm = 1 / side,
                      .radius = radius / side + 1e-4};
}

static bv_status rehash(bv_spatial_hash *hash, bv_ledger *ledger, size_t slot_count) {
    bv_status status = BV_OK;
    if (!hash->larger)
        hash->larger = bv_allocate_zeroed(ledger, slot_count, sizeof *hash->larger, &status);
    if (!hash->larger)
        return status;
    const bv_spatial_hash next = {.slots = hash->larger, .slot_count = slot_count};
    for (const size_t pause = hash->moved + BV_SLOTS_PER_GROWTH_STEP;
         hash->moved < hash->slot_count; hash->moved++) {
        if (hash->moved == pause)
            return BV_UNFINISHED;
        const bv_hash_slot cell = hash->slots[hash->moved];
        if (cell.first)
            *bv_spatial_hash_slot(&next, cell.tag) = cell;
    }
    bv_release(hash->slots);
    hash->slots = next.slots;
    hash->slot_count = slot_count;
    hash->larger = NULL;
    hash->moved = 0;
    return BV_OK;
}

bv_status bv_spatial_hash_reserve(bv_spatial_hash *hash, bv_ledger *ledger, size_t more) {
    const size_t needed = hash->count + more + 1;
    bv_status status = BV_OK;
    BV_RESERVE_IN_STEPS(ledger, hash->link_growth, hash->links, hash->capacity, needed, status);
    if (status != BV_OK || 2 * needed <= hash->slot_count)
        return status;
    size_t slot_count = 128;
    while (slot_count < 2 * needed)
        slot_count *= 2;
    return rehash(hash, ledger, slot_count);
}

void bv_spatial_hash_destroy(bv_spatial_hash *hash) {
    bv_release(hash->slots);
    bv_release(hash->links);
    bv_release(hash->link_growth.block);
    bv_release(hash->larger);
}

/* The index along one axis, and in *side the way to a neighbour that is within the radius, or 0. */
static uint64_t locate(const bv_cubes *cubes, double offset, int *side) {
    const double place = bv_clamp(offset * cubes->per_mm + 0x1p36, 0, 0x1p37);
    const int64_t index = (int64_t)place;
    const double within = place - (double)index;
    *side = (within > 1 - cubes->radius) - (within < cubes->radius);
    return (uint64_t)index;
}

static uint32_t tag_of(uint64_t x, uint64_t y, uint64_t z) {
    uint64_t mixed =
        x * 0x9e3779b97f4a7c15ULL + y * 0xc2b2ae3d27d4eb4fULL + z * 0x165667b19e3779f9ULL;
    mixed ^= mixed >> 29;
    return (uint32_t)((mixed * 0xbf58476d1ce4e5b9ULL) >> 32);
}

int bv_cubes_near(const bv_cubes *cubes, bv_vec point, uint32_t tags[BV_MAX_NEAR_CUBES]) {
    const bv_vec offset = bv_sub(point, cubes->corner);
    int side[3], count = 0;
    const uint64_t x = locate(cubes, offset.x, &side[0]);
    const uint64_t y = locate(cubes, offset.y, &side[1]);
    const uint64_t z = locate(cubes, offset.z, &side[2]);
    for (int i = 0; i <= (side[0] != 0); i++)
        for (int j = 0; j <= (side[1] != 0); j++)
            for (int k = 0; k <= (side[2] != 0); k++)
                tags[count++] = tag_of(x + (uint64_t)(i * side[0]), y + (uint64_t)(j * side[1]),
                                       z + (uint64_t)(k * side[2]));
    return count;
}
