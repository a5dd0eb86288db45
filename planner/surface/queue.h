/* Dijkstra's priority queue: items under whole-number keys, least first. */
#ifndef BV_SURFACE_QUEUE_H
#define BV_SURFACE_QUEUE_H

#include "planner/base/memory.h"
#include "planner/search/heap.h"

static inline bv_status bv_enqueue(bv_heap *heap, bv_ledger *ledger, uint32_t key, uint32_t item) {
    bv_status status = BV_OK;
    if (heap->count + 2 > heap->capacity) {
        uint64_t *keys =
            bv_grow(ledger, heap->keys, &heap->capacity, heap->count + 1024, sizeof *keys, &status);
        if (!keys)
            return status;
        heap->keys = keys;
    }
    bv_heap_push(heap, (uint64_t)key << 32 | item);
    return BV_OK;
}

static inline uint32_t bv_dequeue(bv_heap *heap, uint32_t *key) {
    const uint64_t least = bv_heap_pop(heap);
    *key = (uint32_t)(least >> 32);
    return (uint32_t)least;
}

#endif
