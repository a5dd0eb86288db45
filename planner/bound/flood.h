/* Whether obstacles seal the start off from the goal, however the needle might bend. It serves the
 * queries that the lattice cannot decide: those whose plans may loop. */
#ifndef BV_BOUND_FLOOD_H
#define BV_BOUND_FLOOD_H

#include "planner/base/memory.h"
#include "planner/bound/culprits.h"
#include "planner/task/task.h"

typedef enum bv_flood_verdict { BV_FLOODING, BV_SEALED, BV_LEAKS } bv_flood_verdict;

/* The cubes that are joined to one end. */
typedef struct bv_flood_side {
    uint64_t *seen;
    uint32_t *open;
    size_t open_count, open_capacity;
    bv_culprits culprits;
    double least_detour; /* of a way through a forbidden cube; that of the first culprit */
} bv_flood_side;

/* Begins as zeros. */
typedef struct bv_flood {
    bv_flood_side sides[2]; /* from the start, and from the goal */
    bv_vec corner;          /* the centre of cube 0 */
    double edge;
    int across, tries;
    bv_flood_verdict verdict;
    bv_culprits culprits; /* once it is sealed */
} bv_flood;

/* Floods a little further, and adds to *work. */
bv_status bv_flood_step(bv_flood *flood, const bv_task *task, bv_ledger *ledger, size_t *work);
void bv_flood_release(bv_flood *flood);

#endif
