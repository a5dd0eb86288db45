/* Allocation against a ledger. */
#include "planner/base/memory.h"
#include "tests/support/check.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

static void check_block(size_t bytes) {
    bv_ledger ledger = {.limit = bytes + 200};
    bv_status status = BV_OK;
    for (int again = 0; again < 2; again++) {
        char *block = bv_allocate_zeroed(&ledger, bytes, 1, &status);
        CHECK(block && status == BV_OK && (uintptr_t)block % 64 == 0);
        for (size_t i = 0; i < bytes; i++)
            CHECK(block[i] == 0);
        memset(block, 1, bytes);
        CHECK(bv_ledger_available(&ledger) <= 200);
        bv_status refusal = BV_OK;
        CHECK(!bv_allocate(&ledger, 201, 1, &refusal) && refusal == BV_OVER_BUDGET);
        bv_release(block);
        CHECK(bv_ledger_available(&ledger) == ledger.limit);
    }
}

static void test_overflow(void) {
    bv_ledger ledger = {.limit = SIZE_MAX};
    bv_status status = BV_OK;
    CHECK(!bv_allocate(&ledger, SIZE_MAX / 8 + 2, 8, &status) && status == BV_OVER_BUDGET);
    CHECK(!bv_allocate(NULL, SIZE_MAX, 1, &status) && status == BV_NO_MEMORY);
    CHECK(bv_ledger_available(&ledger) == SIZE_MAX && bv_ledger_available(NULL) == SIZE_MAX);
}

static void test_growth(void) {
    bv_ledger ledger = {.limit = 100000};
    bv_status status = BV_OK;
    size_t capacity = 0, count = 0, *items = NULL, *larger;
    while ((larger = bv_grow(&ledger, items, &capacity, count + 1, sizeof *items, &status))) {
        items = larger;
        items[count] = count;
        count++;
    }
    CHECK(status == BV_OVER_BUDGET && count == capacity && count >= 4096);
    for (size_t i = 0; i < count; i++)
        CHECK(items[i] == i);
    ledger.limit = 10;
    CHECK(bv_ledger_available(&ledger) == 0 && !bv_allocate(&ledger, 0, 0, &status));
    bv_release(items);
    CHECK(atomic_load(&ledger.used) == 0);
}

/* A freed block that stayed in the heap would count against the process, but not the ledger. */
static void test_freed_blocks_leave_the_process(void) {
    bv_ledger ledger = {.limit = 20000000};
    bv_status status = BV_OK;
    char *block = bv_allocate(&ledger, ledger.limit / 200, 1, &status);
    CHECK(block);
    const size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
    char *page = block - (uintptr_t)block % page_size;
    CHECK(msync(page, page_size, MS_ASYNC) == 0);
    bv_release(block);
    CHECK(!BV_MAY_MAP || (msync(page, page_size, MS_ASYNC) == -1 && errno == ENOMEM));
}

int main(void) {
    const size_t sizes[] = {0, 1, 63, 4096, (2 << 20) - 1, 2 << 20, (5 << 20) + 3};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        check_block(sizes[i]);
    test_overflow();
    test_growth();
    test_freed_blocks_leave_the_process();
    return 0;
}
