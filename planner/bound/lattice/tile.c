#include "planner/bound/lattice/tile.h"

#include <stdbool.h>

enum { PAGE_BYTES = BV_PAGE_TILES * sizeof(bv_tile) };

/* Adds `needed` pages, and a sixteenth of those held if there is ample room. */
static bv_status add_arena(bv_page_pool *pool, size_t needed) {
    const size_t generous = needed + pool->page_count / 16;
    const bool has_room = generous < bv_ledger_available(pool->ledger) / PAGE_BYTES / 4;
    const size_t count = has_room ? generous : needed;
    bv_status status = BV_OK;
    void **arenas = bv_grow(pool->ledger, pool->arenas, &pool->arena_capacity,
                            pool->arena_count + 1, sizeof *arenas, &status);
    if (!arenas)
        return status;
    pool->arenas = arenas;
    bv_tile **spare = bv_grow(pool->ledger, pool->spare, &pool->spare_capacity,
                              pool->page_count + count, sizeof(bv_tile *), &status);
    if (!spare)
        return status;
    pool->spare = spare;
    bv_tile *arena = bv_allocate(pool->ledger, count, PAGE_BYTES, &status);
    if (!arena)
        return status;
    pool->arenas[pool->arena_count++] = arena;
    pool->page_count += count;
    for (size_t i = 0; i < count; i++)
        pool->spare[pool->spare_count++] = arena + i * BV_PAGE_TILES;
    return BV_OK;
}

bv_status bv_tiles_take(bv_tiles *tiles, size_t count, bv_page_pool *pool) {
    bv_tiles_give_back(tiles, pool);
    const size_t pages = (count + BV_PAGE_TILES - 1) / BV_PAGE_TILES;
    if (pages == 0)
        return BV_OK;
    bv_status status =
        pages > pool->spare_count ? add_arena(pool, pages - pool->spare_count) : BV_OK;
    if (status == BV_OK)
        tiles->pages = bv_allocate(pool->ledger, pages, sizeof(bv_tile *), &status);
    if (status != BV_OK)
        return status;
    tiles->page_count = pages;
    for (size_t i = pages; i > 0; i--)
        tiles->pages[i - 1] = pool->spare[--pool->spare_count];
    return BV_OK;
}

void bv_tiles_give_back(bv_tiles *tiles, bv_page_pool *pool) {
    for (size_t i = 0; i < tiles->page_count; i++)
        pool->spare[pool->spare_count++] = tiles->pages[i];
    bv_release(tiles->pages);
    *tiles = (bv_tiles){0};
}

size_t bv_page_pool_room(const bv_page_pool *pool) {
    const size_t unclaimed = bv_ledger_available(pool->ledger),
                 spare = pool->spare_count * PAGE_BYTES;
    return unclaimed > SIZE_MAX - spare ? SIZE_MAX : unclaimed + spare;
}

void bv_page_pool_empty(bv_page_pool *pool) {
    for (size_t i = 0; i < pool->arena_count; i++)
        bv_release(pool->arenas[i]);
    bv_release(pool->arenas);
    bv_release(pool->spare);
    *pool = (bv_page_pool){.ledger = pool->ledger};
}
