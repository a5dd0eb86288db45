/* The search's workspace, and the stages that a batch goes through. */
#ifndef BV_STATE_H
#define BV_STATE_H

#include "planner/search/batch.h"
#include "planner/search/open.h"
#include "planner/search/policy.h"
#include "planner/search/store.h"

/* A plan that looks better than the best: to this node, and from it directly to the goal. */
typedef struct bv_lead {
    double cost;
    uint32_t node;
} bv_lead;

typedef struct bv_leads {
    bv_lead *items;
    size_t count, capacity;
    bv_arc *arcs; /* scratch */
    size_t arc_capacity;
} bv_leads;

struct bv_rcs {
    /* What examining threads read, apart from the cache lines that a commit writes meanwhile. */
    bv_run *run;
    bv_policy policy;
    bv_motions motions;
    bv_cubes cubes; /* of CLOSED */
    bool has_callbacks;
    bool certifies_costs; /* the second pass, which uses no midpoint sum */
    bv_listener listener;
    void *listener_context;
    struct bv_checker *checker; /* NULL unless invariants are checked */
    uint32_t enclosed_count;
    bv_store store;
    bv_batch *current;  /* being examined */
    bv_batch *previous; /* examined and to be committed, or else the next to be examined */

    _Alignas(64) uint32_t node_count;
    uint32_t closed_count;
    bv_open open;
    bv_cells closed;
    bv_leads leads;
    double best;      /* the run's, when last looked at */
    uint64_t settled; /* nodes that have left OPEN */
    bv_batch batches[2];
};

static inline bv_node *bv_rcs_node(const bv_rcs *search, uint32_t id) {
    return bv_node_at(&search->store.pages, id);
}

static inline bool bv_rcs_is_watched(const bv_rcs *search) {
    return search->listener || search->checker;
}

/* Tells the listener, then the checker. */
void bv_report(bv_rcs *search, const bv_event *event);
void bv_report_node(bv_rcs *search, bv_event_kind kind, uint32_t id, uint32_t witness);
void bv_report_brood(bv_rcs *search, const bv_brood *brood);

/* Puts the start into OPEN. There must be room for it. */
void bv_push_root(bv_rcs *search);

/* Takes up to `items` broods and nodes from OPEN, `per_share` to a share. */
void bv_take_batch(bv_rcs *search, bv_batch *batch, size_t items, size_t per_share);

/* Fill in a share's verdicts. They change nothing else, and any thread may call them. */
void bv_examine_broods(const bv_rcs *search, double best, bv_share *share);
void bv_examine_popped(const bv_rcs *search, double best, bv_share *share);

/* Marks the nodes that a batch found enclosed. No thread may be examining. */
void bv_commit_enclosures(bv_rcs *search, const bv_batch *batch);

/* Applies the other verdicts and empties the batch. There must be room for all that it may add.
 * Another batch may be examined meanwhile. */
void bv_commit_batch(bv_rcs *search, bv_batch *batch);

/* Offers the run the cheapest lead, and forgets those that are no better than its best. */
bv_status bv_follow_lead(bv_rcs *search);

#endif
