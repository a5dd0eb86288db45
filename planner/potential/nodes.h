/* The nodes at the corners of a corridor's cells. They are made block by block, as they are needed.
 */
#ifndef BV_NODES_H
#define BV_NODES_H

#include "planner/potential/corridor.h"

/* Potentials are whole numbers, and this many stand for the corridor's ceiling. */
#define BV_FULL_POTENTIAL (1U << 16)
#define BV_UNREACHED UINT32_MAX

/* Direction 2a leads up axis a, and 2a + 1 down it. */
enum { BV_DIRECTIONS = 6 };

typedef struct bv_grid_node {
    /* In units of potential for each mm. Its trilinear interpolant is at most the true density, in
     * every open cell. */
    float density;
    uint8_t edges; /* bit d: the edge in direction d belongs to an open cell */
    bool is_ready; /* the two above are set */

    bool has_marched;
    float estimate;      /* fast marching's */
    uint32_t value;      /* the potential */
    float upwind[3];     /* the least final estimate beside it, on each axis */
    uint16_t weights[3]; /* once it is reached: the most that the potential may change along each */
} bv_grid_node;

typedef struct bv_node_block {
    bv_grid_node nodes[BV_BLOCK_CELLS];
    bv_cell_block cells;
} bv_node_block;

/* A node is named by its block's slot in the table, times BV_BLOCK_CELLS, plus its place there. A
 * cell has the name of its lowest node. */
typedef struct bv_nodes {
    bv_corridor corridor;
    bv_ledger *ledger;
    bv_node_block **table; /* NULL for a block that is not made yet */
    uint32_t strides[3];   /* between the names of two blocks' nodes */
    bv_node_block **chunks;
    size_t block_count, chunk_capacity;

    size_t work;       /* nanoseconds, roughly; for its user to take */
    bv_status status;  /* after a failure, all values are void */
    int last_obstacle; /* that closed a cell of the latest block to have one, or -1 */
} bv_nodes;

/* The corridor must have been cut. After a failure the nodes may still be destroyed. */
bv_status bv_nodes_init(bv_nodes *nodes, const bv_corridor *corridor, bv_ledger *ledger);
void bv_nodes_destroy(bv_nodes *nodes);

static inline size_t bv_block_slots(const bv_nodes *nodes) {
    return (size_t)nodes->corridor.blocks[2] * nodes->strides[2] / BV_BLOCK_CELLS;
}

void bv_block_position(const bv_nodes *nodes, size_t slot, int at[3]);
uint32_t bv_node_named(const bv_nodes *nodes, unsigned i, unsigned j, unsigned k);

static inline uint32_t bv_node_beside(const bv_nodes *nodes, uint32_t node, unsigned direction) {
    const unsigned axis = direction / 2;
    const uint32_t unit = 1U << 2 * axis, last = (BV_BLOCK - 1) * unit;
    if (direction % 2 == 0)
        return (node & last) == last ? node - last + nodes->strides[axis] : node + unit;
    return (node & last) == 0 ? node + last - nodes->strides[axis] : node - unit;
}

/* Corner c lies up axis a if bit a of c is set. */
uint32_t bv_cell_corner(const bv_nodes *nodes, uint32_t cell, unsigned corner);

bool bv_cell_is_open(bv_nodes *nodes, uint32_t cell);

bv_grid_node *bv_prepare_node(bv_nodes *nodes, uint32_t name);

/* A corner of an open cell, made ready; NULL on failure. */
static inline bv_grid_node *bv_node_of(bv_nodes *nodes, uint32_t node) {
    bv_node_block *block = nodes->table[node / BV_BLOCK_CELLS];
    return block && block->nodes[node % BV_BLOCK_CELLS].is_ready
               ? &block->nodes[node % BV_BLOCK_CELLS]
               : bv_prepare_node(nodes, node);
}

/* Any node, or NULL if it is not ready. */
static inline const bv_grid_node *bv_ready_node(const bv_nodes *nodes, uint32_t node) {
    const bv_node_block *block = nodes->table[node / BV_BLOCK_CELLS];
    return block && block->nodes[node % BV_BLOCK_CELLS].is_ready
               ? &block->nodes[node % BV_BLOCK_CELLS]
               : NULL;
}

#endif
