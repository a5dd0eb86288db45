/* Everything that changes OPEN and CLOSED, done by one thread and in one order. */
#include "planner/search/state.h"

/* Compiled once for each value of `watched`, so that a search with no listener tests for none. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED void queue_node(bv_rcs *search, bool watched, const bv_node *node) {
    assert(search->open.heap.count + 1 < search->open.heap.capacity);
    const uint32_t id = search->node_count++;
    *bv_rcs_node(search, id) = *node;
    bv_heap_push(&search->open.heap, bv_open_key(search->policy.orders_by_f ? node->f : 0, id));
    bv_rank_window_enter(&search->open.window, node->rank);
    if (watched)
        bv_report_node(search, BV_EVENT_QUEUED, id, BV_NO_NODE);
}

SPECIALISED void push_successors(bv_rcs *search, bool watched, const bv_successors *group) {
    bv_open_add_successors(&search->open, group);
    if (watched)
        bv_report_successors(search, group);
}

void bv_push_root(bv_rcs *search) {
    const bv_task *task = &search->run->task;
    const bv_node root = {.frame = task->start,
                          .f = search->policy.heuristic_weight *
                               bv_rcs_least_length(search, &task->start),
                          .parent = BV_NO_NODE,
                          .closed_as = BV_NO_NODE};
    bv_report(search, &(bv_event){.kind = BV_EVENT_PUSHED, .parent = BV_NO_NODE, .id = BV_NO_NODE});
    queue_node(search, true, &root);
}

static size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t take_chunk(bv_rcs *search, bv_chunk *chunk, size_t items) {
    bv_open *open = &search->open;
    chunk->group_count = chunk->popped_count = chunk->outcome_count = chunk->node_count = 0;
    chunk->inevitable = 0;
    /* Groups go first, since any of their successors may be the least. */
    if (open->ready.top) {
        const size_t count = bv_stack_take(&open->ready, &open->spares, chunk->groups, items);
        chunk->group_count = (int)count;
        return count;
    }
    const size_t count = least_of(items, open->heap.count);
    for (size_t i = 0; i < count; i++)
        chunk->popped[i] = (uint32_t)bv_heap_pop(&open->heap);
    for (size_t i = 0; bv_rcs_is_watched(search) && i < count; i++)
        bv_report_node(search, BV_EVENT_POPPED, chunk->popped[i], BV_NO_NODE);
    chunk->popped_count = (int)count;
    return count;
}

void bv_take_batch(bv_rcs *search, bv_batch *batch, size_t items, size_t per_chunk) {
    while (batch->items < items && (search->open.ready.top || search->open.heap.count > 0))
        batch->items += take_chunk(search, &batch->chunks[batch->count++],
                                   least_of(per_chunk, items - batch->items));
}

static void report_outcome(bv_rcs *search, const bv_outcome *outcome) {
    const bv_successors *named = &outcome->refinements;
    bv_report(search, &(bv_event){.kind = (bv_event_kind)outcome->kind,
                                  .parent = named->parent,
                                  .primitive = named->primitive,
                                  .rank = named->rank - 1,
                                  .f = outcome->value,
                                  .id = BV_NO_NODE});
}

SPECIALISED void commit_successors(bv_rcs *search, bool watched, const bv_chunk *chunk) {
    const bv_node *node = chunk->nodes;
    for (int i = 0; i < chunk->outcome_count; i++) {
        const bv_outcome *outcome = &chunk->outcomes[i];
        if (outcome->kind == BV_EVENT_QUEUED) {
            queue_node(search, watched, node++);
            continue;
        }
        if (watched)
            report_outcome(search, outcome);
        /* Nodes that nobody looked at do not count. */
        search->settled += outcome->kind < BV_EVENT_EQUIVALENT;
        if (outcome->refines)
            push_successors(search, watched, &outcome->refinements);
    }
    for (int i = 0; i < chunk->group_count; i++)
        bv_rank_window_leave(&search->open.window, chunk->groups[i].rank);
}

void bv_commit_inevitable_collisions(bv_rcs *search, const bv_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        const bv_chunk *chunk = &batch->chunks[i];
        for (uint32_t left = chunk->inevitable; left != 0; left &= left - 1) {
            bv_rcs_node(search, chunk->groups[__builtin_ctz(left)].parent)->inevitable = true;
            search->inevitable_count++;
        }
    }
}

static uint32_t witness_in_cube(const bv_rcs *search, const bv_node *node, uint32_t tag) {
    const bv_dominance rule = search->policy.dominance;
    const bv_hash_link *links = search->closed.links;
    for (uint32_t at = bv_hash_find(&search->closed.table, tag)->first; at; at = links[at].next) {
        const bv_node *other = bv_rcs_node(search, links[at].node);
        const bv_spent theirs = {other->cost, other->steps}, ours = {node->cost, node->steps};
        const double apart = bv_distance(other->frame.position, node->frame.position);
        if (!bv_dominates(rule, apart, theirs, ours))
            continue;
        const double angle = bv_frame_angle(&other->frame, &node->frame);
        if (bv_dominates(rule, apart + search->run->settings.angle_weight * angle, theirs, ours))
            return links[at].node;
    }
    return BV_NO_NODE;
}

static uint32_t find_witness(const bv_rcs *search, const bv_node *node, const bv_outcome *outcome) {
    if (!outcome->near_wall)
        return witness_in_cube(search, node, outcome->tag);
    uint32_t tags[BV_MAX_NEAR_CUBES], witness = BV_NO_NODE;
    const int count = bv_cubes_near(&search->cubes, node->frame.position, tags);
    for (int i = 0; i < count && witness == BV_NO_NODE; i++)
        witness = witness_in_cube(search, node, tags[i]);
    return witness;
}

/* Lines 5, 8 and 9 of Algorithm 1. */
SPECIALISED void close_node(bv_rcs *search, bool watched, uint32_t id, const bv_outcome *outcome) {
    bv_node *node = bv_rcs_node(search, id);
    assert(node->closed_as == BV_NO_NODE);
    if (search->policy.dominance.d_sim > 0) {
        const uint32_t witness = find_witness(search, node, outcome);
        if (witness != BV_NO_NODE) {
            if (watched)
                bv_report_node(search, BV_EVENT_DUPLICATE, id, witness);
            return;
        }
        bv_spatial_hash_insert(&search->closed, outcome->tag, id);
    }
    node->closed_as = search->closed_count++;
    if (watched)
        bv_report_node(search, BV_EVENT_EXPANDED, id, BV_NO_NODE);
    if (outcome->value < INFINITY)
        search->candidates.items[search->candidates.count++] = (bv_candidate){outcome->value, id};
    push_successors(search, watched,
                    &(bv_successors){.parent = id, .rank = outcome->refinements.rank});
}

SPECIALISED void commit_popped(bv_rcs *search, bool watched, const bv_chunk *chunk) {
    const bv_hash_table *closed = &search->closed.table;
    for (int i = 0; i < chunk->popped_count && closed->slots; i++)
        if (chunk->outcomes[i].kind == BV_EVENT_EXPANDED)
            __builtin_prefetch(&closed->slots[bv_hash_home(closed, chunk->outcomes[i].tag)]);
    for (int i = 0; i < chunk->popped_count; i++) {
        const bv_outcome *outcome = &chunk->outcomes[i];
        if (outcome->kind == BV_EVENT_EXPANDED)
            close_node(search, watched, chunk->popped[i], outcome);
        else if (watched)
            bv_report_node(search, (bv_event_kind)outcome->kind, chunk->popped[i], BV_NO_NODE);
        if (outcome->refines)
            push_successors(search, watched, &outcome->refinements);
        bv_rank_window_leave(&search->open.window, outcome->refinements.rank - 1);
    }
    search->settled += (uint64_t)chunk->popped_count;
}

SPECIALISED void commit_chunk(bv_rcs *search, bool watched, const bv_chunk *chunk) {
    if (chunk->group_count > 0)
        commit_successors(search, watched, chunk);
    else
        commit_popped(search, watched, chunk);
}

/* Another core may have written the chunk. */
static void prefetch_chunk(const bv_chunk *chunk) {
    bv_prefetch(chunk->outcomes, (size_t)chunk->outcome_count * sizeof(bv_outcome));
    bv_prefetch(chunk->nodes, (size_t)chunk->node_count * sizeof(bv_node));
}

void bv_commit_batch(bv_rcs *search, bv_batch *batch) {
    for (size_t i = 0; i < batch->count; i++) {
        if (i + 1 < batch->count)
            prefetch_chunk(&batch->chunks[i + 1]);
        if (bv_rcs_is_watched(search))
            commit_chunk(search, true, &batch->chunks[i]);
        else
            commit_chunk(search, false, &batch->chunks[i]);
    }
    batch->count = batch->examined = batch->items = 0;
    bv_open_slide(&search->open);
}
