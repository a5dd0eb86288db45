/* Nodes by position: a hash table of small cubes, each with a chain of the nodes in it. */
#ifndef BV_SEARCH_SPATIAL_HASH_H
#define BV_SEARCH_SPATIAL_HASH_H

#include "planner/base/memory.h"
#include "planner/kinematics/vec.h"
#include "planner/search/reserve.h"

#include <stdint.h>

enum { BV_MAX_NEAR_CUBES = 8 };

/* Links count from 1, so that 0 is an empty slot and the end of a chain. */
typedef struct bv_hash_slot {
    uint32_t tag, first;
} bv_hash_slot;

typedef struct bv_hash_link {
    uint32_t node, next;
} bv_hash_link;

typedef struct bv_cubes {
    bv_vec corner;
    double per_mm;
    double radius; /* of a look-up, in cubes */
} bv_cubes;

typedef struct bv_hash_table {
    bv_hash_slot *slots;
    size_t slot_count; /* a power of two */
} bv_hash_table;

/* All zeros is empty. */
typedef struct bv_spatial_hash {
    bv_hash_table table;
    bv_hash_link *links;
    size_t count, capacity;
    bv_growth link_growth;
    bv_hash_table larger; /* is taking over, and has a copy of the first `moved` slots */
    size_t moved;
} bv_spatial_hash;

/* For look-ups within `radius`, near `centre`. `phase`, in (0, 1), shifts the cubes' walls. */
bv_cubes bv_cubes_for(bv_vec centre, double radius, double phase);

/* It may return BV_UNFINISHED. */
bv_status bv_spatial_hash_reserve(bv_spatial_hash *hash, bv_ledger *ledger, size_t more);

/* Does a small part of the next growth, if that is near. Nodes may be inserted between calls. */
bv_status bv_spatial_hash_grow_ahead(bv_spatial_hash *hash, bv_ledger *ledger);
void bv_spatial_hash_destroy(bv_spatial_hash *hash);

/* The tags of the cubes that come within the radius of `point`, its own first. */
int bv_cubes_near(const bv_cubes *cubes, bv_vec point, uint32_t tags[BV_MAX_NEAR_CUBES]);

static inline size_t bv_hash_home(const bv_hash_table *table, uint32_t tag) {
    return (size_t)(((uint64_t)tag * table->slot_count) >> 32);
}

/* The cube's slot, or the empty one that it would take. Cubes with one tag share a chain. */
static inline bv_hash_slot *bv_hash_find(const bv_hash_table *table, uint32_t tag) {
    size_t at = bv_hash_home(table, tag);
    while (table->slots[at].first && table->slots[at].tag != tag)
        at = (at + 1) & (table->slot_count - 1);
    return &table->slots[at];
}

static inline void bv_spatial_hash_insert(bv_spatial_hash *hash, uint32_t tag, uint32_t node) {
    bv_hash_slot *slot = bv_hash_find(&hash->table, tag);
    hash->links[++hash->count] = (bv_hash_link){node, slot->first};
    *slot = (bv_hash_slot){tag, (uint32_t)hash->count};
    if ((size_t)(slot - hash->table.slots) < hash->moved)
        *bv_hash_find(&hash->larger, tag) = *slot;
}

#endif
