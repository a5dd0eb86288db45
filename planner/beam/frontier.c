#include "planner/beam/frontier.h"

#include "planner/task/goal.h"

#include <assert.h>
#include <string.h>

/* Tuning: the bins of the histogram that picks the best states, and how often an exploring pass may
 * coarsen its cells at one depth. */
enum { BINS = 256, MOST_COARSENINGS = 3 };

/* Tuning, in steps: a state's direction counts by where it would be this far on. */
#define LOOK_AHEAD 0.8F

/* Tuning: the factor by which an exploring pass changes its cells at a time. */
#define COARSENING 1.2F

static void set_cell(bv_frontier *frontier, const bv_beam_resolution *resolution, float cell) {
    /* Else a move would stay in its sibling's cell, and the search could never turn away. */
    const float turning =
        0.5F * (cell - resolution->cell) / (resolution->step * resolution->curvature);
    frontier->cell = cell;
    frontier->look_ahead = LOOK_AHEAD * resolution->step + turning;
    frontier->per_cell = 1 / cell;
    frontier->per_layer = 1 / (2 * bv_greater(resolution->step, cell));
}

bv_status bv_frontier_init(bv_frontier *frontier, bv_ledger *ledger, const bv_task *task,
                           const bv_beam_resolution *resolution) {
    const size_t most = (size_t)resolution->width * BV_MOVES;
    bv_status status = BV_OK;
    frontier->children = bv_allocate(ledger, most, sizeof *frontier->children, &status);
    frontier->slots = bv_allocate(ledger, 4 * most, sizeof *frontier->slots, &status);
    const bv_vec line = bv_sub(bv_goal_first_ball(task).centre, task->start.position);
    const bv_frame frame =
        bv_frame_toward(line, bv_norm(line) > 1e-9 ? bv_unit(line) : task->start.tangent);
    frontier->axes[0] = bv_float3_of(frame.normal);
    frontier->axes[1] = bv_float3_of(bv_frame_binormal(&frame));
    frontier->axes[2] = bv_float3_of(frame.tangent);
    frontier->phase = resolution->phase;
    set_cell(frontier, resolution, resolution->cell);
    return status;
}

void bv_frontier_destroy(bv_frontier *frontier) {
    bv_release(frontier->children);
    bv_release(frontier->slots);
    *frontier = (bv_frontier){0};
}

static void clear(bv_frontier *frontier, size_t most) {
    for (frontier->slot_bits = 4; (size_t)1 << frontier->slot_bits < 2 * most;)
        frontier->slot_bits++;
    memset(frontier->slots, 0xff, sizeof *frontier->slots << frontier->slot_bits);
    frontier->count = 0;
}

void bv_frontier_open(bv_frontier *frontier, int parents) {
    clear(frontier, (size_t)parents * BV_MOVES);
}

/* The offset makes the cast round down, for as many cells as a pass can cross. */
static uint32_t mixed(uint32_t hash, float key, float phase) {
    return (hash ^ (uint32_t)(int64_t)(key + phase + 4096)) * 0x9e3779b1U + (hash >> 15);
}

void bv_frontier_locate(const bv_frontier *frontier, bv_beam_state *children, int count) {
    for (bv_beam_state *child = children; child < children + count; child++) {
        const bv_float3 later = bv_plus3(child->position, child->tangent, frontier->look_ahead);
        uint32_t hash = 0;
        for (int a = 0; a < 2; a++) {
            hash = mixed(hash, bv_dot3(child->position, frontier->axes[a]) * frontier->per_cell,
                         frontier->phase);
            hash = mixed(hash, bv_dot3(later, frontier->axes[a]) * frontier->per_cell,
                         frontier->phase);
        }
        child->cell =
            mixed(hash, bv_dot3(later, frontier->axes[2]) * frontier->per_layer, frontier->phase);
    }
}

void bv_frontier_add(bv_frontier *frontier, const bv_beam_state *children, int count) {
    const uint32_t mask = (1U << frontier->slot_bits) - 1;
    assert((uint32_t)(frontier->count + count) <= mask); /* so a probe ends at an empty slot */
    int32_t *slots = frontier->slots;
    for (const bv_beam_state *child = children; child < children + count; child++) {
        uint32_t slot = child->cell >> (32 - frontier->slot_bits);
        while (slots[slot] >= 0 && frontier->children[slots[slot]].cell != child->cell)
            slot = (slot + 1) & mask;
        if (slots[slot] < 0)
            slots[slot] = frontier->count++;
        else if (frontier->children[slots[slot]].f <= child->f)
            continue;
        frontier->children[slots[slot]] = *child;
    }
}

/* Filing in place is safe, as a child never moves to a later place. */
static void coarsen(bv_frontier *frontier, const bv_beam_resolution *resolution) {
    const int count = frontier->count;
    set_cell(frontier, resolution, frontier->cell * COARSENING);
    bv_frontier_locate(frontier, frontier->children, count);
    clear(frontier, (size_t)count);
    bv_frontier_add(frontier, frontier->children, count);
}

/* Those of least f, sorted only as far as a histogram. */
static int copy_best(const bv_frontier *frontier, int width, bv_beam_state *kept) {
    const bv_beam_state *children = frontier->children;
    float least = INFINITY, most = 0;
    for (int i = 0; i < frontier->count; i++) {
        least = bv_lesser(least, children[i].f);
        most = bv_greater(most, children[i].f);
    }
    const double per_bin = (BINS - 1) / (most - least + 1e-30);
    int counts[BINS] = {0}, last_bin = 0, spare = width, count = 0;
    for (int i = 0; i < frontier->count; i++)
        counts[(int)((children[i].f - least) * per_bin)]++;
    for (; last_bin < BINS - 1 && counts[last_bin] < spare; last_bin++)
        spare -= counts[last_bin];
    for (int i = 0; i < frontier->count; i++) {
        const int bin = (int)((children[i].f - least) * per_bin);
        if (bin < last_bin || (bin == last_bin && spare-- > 0))
            kept[count++] = children[i];
    }
    return count;
}

int bv_frontier_select(bv_frontier *frontier, const bv_beam_resolution *resolution,
                       bv_beam_state *kept) {
    const int width = resolution->width;
    for (int i = 0; resolution->explores && frontier->count > width && i < MOST_COARSENINGS; i++)
        coarsen(frontier, resolution);
    if (frontier->count < width / 2) {
        const float finer = frontier->cell / (frontier->count < width / 16 ? 3 : COARSENING);
        set_cell(frontier, resolution, bv_greater(finer, resolution->cell));
    }
    return copy_best(frontier, width, kept);
}
