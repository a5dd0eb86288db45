#include "planner/surface/potential.h"

#include "planner/surface/queue.h"
#include "planner/surface/start_check.h"

enum { BLOCKS_PER_CHUNK = 128, WORK_PER_STEP = 150000, WORK_PER_NODE = 110 };

#define UNREACHED UINT32_MAX

typedef struct bv_node_block {
    bv_cell_block cells;
    uint32_t values[BV_BLOCK_CELLS];
    int at[3];
    uint32_t number;
} bv_node_block;

static size_t table_size(const bv_corridor *c) {
    return (size_t)c->blocks[0] * (size_t)c->blocks[1] * (size_t)c->blocks[2];
}

bv_status bv_potential_init(bv_potential *p, const bv_corridor *corridor, bv_ledger *ledger) {
    bv_status status = BV_OK;
    *p = (bv_potential){.corridor = *corridor, .last_obstacle = -1};
    p->table = bv_allocate_zeroed(ledger, table_size(corridor), sizeof *p->table, &status);
    return status;
}

void bv_potential_destroy(bv_potential *p) {
    for (size_t block = 0; block < p->block_count; block += BLOCKS_PER_CHUNK)
        bv_release(p->chunks[block / BLOCKS_PER_CHUNK]);
    bv_release(p->chunks);
    bv_release(p->table);
    bv_release(p->queue.keys);
    *p = (bv_potential){.last_obstacle = -1};
}

static bv_node_block *block_numbered(const bv_potential *p, size_t number) {
    return &p->chunks[number / BLOCKS_PER_CHUNK][number % BLOCKS_PER_CHUNK];
}

static uint32_t *table_entry(const bv_potential *p, unsigned i, unsigned j, unsigned k) {
    const int *blocks = p->corridor.blocks;
    return &p->table[((size_t)(k / BV_BLOCK) * (size_t)blocks[1] + j / BV_BLOCK) *
                         (size_t)blocks[0] +
                     i / BV_BLOCK];
}

static unsigned place_in_block(unsigned i, unsigned j, unsigned k) {
    return (k % BV_BLOCK * BV_BLOCK + j % BV_BLOCK) * BV_BLOCK + i % BV_BLOCK;
}

/* One step of Dijkstra's algorithm. After a failure its calls do no harm. */
typedef struct step {
    bv_potential *potential;
    bv_ledger *ledger;
    size_t work;
    bv_status status;
} step;

static bv_node_block *new_block(step *s) {
    bv_potential *p = s->potential;
    const size_t chunk = p->block_count / BLOCKS_PER_CHUNK;
    if (p->block_count % BLOCKS_PER_CHUNK == 0) {
        bv_node_block **chunks = bv_grow(s->ledger, p->chunks, &p->chunk_capacity, chunk + 1,
                                         sizeof(bv_node_block *), &s->status);
        if (!chunks)
            return NULL;
        p->chunks = chunks;
        chunks[chunk] = bv_allocate(s->ledger, BLOCKS_PER_CHUNK, sizeof **chunks, &s->status);
        if (!chunks[chunk])
            return NULL;
    }
    bv_node_block *block = block_numbered(p, p->block_count);
    block->number = (uint32_t)p->block_count++;
    return block;
}

static bv_node_block *add_block(step *s, unsigned i, unsigned j, unsigned k) {
    bv_potential *p = s->potential;
    bv_node_block *block = s->status == BV_OK ? new_block(s) : NULL;
    if (!block)
        return NULL;
    *table_entry(p, i, j, k) = block->number + 1;
    block->at[0] = (int)(i / BV_BLOCK);
    block->at[1] = (int)(j / BV_BLOCK);
    block->at[2] = (int)(k / BV_BLOCK);
    for (int node = 0; node < BV_BLOCK_CELLS; node++)
        block->values[node] = UNREACHED;
    bv_weigh_block(&p->corridor, block->at, &block->cells, &s->work);
    if (block->cells.obstacle >= 0 && (p->level > 0 || p->last_obstacle < 0))
        p->last_obstacle = block->cells.obstacle;
    return block;
}

/* The block of a node or cell, weighed if it is new; NULL on failure. */
static inline bv_node_block *block_of(step *s, unsigned i, unsigned j, unsigned k) {
    const uint32_t entry = *table_entry(s->potential, i, j, k);
    return entry ? block_numbered(s->potential, entry - 1) : add_block(s, i, j, k);
}

static inline void relax(step *s, unsigned i, unsigned j, unsigned k, uint32_t value) {
    bv_node_block *block = block_of(s, i, j, k);
    const unsigned place = place_in_block(i, j, k);
    if (!block || value >= block->values[place] || s->status != BV_OK)
        return;
    block->values[place] = value;
    s->status =
        bv_enqueue(&s->potential->queue, s->ledger, value, block->number * BV_BLOCK_CELLS + place);
}

/* The corners of the cells at the goal's edge begin at 0. */
static void seed_next_block(step *s) {
    bv_potential *p = s->potential;
    const size_t across = (size_t)p->corridor.blocks[0], down = (size_t)p->corridor.blocks[1];
    const size_t slot = p->seeded++;
    const int at[3] = {(int)(slot % across), (int)(slot / across % down),
                       (int)(slot / across / down)};
    const uint64_t cells = bv_cells_at_goal(&p->corridor, at, &s->work);
    if (!cells)
        return;
    const unsigned i = (unsigned)at[0] * BV_BLOCK, j = (unsigned)at[1] * BV_BLOCK,
                   k = (unsigned)at[2] * BV_BLOCK;
    const bv_node_block *block = block_of(s, i, j, k);
    for (uint64_t left = block ? cells : 0; left; left &= left - 1) {
        const unsigned cell = (unsigned)__builtin_ctzll(left);
        if (block->cells.weights[cell][0] == BV_CLOSED_CELL)
            continue;
        p->meets_goal = true;
        for (unsigned corner = 0; corner < 8; corner++)
            relax(s, i + cell % BV_BLOCK + (corner & 1),
                  j + cell / BV_BLOCK % BV_BLOCK + (corner >> 1 & 1),
                  k + cell / (BV_BLOCK * BV_BLOCK) + (corner >> 2), 0);
    }
}

/* An edge weighs the least that any of the four cells round it allows. */
static void expand(step *s, unsigned i, unsigned j, unsigned k, uint32_t value) {
    uint32_t edges[3][2] = {{BV_CLOSED_CELL, BV_CLOSED_CELL},
                            {BV_CLOSED_CELL, BV_CLOSED_CELL},
                            {BV_CLOSED_CELL, BV_CLOSED_CELL}};
    for (unsigned cell = 0; cell < 8; cell++) {
        const unsigned back[3] = {cell & 1, cell >> 1 & 1, cell >> 2};
        const bv_node_block *block = block_of(s, i - back[0], j - back[1], k - back[2]);
        if (!block)
            return;
        const uint32_t *weights =
            block->cells.weights[place_in_block(i - back[0], j - back[1], k - back[2])];
        for (int a = 0; a < 3; a++)
            edges[a][back[a]] = weights[a] < edges[a][back[a]] ? weights[a] : edges[a][back[a]];
    }
    for (unsigned edge = 0; edge < 6; edge++) {
        const unsigned a = edge / 2, way = edge % 2 ? UINT32_MAX : 1; /* that is, -1 or 1 */
        const uint32_t weight = edges[a][edge % 2];
        if (weight < BV_FULL_POTENTIAL - value)
            relax(s, i + (a == 0) * way, j + (a == 1) * way, k + (a == 2) * way, value + weight);
    }
}

static void settle_next_node(step *s) {
    bv_potential *p = s->potential;
    const uint32_t node = bv_dequeue(&p->queue, &p->level), place = node % BV_BLOCK_CELLS;
    const bv_node_block *block = block_numbered(p, node / BV_BLOCK_CELLS);
    s->work += WORK_PER_NODE;
    if (block->values[place] == p->level)
        expand(s, (unsigned)block->at[0] * BV_BLOCK + place % BV_BLOCK,
               (unsigned)block->at[1] * BV_BLOCK + place / BV_BLOCK % BV_BLOCK,
               (unsigned)block->at[2] * BV_BLOCK + place / (BV_BLOCK * BV_BLOCK), p->level);
}

bv_status bv_potential_advance(bv_potential *p, bv_ledger *ledger, size_t *work) {
    step s = {p, ledger, 0, BV_OK};
    while (s.status == BV_OK && s.work < WORK_PER_STEP && p->level < BV_FULL_POTENTIAL) {
        if (p->seeded < table_size(&p->corridor))
            seed_next_block(&s);
        else if (p->queue.count > 0)
            settle_next_node(&s);
        else
            p->level = BV_FULL_POTENTIAL;
    }
    *work += s.work;
    return s.status;
}

double bv_potential_level(const bv_potential *p) {
    return p->corridor.ceiling * p->level / BV_FULL_POTENTIAL;
}

/* Capping a potential makes it no steeper, and a node that is not final is at `level` or above. */
static uint32_t capped_value(const bv_potential *p, unsigned i, unsigned j, unsigned k) {
    const uint32_t entry = *table_entry(p, i, j, k);
    const uint32_t value =
        entry ? block_numbered(p, entry - 1)->values[place_in_block(i, j, k)] : UNREACHED;
    return value < p->level ? value : p->level;
}

double bv_potential_at(const bv_potential *p, bv_vec site) {
    const bv_corridor *c = &p->corridor;
    const bv_vec index = bv_corridor_index(c, site);
    const unsigned i = (unsigned)index.x, j = (unsigned)index.y, k = (unsigned)index.z;
    const bv_vec part = {index.x - i, index.y - j, index.z - k};
    double sum = 0;
    for (unsigned corner = 0; corner < 8; corner++)
        sum += (corner & 1 ? part.x : 1 - part.x) * (corner & 2 ? part.y : 1 - part.y) *
               (corner & 4 ? part.z : 1 - part.z) *
               capped_value(p, i + (corner & 1), j + (corner >> 1 & 1), k + (corner >> 2));
    /* A start may be a hair from its site, which also covers the rounding here. */
    const double hair =
        2 * BV_SITE_TOLERANCE * (1 / c->spacing[0] + 1 / c->spacing[1] + 1 / c->spacing[2]);
    return (sum - (hair + 1e-9) * p->level) * c->ceiling / BV_FULL_POTENTIAL;
}
