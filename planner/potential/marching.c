#include "planner/potential/marching.h"

enum { WORK_PER_NODE = 130 };

static void lower_estimate(bv_bucket_queue *queue, bv_nodes *nodes, uint32_t name,
                           bv_grid_node *node, float estimate) {
    if (!(estimate < node->estimate))
        return;
    node->estimate = estimate;
    const double key = bv_clamp(estimate / BV_MARCHING_BUCKET, queue->key, queue->key_count);
    bv_bucket_push(queue, (uint32_t)key, name, nodes->ledger, &nodes->status);
}

void bv_march_from(bv_bucket_queue *queue, bv_nodes *nodes, uint32_t name) {
    bv_grid_node *node = bv_node_of(nodes, name);
    if (node)
        lower_estimate(queue, nodes, name, node, 0);
}

/* The upwind form of |gradient| = density, solved for the rise over `base`, which is the latest of
 * the estimates beside the node and so about the greatest. */
static float solve_eikonal(const bv_grid_node *node, const double per_mm[3], float base) {
    float a = 0, b = 0, c = -node->density * node->density;
    for (int axis = 0; axis < 3; axis++) {
        const bool is_known = node->upwind[axis] < INFINITY;
        const float weight = is_known ? (float)(per_mm[axis] * per_mm[axis]) : 0;
        const float drop = is_known ? base - node->upwind[axis] : 0;
        a += weight;
        b += weight * drop;
        c += weight * drop * drop;
    }
    return base + (c < 0 ? (sqrtf(b * b - a * c) - b) / a : 0);
}

void bv_march(bv_bucket_queue *queue, bv_nodes *nodes) {
    uint32_t name;
    bv_grid_node *node = bv_bucket_pop(queue, &name) ? bv_node_of(nodes, name) : NULL;
    if (!node || node->has_marched)
        return;
    node->has_marched = true;
    nodes->work += WORK_PER_NODE;
    for (unsigned d = 0; d < BV_DIRECTIONS; d++) {
        const uint32_t beside = bv_node_beside(nodes, name, d);
        bv_grid_node *next = node->edges >> d & 1 ? bv_node_of(nodes, beside) : NULL;
        if (!next || next->has_marched || node->estimate >= next->upwind[d / 2])
            continue;
        next->upwind[d / 2] = node->estimate;
        lower_estimate(queue, nodes, beside, next,
                       solve_eikonal(next, nodes->corridor.grid.index_per_mm, node->estimate));
    }
}

/* A step up into denser tissue says little of the way that plans take here, so it counts for less.
 */
static double slope_between(const bv_grid_node *node, const bv_grid_node *next) {
    const double rise = next->estimate - node->estimate;
    if (rise < 0)
        return -rise;
    return next->density > node->density ? rise * node->density / next->density : rise;
}

bv_vec bv_marching_slopes(const bv_nodes *nodes, uint32_t name, const bv_grid_node *node) {
    double slopes[3] = {0, 0, 0};
    for (unsigned d = 0; d < BV_DIRECTIONS && node->estimate < INFINITY; d++) {
        const bv_grid_node *next =
            node->edges >> d & 1 ? bv_ready_node(nodes, bv_node_beside(nodes, name, d)) : NULL;
        if (next && next->estimate < INFINITY)
            slopes[d / 2] = bv_max(slopes[d / 2], slope_between(node, next));
    }
    const double *per_mm = nodes->corridor.grid.index_per_mm;
    return (bv_vec){slopes[0] * per_mm[0], slopes[1] * per_mm[1], slopes[2] * per_mm[2]};
}
