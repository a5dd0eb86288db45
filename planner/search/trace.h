/* Each event of a search, in the order in which it takes effect, whatever the thread count. The
 * invariant checks listen to this, and so can a test. */
#ifndef BV_SEARCH_TRACE_H
#define BV_SEARCH_TRACE_H

#include "planner/search/node.h"
#include "planner/search/rcs.h"

/* A node enters OPEN by PUSHED. It is examined once its rank is within the look-ahead, and then
 * either leaves at once or is QUEUED by f, to be POPPED, and to leave as TOO_COSTLY,
 * INEVITABLE_COLLISION, DUPLICATE or EXPANDED. What it puts into OPEN is PUSHED right after it
 * leaves.
 */
typedef enum bv_event_kind {
    BV_EVENT_PUSHED,
    BV_EVENT_QUEUED,
    BV_EVENT_POPPED,
    BV_EVENT_BEST,    /* the bound that nodes are cut against is now `f` */
    BV_EVENT_RESTART, /* OPEN has run out, and the search begins again with certified costs */
    /* The ways to leave. After these, refinements that are longer are skipped: */
    BV_EVENT_INVALID, /* too long, turned too far, in collision, or past a sibling that failed */
    BV_EVENT_UNREACHABLE,
    BV_EVENT_TOO_COSTLY, /* `f` is at least the bound */
    /* It goes on with its parent's arc, which is not of full length, so the grandparent has the
     * same curve at no higher rank. Only its roll is refined. */
    BV_EVENT_EQUIVALENT,
    /* Nothing is refined: its parent's `f` is at least the bound, or every way on from an ancestor
       collides. */
    BV_EVENT_PARENT_TOO_COSTLY,
    BV_EVENT_INEVITABLE_COLLISION,
    /* Everything is refined, short of lengths at which a sibling has failed: */
    BV_EVENT_DUPLICATE,
    BV_EVENT_EXPANDED
} bv_event_kind;

typedef struct bv_event {
    bv_event_kind kind;
    uint32_t parent; /* BV_NO_NODE for the root, which is node 0 and is pushed at rank 0 */
    bv_primitive primitive;
    uint32_t rank;
    double f;
    uint32_t id;         /* from QUEUED on; else BV_NO_NODE */
    const bv_node *node; /* the same; else NULL */
    uint32_t witness;    /* of a DUPLICATE */
} bv_event;

typedef void (*bv_listener)(void *context, const bv_event *event);

/* Call it before the first bv_rcs_advance. The listener is called from one thread at a time. */
void bv_rcs_listen(bv_rcs *search, bv_listener listener, void *context);

#endif
