#include "planner/potential/potential.h"

/* Soundness, in mm: twice as far as a start may be from its site. */
#define HAIR 2e-5

enum { WORK_PER_STEP = 150000, WORK_PER_NODE = 110 };

/* Tuning: fast marching goes first, to this multiple of the ceiling, as its estimates are higher.
 */
#define MARCHING_REACH 1.125

/* Tuning: no axis gets less than this part of the gradient, before that is made a unit. Less
 * charges more for the estimate's own way, and lets paths stray from it for less. */
#define LEAST_SHARE 0.35

bv_status bv_potential_init(bv_potential *p, const bv_corridor *corridor, bv_ledger *ledger) {
    *p = (bv_potential){0};
    bv_status status = bv_nodes_init(&p->nodes, corridor, ledger);
    if (status == BV_OK)
        status = bv_bucket_queue_init(&p->queue, BV_FULL_POTENTIAL, ledger);
    if (status == BV_OK)
        status = bv_bucket_queue_init(
            &p->marching, (uint32_t)(MARCHING_REACH * BV_FULL_POTENTIAL / BV_MARCHING_BUCKET),
            ledger);
    return status;
}

void bv_potential_destroy(bv_potential *p) {
    bv_nodes_destroy(&p->nodes);
    bv_bucket_queue_destroy(&p->marching);
    bv_bucket_queue_destroy(&p->queue);
    *p = (bv_potential){0};
}

/* Any unit vector of shares keeps the potential's gradient within the density, and the true cost's
 * own direction loses least. A node's weights never change once an edge has used them. */
static bv_grid_node *reach(bv_nodes *nodes, uint32_t name) {
    bv_grid_node *node = bv_node_of(nodes, name);
    if (!node || node->value != BV_UNREACHED)
        return node;
    double shares[3];
    const bv_vec slopes = bv_marching_slopes(nodes, name, node);
    const double least = LEAST_SHARE * bv_norm(slopes) + 1e-30;
    bv_vec_store(slopes, shares);
    for (int a = 0; a < 3; a++)
        shares[a] = bv_max(shares[a], least);
    const double scale = node->density / bv_norm(bv_vec_from(shares));
    for (int a = 0; a < 3; a++)
        node->weights[a] =
            (uint16_t)bv_min(scale * shares[a] * nodes->corridor.grid.spacing[a], UINT16_MAX);
    node->value = BV_FULL_POTENTIAL;
    return node;
}

static void relax(bv_potential *p, uint32_t name, bv_grid_node *node, uint32_t value) {
    if (value >= node->value)
        return;
    node->value = value;
    bv_bucket_push(&p->queue, value, name, p->nodes.ledger, &p->nodes.status);
}

/* The corners of the cells at the goal's edge begin at 0, and get their weights later. */
static void seed_next_block(bv_potential *p) {
    bv_nodes *nodes = &p->nodes;
    const uint32_t first = (uint32_t)p->seeded * BV_BLOCK_CELLS;
    int at[3];
    bv_block_position(nodes, p->seeded++, at);
    for (uint64_t left = bv_cells_at_goal(&nodes->corridor, at, &nodes->work); left;
         left &= left - 1) {
        const uint32_t cell = first + (uint32_t)__builtin_ctzll(left);
        if (!bv_cell_is_open(nodes, cell))
            continue;
        p->meets_goal = true;
        for (unsigned corner = 0; corner < 8; corner++) {
            const uint32_t name = bv_cell_corner(nodes, cell, corner);
            const bv_grid_node *node = bv_node_of(nodes, name);
            if (node && node->estimate > 0) {
                bv_march_from(&p->marching, nodes, name);
                bv_bucket_push(&p->queue, 0, name, nodes->ledger, &nodes->status);
            }
        }
    }
}

/* An edge weighs the less that its two ends allow. */
static void settle_next_node(bv_potential *p) {
    bv_nodes *nodes = &p->nodes;
    uint32_t name;
    bv_grid_node *node = bv_bucket_pop(&p->queue, &name) ? reach(nodes, name) : NULL;
    if (!node || node->value < p->queue.key)
        return;
    node->value = p->queue.key;
    nodes->work += WORK_PER_NODE;
    for (unsigned d = 0; d < BV_DIRECTIONS; d++) {
        const uint32_t beside = bv_node_beside(nodes, name, d);
        bv_grid_node *next = node->edges >> d & 1 ? reach(nodes, beside) : NULL;
        if (!next)
            continue;
        const uint16_t own = node->weights[d / 2], other = next->weights[d / 2];
        relax(p, beside, next, node->value + (own < other ? own : other));
    }
}

bv_status bv_potential_advance(bv_potential *p, size_t *work) {
    bv_nodes *nodes = &p->nodes;
    for (nodes->work = 0;
         nodes->status == BV_OK && nodes->work < WORK_PER_STEP && !bv_potential_is_whole(p);) {
        if (p->seeded < bv_block_slots(nodes))
            seed_next_block(p);
        else if (p->marching.key == p->marching.key_count)
            settle_next_node(p);
        else
            bv_march(&p->marching, nodes);
    }
    *work += nodes->work;
    return nodes->status;
}

double bv_potential_level(const bv_potential *p) {
    return p->nodes.corridor.ceiling * p->queue.key / BV_FULL_POTENTIAL;
}

/* Capping a potential makes it no steeper, and a node that is not final is at the cap or above. */
static uint32_t capped_value(const bv_potential *p, uint32_t name) {
    const bv_grid_node *node = bv_ready_node(&p->nodes, name);
    return node && node->value < p->queue.key ? node->value : p->queue.key;
}

double bv_potential_at(const bv_potential *p, bv_vec site) {
    const bv_corridor *c = &p->nodes.corridor;
    const bv_vec index = bv_grid_index(&c->grid, site);
    const unsigned i = (unsigned)index.x, j = (unsigned)index.y, k = (unsigned)index.z;
    const bv_vec part = {index.x - i, index.y - j, index.z - k};
    const uint32_t cell = bv_node_named(&p->nodes, i, j, k);
    double sum = 0;
    for (unsigned corner = 0; corner < 8; corner++)
        sum += (corner & 1 ? part.x : 1 - part.x) * (corner & 2 ? part.y : 1 - part.y) *
               (corner & 4 ? part.z : 1 - part.z) *
               capped_value(p, bv_cell_corner(&p->nodes, cell, corner));
    /* A start may be a hair from its site, which also covers the rounding here. */
    const double *per_mm = c->grid.index_per_mm;
    const double hair = HAIR * (per_mm[0] + per_mm[1] + per_mm[2]);
    return (sum - (hair + 1e-9) * p->queue.key) * c->ceiling / BV_FULL_POTENTIAL;
}
