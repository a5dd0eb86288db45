#include "planner/base/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* In bytes: a cache line, the smallest block that is worth a system call, and a huge page. */
enum { ALIGNMENT = 64, LEAST_MAPPED = 64 << 10, HUGE_PAGE = 2 << 20 };

/* Sits just before each block. */
typedef struct header {
    bv_ledger *ledger;
    void *base;
    size_t charged;
    size_t mapped; /* 0 for a block from the heap */
} header;

static size_t round_up(size_t value, size_t multiple) {
    return (value + multiple - 1) / multiple * multiple;
}

static char *align_up(char *address, size_t multiple) {
    return address + (multiple - (uintptr_t)address % multiple) % multiple;
}

static bool charge(bv_ledger *ledger, size_t bytes) {
    if (!ledger)
        return true;
    size_t used = atomic_load(&ledger->used);
    do {
        if (used > ledger->limit || bytes > ledger->limit - used)
            return false;
    } while (!atomic_compare_exchange_weak(&ledger->used, &used, used + bytes));
    return true;
}

static void refund(bv_ledger *ledger, size_t bytes) {
    if (ledger)
        atomic_fetch_sub(&ledger->used, bytes);
}

/* A world's contents start on a huge page's boundary, with the header in a small page before it.
 * A search, which has a ledger, gets small pages: in a virtual machine the first touch of a huge
 * one can take 3 ms, which holds up a stop. */
static char *map_block(header *about) {
    about->mapped = about->charged + (about->ledger ? 0 : 2 * (size_t)HUGE_PAGE);
    about->base =
        mmap(NULL, about->mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (about->base == MAP_FAILED)
        return NULL;
    if (about->ledger)
        return align_up((char *)about->base + sizeof(header), ALIGNMENT);
    char *block = align_up((char *)about->base + sizeof(header), HUGE_PAGE);
#ifdef MADV_HUGEPAGE
    madvise(block, about->charged / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return block;
}

static char *heap_block(header *about) {
    about->base = malloc(about->charged);
    return about->base ? align_up((char *)about->base + sizeof(header), ALIGNMENT) : NULL;
}

/* The heap keeps the holes that freed blocks leave, which a ledger does not count. So a block that
 * is more than a small share of the limit comes straight from the system, and goes back to it. */
static size_t least_mapped(const bv_ledger *ledger) {
    const size_t share = ledger ? ledger->limit / 256 : HUGE_PAGE;
    return share < LEAST_MAPPED ? LEAST_MAPPED : share < HUGE_PAGE ? share : HUGE_PAGE;
}

static void *obtain(bv_ledger *ledger, size_t count, size_t size, bool zeroed, bv_status *status) {
    if (size != 0 && count > SIZE_MAX / 2 / size) {
        *status = ledger ? BV_OVER_BUDGET : BV_NO_MEMORY;
        return NULL;
    }
    const size_t bytes = count * size;
    const bool mapped = BV_MAY_MAP && bytes >= least_mapped(ledger);
    header about = {.ledger = ledger, .charged = round_up(bytes + sizeof(header) + ALIGNMENT, 16)};
    if (!charge(ledger, about.charged)) {
        *status = BV_OVER_BUDGET;
        return NULL;
    }
    char *block = mapped ? map_block(&about) : heap_block(&about);
    if (!block) {
        refund(ledger, about.charged);
        *status = BV_NO_MEMORY;
        return NULL;
    }
    memcpy(block - sizeof about, &about, sizeof about);
    if (zeroed && !mapped)
        memset(block, 0, bytes);
    return block;
}

void *bv_allocate(bv_ledger *ledger, size_t count, size_t size, bv_status *status) {
    return obtain(ledger, count, size, false, status);
}

void *bv_allocate_zeroed(bv_ledger *ledger, size_t count, size_t size, bv_status *status) {
    return obtain(ledger, count, size, true, status);
}

void *bv_grow(bv_ledger *ledger, void *block, size_t *capacity, size_t needed, size_t size,
              bv_status *status) {
    if (block && needed <= *capacity)
        return block;
    const size_t held = block ? *capacity : 0;
    size_t wanted = 2 * held > needed ? 2 * held : needed;
    if (wanted < 4)
        wanted = 4;
    void *larger = bv_allocate(ledger, wanted, size, status);
    if (!larger)
        return NULL;
    if (block)
        memcpy(larger, block, held * size);
    bv_release(block);
    *capacity = wanted;
    return larger;
}

void bv_release(void *block) {
    if (!block)
        return;
    header about;
    memcpy(&about, (char *)block - sizeof about, sizeof about);
    refund(about.ledger, about.charged);
    if (about.mapped)
        munmap(about.base, about.mapped);
    else
        free(about.base);
}

size_t bv_ledger_available(const bv_ledger *ledger) {
    if (!ledger)
        return SIZE_MAX;
    const size_t used = atomic_load(&ledger->used);
    return used < ledger->limit ? ledger->limit - used : 0;
}

char *bv_copy_text(const char *text, bv_status *status) {
    const size_t bytes = strlen(text) + 1;
    char *copy = bv_allocate(NULL, bytes, 1, status);
    if (copy)
        memcpy(copy, text, bytes);
    return copy;
}
