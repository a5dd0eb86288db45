#include "planner/potential/nodes.h"

enum { BLOCKS_PER_CHUNK = 64, WORK_PER_NODE = 40 };

_Static_assert(BV_BLOCK == 4, "a node's place has two bits for each axis");

/* Soundness: covers single precision. */
#define ROUNDING 1e-6

bv_status bv_nodes_init(bv_nodes *nodes, const bv_corridor *corridor, bv_ledger *ledger) {
    const uint32_t across = (uint32_t)corridor->blocks[0], down = (uint32_t)corridor->blocks[1];
    *nodes = (bv_nodes){
        .corridor = *corridor,
        .ledger = ledger,
        .strides = {BV_BLOCK_CELLS, BV_BLOCK_CELLS * across, BV_BLOCK_CELLS * across * down},
        .last_obstacle = -1};
    nodes->table =
        bv_allocate_zeroed(ledger, bv_block_slots(nodes), sizeof(bv_node_block *), &nodes->status);
    return nodes->status;
}

void bv_nodes_destroy(bv_nodes *nodes) {
    for (size_t block = 0; block < nodes->block_count; block += BLOCKS_PER_CHUNK)
        bv_release(nodes->chunks[block / BLOCKS_PER_CHUNK]);
    bv_release(nodes->chunks);
    bv_release(nodes->table);
    *nodes = (bv_nodes){0};
}

void bv_block_position(const bv_nodes *nodes, size_t slot, int at[3]) {
    const int *blocks = nodes->corridor.blocks, row = (int)slot / blocks[0];
    at[0] = (int)slot % blocks[0];
    at[1] = row % blocks[1];
    at[2] = row / blocks[1];
}

uint32_t bv_node_named(const bv_nodes *nodes, unsigned i, unsigned j, unsigned k) {
    return i / BV_BLOCK * nodes->strides[0] + j / BV_BLOCK * nodes->strides[1] +
           k / BV_BLOCK * nodes->strides[2] + (k % BV_BLOCK * BV_BLOCK + j % BV_BLOCK) * BV_BLOCK +
           i % BV_BLOCK;
}

uint32_t bv_cell_corner(const bv_nodes *nodes, uint32_t cell, unsigned corner) {
    for (unsigned a = 0; a < 3; a++)
        cell = corner >> a & 1 ? bv_node_beside(nodes, cell, 2 * a) : cell;
    return cell;
}

static bv_node_block *new_block(bv_nodes *nodes) {
    const size_t chunk = nodes->block_count / BLOCKS_PER_CHUNK;
    if (nodes->block_count % BLOCKS_PER_CHUNK == 0) {
        bv_node_block **chunks = bv_grow(nodes->ledger, nodes->chunks, &nodes->chunk_capacity,
                                         chunk + 1, sizeof(bv_node_block *), &nodes->status);
        if (!chunks)
            return NULL;
        nodes->chunks = chunks;
        chunks[chunk] =
            bv_allocate_zeroed(nodes->ledger, BLOCKS_PER_CHUNK, sizeof **chunks, &nodes->status);
        if (!chunks[chunk])
            return NULL;
    }
    return &nodes->chunks[chunk][nodes->block_count++ % BLOCKS_PER_CHUNK];
}

static bv_node_block *add_block(bv_nodes *nodes, size_t slot) {
    bv_node_block *block = nodes->status == BV_OK ? new_block(nodes) : NULL;
    if (!block)
        return NULL;
    int at[3];
    bv_block_position(nodes, slot, at);
    bv_weigh_block(&nodes->corridor, at, &block->cells, &nodes->work);
    if (block->cells.obstacle >= 0)
        nodes->last_obstacle = block->cells.obstacle;
    return nodes->table[slot] = block;
}

static inline float density_of_cell(bv_nodes *nodes, uint32_t cell) {
    const bv_node_block *block = nodes->table[cell / BV_BLOCK_CELLS];
    block = block ? block : add_block(nodes, cell / BV_BLOCK_CELLS);
    return block ? block->cells.densities[cell % BV_BLOCK_CELLS] : BV_CLOSED_CELL;
}

bool bv_cell_is_open(bv_nodes *nodes, uint32_t cell) {
    return density_of_cell(nodes, cell) != BV_CLOSED_CELL;
}

bv_grid_node *bv_prepare_node(bv_nodes *nodes, uint32_t name) {
    /* Cell c lies down axis a from the node if bit a of c is set, and has three of its edges. */
    static const uint8_t EDGES[8] = {0x15, 0x16, 0x19, 0x1A, 0x25, 0x26, 0x29, 0x2A};
    uint32_t cells[8] = {name};
    for (unsigned a = 0; a < 3; a++)
        for (unsigned c = 0; c < 1U << a; c++)
            cells[c + (1U << a)] = bv_node_beside(nodes, cells[c], 2 * a + 1);
    double least = BV_CLOSED_CELL;
    uint8_t edges = 0;
    for (unsigned c = 0; c < 8; c++) {
        const float density = density_of_cell(nodes, cells[c]);
        least = bv_min(least, density);
        edges |= density != BV_CLOSED_CELL ? EDGES[c] : 0;
    }
    if (nodes->status != BV_OK)
        return NULL;
    const bv_corridor *corridor = &nodes->corridor;
    bv_node_block *block = nodes->table[name / BV_BLOCK_CELLS];
    if (least == BV_TRILINEAR_CELL)
        least = bv_density_at_node(corridor, &block->cells, name % BV_BLOCK_CELLS, &nodes->work);
    const double scale = (1 - ROUNDING) * sqrt(corridor->grid.least_stretch) / corridor->ceiling;
    bv_grid_node *node = &block->nodes[name % BV_BLOCK_CELLS];
    *node = (bv_grid_node){.density = (float)bv_min(least * scale * BV_FULL_POTENTIAL, 1e12),
                           .edges = edges,
                           .is_ready = true,
                           .estimate = INFINITY,
                           .value = BV_UNREACHED,
                           .upwind = {INFINITY, INFINITY, INFINITY}};
    nodes->work += WORK_PER_NODE;
    return node;
}
