/* The memory behind the nodes. */
#ifndef BV_SEARCH_STORE_H
#define BV_SEARCH_STORE_H

#include "planner/base/memory.h"
#include "planner/search/store_index.h"

typedef struct bv_store {
    bv_pages pages;
    size_t table_capacity;
    bv_node **slabs; /* the allocations that the pages were cut from */
    size_t slab_count, slab_capacity;
} bv_store;

/* Makes room for `count` nodes in all. A store of zeros is empty. */
bv_status bv_store_reserve(bv_store *store, bv_ledger *ledger, size_t count);
void bv_store_destroy(bv_store *store);

#endif
