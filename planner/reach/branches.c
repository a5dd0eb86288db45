#include "planner/reach/branches.h"

bv_status bv_branches_init(bv_branches *tree, const bv_frame *start, const bv_labels *labels,
                           bv_ledger *ledger) {
    *tree = (bv_branches){.labels = labels, .ledger = ledger};
    bv_status status = BV_OK;
    tree->newest = bv_allocate_zeroed(ledger, bv_labels_size(labels), sizeof(uint32_t), &status);
    tree->nodes = bv_grow(ledger, NULL, &tree->capacity, 1, sizeof *tree->nodes, &status);
    if (status == BV_OK)
        tree->nodes[tree->count++] = (bv_branch){.end = *start};
    return status;
}

void bv_branches_destroy(bv_branches *tree) {
    bv_release(tree->nodes);
    bv_release(tree->newest);
}

bv_status bv_branches_extend(bv_branches *tree, uint32_t *node, const bv_arc *arcs, size_t count) {
    bv_status status = tree->count + count > UINT32_MAX ? BV_OVER_BUDGET : BV_OK;
    bv_branch *nodes = status == BV_OK ? bv_grow(tree->ledger, tree->nodes, &tree->capacity,
                                                 tree->count + count, sizeof *nodes, &status)
                                       : NULL;
    if (!nodes)
        return status;
    tree->nodes = nodes;
    for (const bv_arc *arc = arcs; arc < arcs + count; arc++) {
        const bv_branch *parent = &nodes[*node];
        bv_branch *child = &nodes[tree->count];
        *child = (bv_branch){.end = bv_frame_after(&parent->end, *arc),
                             .arc = *arc,
                             .depth = parent->depth + arc->length,
                             .total_roll = *node ? parent->total_roll + fabs(arc->roll) : 0,
                             .parent = *node,
                             .arc_count = parent->arc_count + 1};
        *node = (uint32_t)tree->count++;
        size_t voxel;
        if (bv_labels_find(tree->labels, child->end.position, &voxel)) {
            child->older = tree->newest[voxel];
            tree->newest[voxel] = *node;
        }
    }
    return BV_OK;
}

size_t bv_branches_plan(const bv_branches *tree, uint32_t node, bv_arc *arcs) {
    for (const bv_branch *at = &tree->nodes[node]; at->arc_count > 0; at = &tree->nodes[at->parent])
        arcs[at->arc_count - 1] = at->arc;
    return tree->nodes[node].arc_count;
}
