/* The search's workspace, and the stages that a batch goes through. */
#ifndef BV_SEARCH_STATE_H
#define BV_SEARCH_STATE_H

#include "planner/search/batch.h"
#include "planner/search/open.h"
#include "planner/search/policy.h"
#include "planner/search/proved_length.h"
#include "planner/search/store.h"
#include "planner/task/goal.h"

/* A candidate plan, which looks better than the best: to this node, and from it directly to the
 * goal. */
typedef struct bv_candidate {
    double cost;
    uint32_t node;
} bv_candidate;

typedef struct bv_candidates {
    bv_candidate *items;
    size_t count, capacity;
    bv_arc *arcs; /* scratch */
    size_t arc_capacity;
} bv_candidates;

struct bv_rcs {
    /* What examining threads read, apart from the cache lines that a commit writes meanwhile. */
    bv_run *run;
    bv_search_policy policy;
    bv_motions motions;
    bv_cubes cubes; /* of CLOSED */
    bool has_callbacks;
    bool certifies_costs; /* the second pass, which uses no midpoint sum */
    bv_listener listener;
    void *listener_context;
    struct bv_monitor *monitor; /* NULL unless invariants are checked */
    uint32_t inevitable_count;
    bv_store store;
    bv_batch *current;  /* being examined */
    bv_batch *previous; /* examined and to be committed, or else the next to be examined */

    _Alignas(64) uint32_t node_count;
    uint32_t closed_count;
    bv_open open;
    bv_spatial_hash closed;
    bv_candidates candidates;
    double best;      /* the run's, when last looked at */
    uint64_t settled; /* nodes that have left OPEN */
    bv_batch batches[2];
};

static inline bv_node *bv_rcs_node(const bv_rcs *search, uint32_t id) {
    assert(id / BV_PAGE_NODES < search->store.pages.count);
    return bv_node_at(&search->store.pages, id);
}

static inline double bv_rcs_least_length(const bv_rcs *search, const bv_frame *frame) {
    const bv_task *task = &search->run->task;
    if (!search->policy.proved_rules_only)
        return bv_goal_least_length(task, frame);
    return bv_proved_least_length(frame, bv_goal_outer_ball(&task->query.goal), task->radius);
}

static inline bool bv_rcs_is_watched(const bv_rcs *search) {
    return search->listener || search->monitor;
}

/* Tells the listener, then the monitor. */
void bv_report(bv_rcs *search, const bv_event *event);
void bv_report_node(bv_rcs *search, bv_event_kind kind, uint32_t id, uint32_t witness);
void bv_report_successors(bv_rcs *search, const bv_successors *group);

/* Puts the start into OPEN. There must be room for it. */
void bv_push_root(bv_rcs *search);

/* Takes up to `items` groups and nodes from OPEN, `per_chunk` to a chunk. */
void bv_take_batch(bv_rcs *search, bv_batch *batch, size_t items, size_t per_chunk);

/* Fills in the outcomes of one chunk or more. It changes nothing else, and any thread may call it.
 */
void bv_examine_chunks(const bv_rcs *search, double best, bv_chunk *chunks, size_t count);

/* Marks the nodes from which a batch found a collision inevitable. No thread may be examining. */
void bv_commit_inevitable_collisions(bv_rcs *search, const bv_batch *batch);

/* Applies the other outcomes and empties the batch. There must be room for all that it may add.
 * Another batch may be examined meanwhile. */
void bv_commit_batch(bv_rcs *search, bv_batch *batch);

/* Offers the run the cheapest candidate, and forgets those that are no better than its best. */
bv_status bv_offer_candidate(bv_rcs *search);

#endif
