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

static bv_status rehash_some(bv_spatial_hash *hash, bv_ledger *ledger, size_t needed) {
    bv_hash_table *larger = &hash->larger;
    bv_status status = BV_OK;
    if (!larger->slots) {
        larger->slot_count = 128;
        while (larger->slot_count < 2 * needed)
            larger->slot_count *= 2;
        larger->slots =
            bv_allocate_zeroed(ledger, larger->slot_count, sizeof *larger->slots, &status);
    }
    if (!larger->slots)
        return status;
    for (const size_t pause = hash->moved + BV_SLOTS_PER_GROWTH_STEP;
         hash->moved < hash->table.slot_count; hash->moved++) {
        if (hash->moved == pause)
            return BV_OK;
        const bv_hash_slot slot = hash->table.slots[hash->moved];
        if (slot.first)
            *bv_hash_find(larger, slot.tag) = slot;
    }
    bv_release(hash->table.slots);
    hash->table = *larger;
    *larger = (bv_hash_table){0};
    hash->moved = 0;
    return BV_OK;
}

/* The table starts to grow when it would be half full, and serves until three quarters. */
bv_status bv_spatial_hash_reserve(bv_spatial_hash *hash, bv_ledger *ledger, size_t more) {
    const size_t needed = hash->count + more + 1;
    bv_status status = BV_OK;
    BV_RESERVE_IN_STEPS(ledger, hash->link_growth, hash->links, hash->capacity, needed, status);
    if (status != BV_OK || 4 * needed <= 3 * hash->table.slot_count)
        return status;
    status = rehash_some(hash, ledger, needed);
    return status == BV_OK && 4 * needed > 3 * hash->table.slot_count ? BV_UNFINISHED : status;
}

bv_status bv_spatial_hash_grow_ahead(bv_spatial_hash *hash, bv_ledger *ledger) {
    return 2 * hash->count > hash->table.slot_count ? rehash_some(hash, ledger, hash->count)
                                                    : BV_OK;
}

void bv_spatial_hash_destroy(bv_spatial_hash *hash) {
    bv_release(hash->table.slots);
    bv_release(hash->links);
    bv_release(hash->link_growth.block);
    bv_release(hash->larger.slots);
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
