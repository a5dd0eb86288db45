/* The order of the look-ahead queue: a binary heap of keys, least first. Plain C, for Frama-C. */
#ifndef BV_SEARCH_HEAP_H
#define BV_SEARCH_HEAP_H

#include <stddef.h>
#include <stdint.h>

/* keys[1] to keys[count]; keys[0] is unused, so that siblings share a cache line. */
typedef struct bv_heap {
    uint64_t *keys;
    size_t count, capacity;
} bv_heap;

/*@ predicate ordered(uint64_t *keys, integer count) =
      \forall integer i; 2 <= i <= count ==> keys[i / 2] <= keys[i];

    predicate is_heap(bv_heap *heap) =
      \valid(heap) && heap->count < heap->capacity <= SIZE_MAX / 8 &&
      \valid(heap->keys + (0 .. heap->capacity - 1)) &&
      \separated(heap, heap->keys + (0 .. heap->capacity - 1)) &&
      ordered(heap->keys, heap->count); */

/* The proofs follow one key, wherever it starts, to show that none is lost. Keys are distinct, so
 * with the count that fixes the heap's contents. */
/*@ ghost extern size_t bv_followed; */

/*@ requires is_heap(heap) && heap->count + 1 < heap->capacity;
    assigns heap->count, heap->keys[1 .. heap->count + 1], bv_followed;
    ensures order: is_heap(heap) && heap->count == \old(heap->count) + 1;
    ensures keeps: 1 <= \old(bv_followed) <= \old(heap->count) ==>
      1 <= bv_followed <= heap->count && heap->keys[bv_followed] == \old(heap->keys[bv_followed]);
    ensures adds: \old(bv_followed) == heap->count ==>
      1 <= bv_followed <= heap->count && heap->keys[bv_followed] == key; */
void bv_heap_push(bv_heap *heap, uint64_t key);

/*@ requires is_heap(heap) && heap->count > 0;
    assigns heap->count, heap->keys[1 .. heap->count], bv_followed;
    ensures order: is_heap(heap) && heap->count == \old(heap->count) - 1;
    ensures \result == \old(heap->keys[1]);
    ensures least: \forall integer i; 1 <= i <= \old(heap->count) ==>
      \result <= \old(heap->keys[i]);
    ensures keeps: 2 <= \old(bv_followed) <= \old(heap->count) ==>
      1 <= bv_followed <= heap->count && heap->keys[bv_followed] == \old(heap->keys[bv_followed]);
*/
uint64_t bv_heap_pop(bv_heap *heap);

#endif
