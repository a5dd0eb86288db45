/* Tiles of costs, and the pages of memory that hold them. */
#ifndef BV_BOUND_TILE_H
#define BV_BOUND_TILE_H

#include "planner/base/memory.h"

#include <stdint.h>

/* Costs run from 0 to BV_NEVER, so that the sum of two fits 16 bits. */
enum { BV_SIDE = 4, BV_LANES = 16, BV_NEVER = 16383, BV_PAGE_TILES = 256 };

/* The costs of 4 x 4 neighbouring cells of position. Lane 4 y + x is cell (x, y). */
typedef struct bv_tile {
    _Alignas(32) int16_t lane[BV_LANES];
} bv_tile;

/* An array of tiles. Each aligned run of BV_LANES of them is contiguous. */
typedef struct bv_tiles {
    bv_tile **pages;
    size_t page_count;
} bv_tiles;

/* Levels come and go many times a second, and the first touch of fresh memory takes as long as a
 * pass over it. So pages go back to a pool, which begins as zeros but for its ledger. */
typedef struct bv_page_pool {
    bv_ledger *ledger;
    void **arenas;
    size_t arena_count, arena_capacity;
    bv_tile **spare;
    size_t spare_count, spare_capacity, page_count;
} bv_page_pool;

/* Replaces `tiles` with `count` uninitialised ones. */
bv_status bv_tiles_take(bv_tiles *tiles, size_t count, bv_page_pool *pool);
void bv_tiles_give_back(bv_tiles *tiles, bv_page_pool *pool);

/* The bytes that the pool could still hand out. */
size_t bv_page_pool_room(const bv_page_pool *pool);

/* Frees every page, all of which must have come back. The pool can still be used. */
void bv_page_pool_empty(bv_page_pool *pool);

static inline bv_tile *bv_tiles_at(const bv_tiles *tiles, size_t index) {
    return tiles->pages[index / BV_PAGE_TILES] + index % BV_PAGE_TILES;
}

#endif
