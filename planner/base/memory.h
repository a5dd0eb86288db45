/* Allocation against a memory budget. */
#ifndef BV_MEMORY_H
#define BV_MEMORY_H

#include "planner/base/status.h"

#include <stdatomic.h>
#include <stddef.h>

/* AddressSanitizer sees neither leaks nor overruns in mapped memory. */
#if defined(__SANITIZE_ADDRESS__)
#define BV_MAY_MAP 0
#elif defined(__has_feature)
#define BV_MAY_MAP (!__has_feature(address_sanitizer))
#else
#define BV_MAY_MAP 1
#endif

/* The bytes that a search holds. Allocate from the thread that runs the search, so that a budget
 * runs out at the same place for every thread count. */
typedef struct bv_ledger {
    atomic_size_t used;
    size_t limit;
} bv_ledger;

/* Uninitialised room for `count` items, aligned to 64 bytes. Returns NULL and sets *status to
 * BV_OVER_BUDGET or BV_NO_MEMORY on failure; leaves *status alone on success. `ledger` may be NULL.
 * Large blocks come straight from the system. */
void *bv_allocate(bv_ledger *ledger, size_t count, size_t size, bv_status *status);

/* The same, filled with zeros. */
void *bv_allocate_zeroed(bv_ledger *ledger, size_t count, size_t size, bv_status *status);

/* A block of room for at least `needed` items with the contents of `block` (which may be NULL),
 * doubling *capacity as it must. On failure returns NULL, and `block` is still the caller's. */
void *bv_grow(bv_ledger *ledger, void *block, size_t *capacity, size_t needed, size_t size,
              bv_status *status);

/* Accepts NULL. The block remembers its ledger, which must outlive it. */
void bv_release(void *block);

/* The bytes that the ledger can still give. */
size_t bv_ledger_available(const bv_ledger *ledger);

/* A copy to give to bv_release. */
char *bv_copy_text(const char *text, bv_status *status);

#endif
