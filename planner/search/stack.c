#include "planner/search/stack.h"

static void put_block(bv_stack *stack, bv_stack_block *block) {
    block->below = stack->top;
    stack->top = block;
    if (stack->blocks++ == 0)
        stack->bottom = block;
}

static bv_stack_block *lift_block(bv_stack *stack) {
    bv_stack_block *block = stack->top;
    stack->top = block->below;
    stack->blocks--;
    return block;
}

bv_status bv_stack_stock(bv_stack *spares, bv_ledger *ledger, size_t blocks) {
    bv_status status = BV_OK;
    while (spares->blocks < blocks) {
        bv_stack_block *block = bv_allocate(ledger, 1, sizeof *block, &status);
        if (!block)
            break;
        block->count = 0;
        put_block(spares, block);
    }
    return status;
}

void bv_stack_destroy(bv_stack *stack) {
    while (stack->top)
        bv_release(lift_block(stack));
}

void bv_stack_move_block(bv_stack *from, bv_stack *to) {
    put_block(to, lift_block(from));
}

void bv_stack_join(bv_stack *from, bv_stack *to) {
    if (!from->top)
        return;
    if (to->top)
        to->bottom->below = from->top;
    else
        to->top = from->top;
    to->bottom = from->bottom;
    to->blocks += from->blocks;
    *from = (bv_stack){0};
}

size_t bv_stack_take(bv_stack *stack, bv_stack *spares, bv_successors *groups, size_t most) {
    size_t count = 0;
    while (count < most && stack->top) {
        groups[count++] = stack->top->groups[--stack->top->count];
        if (stack->top->count == 0)
            bv_stack_move_block(stack, spares);
    }
    return count;
}
