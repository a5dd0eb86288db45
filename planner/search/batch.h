/* The nodes in flight. Threads examine a batch's chunks in any order, reading only what no commit
 * is changing, and the chunks are then committed in order. */
#ifndef BV_SEARCH_BATCH_H
#define BV_SEARCH_BATCH_H

#include "planner/search/spatial_hash.h"
#include "planner/search/successors.h"
#include "planner/search/trace.h"
#include "planner/search/tuning.h"

enum { BV_CHUNK_OUTCOMES = BV_CHUNK_ITEMS * BV_MAX_SUCCESSORS };
_Static_assert(BV_CHUNK_ITEMS <= 32, "bv_chunk.inevitable has a bit for each");

/* What became of one node. */
typedef struct bv_outcome {
    bv_successors refinements; /* which also names the node: its parent, primitive and rank + 1 */
    double value; /* its f; if it is to be expanded, the cost of its plan or INFINITY */
    uint32_t tag; /* if it is to be expanded, its cube in CLOSED */
    uint8_t kind; /* a bv_event_kind */
    bool refines;
    bool near_wall; /* of that cube, so that a witness may lie in another */
} bv_outcome;

/* One thread's work at a time: groups of lazy successors to examine, or popped nodes to expand. */
typedef struct bv_chunk {
    _Alignas(64) int group_count;
    int popped_count;
    int outcome_count, node_count;
    uint32_t inevitable; /* bit i: a collision was found inevitable from the parent of group i */
    uint32_t popped[BV_CHUNK_ITEMS];
    bv_successors groups[BV_CHUNK_ITEMS];
    bv_outcome outcomes[BV_CHUNK_OUTCOMES];
    bv_node nodes[BV_CHUNK_OUTCOMES]; /* one for each outcome of BV_EVENT_QUEUED */
} bv_chunk;

typedef struct bv_batch {
    _Alignas(64) bv_chunk *chunks;
    size_t count, capacity;
    size_t examined; /* chunks, so that a search can stop within a batch */
    size_t items;
    double best; /* when its examining began, so that a stop changes nothing */
} bv_batch;

static inline void bv_prefetch(const void *first, size_t size) {
    for (size_t at = 0; at < size; at += 64)
        __builtin_prefetch((const char *)first + at);
}

#endif
