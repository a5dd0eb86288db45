#include "planner/search/open.h"

bv_status bv_open_stock(bv_open *open, bv_ledger *ledger, size_t more) {
    /* Each of the two stacks may start a block that it does not fill. */
    return bv_stack_stock(&open->spares, ledger, more / BV_BLOCK_GROUPS + 2);
}

bv_status bv_open_reserve(bv_open *open, bv_ledger *ledger, size_t more) {
    bv_status status = bv_open_stock(open, ledger, more);
    BV_RESERVE_IN_STEPS(ledger, open->growth, open->heap.keys, open->heap.capacity,
                        open->heap.count + more + 1, status);
    return status;
}

void bv_open_destroy(bv_open *open) {
    bv_release(open->heap.keys);
    bv_release(open->growth.block);
    bv_stack_destroy(&open->ready);
    bv_stack_destroy(&open->waiting);
    bv_stack_destroy(&open->spares);
}

void bv_open_slide(bv_open *open) {
    if (open->window.held[0] > 0)
        return;
    open->exhausted = !bv_rank_window_slide(&open->window);
    bv_stack_join(&open->waiting, &open->ready);
}

void bv_open_widen(bv_open *open, uint32_t look_ahead) {
    if (look_ahead <= open->window.look_ahead)
        return;
    open->window.look_ahead = look_ahead;
    bv_stack_join(&open->waiting, &open->ready);
}
