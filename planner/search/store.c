#include "planner/search/store.h"

#include "planner/search/reserve.h"
#include "planner/search/tuning.h"

enum { MAX_NODES = INT32_MAX };

static uint32_t next_slab_pages(const bv_store *store, const bv_ledger *ledger) {
    const size_t page_bytes = BV_PAGE_NODES * sizeof(bv_node);
    size_t pages = store->pages.count;
    if (pages >= BV_DOUBLING_PAGES)
        pages = BV_LARGE_SLAB_BYTES / page_bytes;
    if (ledger && pages > bv_ledger_available(ledger) / (2 * page_bytes))
        pages = bv_ledger_available(ledger) / (2 * page_bytes);
    return pages > 0 ? (uint32_t)pages : 1;
}

static bv_status add_slab(bv_store *store, bv_ledger *ledger) {
    const uint32_t pages = next_slab_pages(store, ledger);
    bv_status status = BV_OK;
    BV_RESERVE(ledger, store->pages.table, store->table_capacity, store->pages.count + pages,
               status);
    BV_RESERVE(ledger, store->slabs, store->slab_capacity, store->slab_count + 1, status);
    if (status != BV_OK)
        return status;
    bv_node *slab = bv_allocate(ledger, (size_t)pages * BV_PAGE_NODES, sizeof *slab, &status);
    if (!slab)
        return status;
    store->slabs[store->slab_count++] = slab;
    for (size_t page = 0; page < pages; page++)
        store->pages.table[store->pages.count++] = slab + page * BV_PAGE_NODES;
    return BV_OK;
}

bv_status bv_store_reserve(bv_store *store, bv_ledger *ledger, size_t count) {
    if (count > MAX_NODES)
        return BV_OVER_BUDGET;
    bv_status status = BV_OK;
    while (status == BV_OK && store->pages.count < bv_pages_for((uint32_t)count))
        status = add_slab(store, ledger);
    return status;
}

void bv_store_destroy(bv_store *store) {
    for (size_t i = 0; i < store->slab_count; i++)
        bv_release(store->slabs[i]);
    bv_release(store->slabs);
    bv_release(store->pages.table);
}
