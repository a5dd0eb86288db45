/* Dial's priority queue: items under small whole-number keys, least first. No key may be under the
 * last one taken. */
#ifndef BV_BUCKET_QUEUE_H
#define BV_BUCKET_QUEUE_H

#include "planner/base/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct bv_bucket_entry {
    uint32_t item, next;
} bv_bucket_entry;

/* Entries are numbered from 1, and 0 ends a list. */
typedef struct bv_bucket_queue {
    uint32_t *heads; /* by key */
    uint32_t key;    /* no item has a lower one; `key_count` once it has run empty */
    uint32_t key_count;
    bv_bucket_entry *entries;
    size_t used, capacity;
    uint32_t spare; /* the list of entries that were taken */
} bv_bucket_queue;

/* After a failure it may still be destroyed. */
static inline bv_status bv_bucket_queue_init(bv_bucket_queue *queue, uint32_t key_count,
                                             bv_ledger *ledger) {
    bv_status status = BV_OK;
    *queue = (bv_bucket_queue){.key_count = key_count, .used = 1};
    queue->heads = bv_allocate_zeroed(ledger, key_count, sizeof *queue->heads, &status);
    return status;
}

static inline void bv_bucket_queue_destroy(bv_bucket_queue *queue) {
    bv_release(queue->heads);
    bv_release(queue->entries);
    *queue = (bv_bucket_queue){0};
}

/* An item whose key is too high is left out. Leaves *status alone on success. */
static inline void bv_bucket_push(bv_bucket_queue *queue, uint32_t key, uint32_t item,
                                  bv_ledger *ledger, bv_status *status) {
    if (key >= queue->key_count)
        return;
    if (!queue->spare && queue->used >= queue->capacity) {
        bv_bucket_entry *entries = bv_grow(ledger, queue->entries, &queue->capacity,
                                           queue->used + 1024, sizeof *entries, status);
        if (!entries)
            return;
        queue->entries = entries;
    }
    const uint32_t entry = queue->spare ? queue->spare : (uint32_t)queue->used++;
    queue->spare = queue->spare ? queue->entries[entry].next : 0;
    queue->entries[entry] = (bv_bucket_entry){item, queue->heads[key]};
    queue->heads[key] = entry;
}

/* Takes an item whose key is then queue->key. False if there is none. */
static inline bool bv_bucket_pop(bv_bucket_queue *queue, uint32_t *item) {
    while (queue->key < queue->key_count && !queue->heads[queue->key])
        queue->key++;
    if (queue->key == queue->key_count)
        return false;
    const uint32_t entry = queue->heads[queue->key];
    *item = queue->entries[entry].item;
    queue->heads[queue->key] = queue->entries[entry].next;
    queue->entries[entry].next = queue->spare;
    queue->spare = entry;
    return true;
}

#endif
