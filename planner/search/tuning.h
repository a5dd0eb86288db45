/* The search's tuning constants. Each trades speed or memory, and may change which plan is found
 * first. No guarantee rests on any: the margins that soundness needs stand beside their formulas.
 */
#ifndef BV_SEARCH_TUNING_H
#define BV_SEARCH_TUNING_H

enum {
    /* A batch takes one item for this many nodes settled so far. So it disturbs the order of pops
     * little, and the first plan waits for no batch to fill. */
    BV_NODES_PER_BATCH_ITEM = 64,
    /* Items in a chunk: a few microseconds of work. At most 32. */
    BV_CHUNK_ITEMS = 16,
    /* Chunks that a thread claims at once while many are left. Each claim waits on memory that
     * another core has written, and those waits can then overlap. */
    BV_CHUNKS_PER_LONG_JOB = 4,
    /* Chunks in the largest batch, which still fits in a core's cache. */
    BV_MOST_CHUNKS = 48,
    /* Chunks from which a batch is worth examining while the one before it is committed. */
    BV_OVERLAPPED_CHUNKS = 4,
    /* Chunks for each thread between two looks at the clock: about 200 microseconds. */
    BV_CHUNKS_PER_SLICE = 24,

    /* Region growing takes as long as many nodes, so it pays only for a node with many children:
     * one whose primitives have been refined this often. */
    BV_REFINEMENTS_BEFORE_GROWING = 6,

    /* Groups of lazy successors in a block of a stack: 7 KB, so that a quick search touches little.
     */
    BV_BLOCK_GROUPS = 256,
    /* Bytes copied, and hash slots moved, between two looks at the clock when a table grows. */
    BV_BYTES_PER_GROWTH_STEP = 256 << 10,
    BV_SLOTS_PER_GROWTH_STEP = 1 << 12,
    /* The node store's slabs double up to this many pages, so that a quick search touches little,
     * and then take this many bytes each. */
    BV_DOUBLING_PAGES = 32,
    BV_LARGE_SLAB_BYTES = (4 << 20) - 4096
};

/* The side of a cube of the spatial hash, in duplicate radii and then within limits in mm. Wide
 * cubes spare most look-ups the neighbouring cubes; small ones keep the chains short. */
#define BV_HASH_CUBE_RADII 256
#define BV_SMALLEST_HASH_CUBE 1e-4
#define BV_LARGEST_HASH_CUBE 0.05

/* Where the start lies in its cube, as a fraction of the side. It keeps the straight ahead, which
 * many nodes share, off the cubes' walls. The invariant monitor cuts space differently. */
#define BV_HASH_PHASE 0.382
#define BV_MONITOR_HASH_PHASE 0.7071

/* The side of a cube in region growing, in inflation radii and then within limits in mm. Any wider,
 * and one voxel could seldom forbid a whole cube. */
#define BV_REGION_CUBE_RADII 0.75
#define BV_SMALLEST_REGION_CUBE 0.25
#define BV_LARGEST_REGION_CUBE 2

/* In a search that seeks the guarantee, the part of epsilon that the lattice's error may take. The
 * rest goes on cuts. A smaller part soon needs finer steps than a search can have. */
#define BV_LATTICE_PART_OF_EPSILON 0.5

/* The monitor works out f afresh for this many nodes, and then for one in so many: that takes
 * several times as long as the search spends on a node. */
enum { BV_FIRST_AUDITED_NODES = 1024, BV_NODES_PER_AUDIT = 64 };

#endif
