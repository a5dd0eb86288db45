/* Finding a node by its number. Nodes lie in pages that never move. Plain C, for Frama-C. */
#ifndef BV_SEARCH_STORE_INDEX_H
#define BV_SEARCH_STORE_INDEX_H

#include "planner/search/node.h"

enum { BV_PAGE_NODES = 128 };

typedef struct bv_pages {
    bv_node **table;
    uint32_t count;
} bv_pages;

/*@ predicate are_pages(bv_pages *pages) =
      \valid_read(pages) && \valid_read(pages->table + (0 .. pages->count - 1)) &&
      (\forall integer p; 0 <= p < pages->count ==>
         \valid(pages->table[p] + (0 .. BV_PAGE_NODES - 1))) &&
      (\forall integer p, q, i, j; 0 <= p < pages->count && 0 <= q < pages->count && p != q &&
         0 <= i < BV_PAGE_NODES && 0 <= j < BV_PAGE_NODES ==>
         pages->table[p] + i != pages->table[q] + j);

    logic bv_node *place_of(bv_pages *pages, integer id) =
      pages->table[id / BV_PAGE_NODES] + id % BV_PAGE_NODES; */

/*@ requires are_pages(pages) && id < pages->count * BV_PAGE_NODES;
    assigns \result \from pages->table[id / BV_PAGE_NODES], id;
    ensures \result == place_of(pages, id) && \valid(\result);
    ensures own_place: \forall integer other;
      0 <= other < pages->count * BV_PAGE_NODES && other != id ==>
      \result != place_of(pages, other); */
static inline bv_node *bv_node_at(const bv_pages *pages, uint32_t id) {
    return pages->table[id / BV_PAGE_NODES] + id % BV_PAGE_NODES;
}

/* The pages that nodes 0 to count - 1 take. */
/*@ assigns \nothing;
    ensures (\result - 1) * BV_PAGE_NODES < count <= \result * BV_PAGE_NODES; */
static inline uint32_t bv_pages_for(uint32_t count) {
    return count / BV_PAGE_NODES + (count % BV_PAGE_NODES > 0 ? 1U : 0U);
}

#endif
