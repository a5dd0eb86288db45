/* Stacks of lazy successors in small blocks, so that growing copies nothing and joining two takes
 * no time.
 */
#ifndef BV_SEARCH_STACK_H
#define BV_SEARCH_STACK_H

#include "planner/base/memory.h"
#include "planner/search/node.h"
#include "planner/search/tuning.h"

typedef struct bv_stack_block {
    struct bv_stack_block *below;
    size_t count;
    bv_successors groups[BV_BLOCK_GROUPS];
} bv_stack_block;

/* All zeros is empty. Only a stack of spares holds empty blocks. */
typedef struct bv_stack {
    bv_stack_block *top, *bottom;
    size_t blocks;
} bv_stack;

/* Allocates until there are `blocks` spares. */
bv_status bv_stack_stock(bv_stack *spares, bv_ledger *ledger, size_t blocks);
void bv_stack_destroy(bv_stack *stack);

void bv_stack_move_block(bv_stack *from, bv_stack *to);

/* Puts all of `from` beneath `to`. */
void bv_stack_join(bv_stack *from, bv_stack *to);

static inline void bv_stack_push(bv_stack *stack, bv_stack *spares, const bv_successors *group) {
    if (!stack->top || stack->top->count == BV_BLOCK_GROUPS)
        bv_stack_move_block(spares, stack);
    stack->top->groups[stack->top->count++] = *group;
}

/* Returns how many it took: `most`, unless the stack runs out. */
size_t bv_stack_take(bv_stack *stack, bv_stack *spares, bv_successors *groups, size_t most);

#endif
