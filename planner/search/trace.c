#include "planner/search/invariants.h"
#include "planner/search/state.h"

void bv_rcs_listen(bv_rcs *search, bv_listener listener, void *context) {
    search->listener = listener;
    search->listener_context = context;
}

void bv_report(bv_rcs *search, const bv_event *event) {
    if (search->listener)
        search->listener(search->listener_context, event);
    if (search->monitor)
        bv_check_event(search->monitor, event);
}

void bv_report_node(bv_rcs *search, bv_event_kind kind, uint32_t id, uint32_t witness) {
    const bv_node *node = bv_rcs_node(search, id);
    bv_report(search, &(bv_event){kind, node->parent, node->primitive, node->rank, node->f, id,
                                  node, witness});
}

void bv_report_successors(bv_rcs *search, const bv_successors *group) {
    bv_successor successors[BV_MAX_SUCCESSORS];
    const int count =
        bv_list_successors(&search->policy.lattice, &search->motions, group, 0, successors);
    for (int i = 0; i < count; i++)
        bv_report(search, &(bv_event){.kind = BV_EVENT_PUSHED,
                                      .parent = group->parent,
                                      .primitive = successors[i].primitive,
                                      .rank = group->rank,
                                      .id = BV_NO_NODE});
}
