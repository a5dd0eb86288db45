#include "planner/reach/wavefront.h"

#include "planner/task/collision.h"

#include <string.h>

/* Tuning. A narrow layer has more moves from each state, to find the ways through a bottleneck. */
enum {
    LEAST_MOVES = 7,
    MOST_MOVES = 400,
    MOVES_PER_JOB = 256,
    LEAST_LAYERS = 16,
    MOST_LAYERS = 64
};

#define GOLDEN_SHARE 0.6180339887498949

/* Tuning, in radians: the turn of the usual step, and of the longest. */
#define USUAL_TURN 0.1
#define MOST_TURN 0.5

/* Tuning, as a share of the radius: the distance that a radian between two directions counts as. */
#define DIRECTION_WEIGHT 0.3

typedef struct move {
    bv_arc arc;
    bv_vec position, tangent;
    bool is_free, is_kept;
} move;

typedef struct layer {
    const bv_task *task;
    const bv_branches *tree;
    const bv_wavefront *front;
    double length;
    move *moves;
    size_t count, per_parent;
    uint64_t *cells; /* an open hash table; 0 is empty */
    size_t cell_count;
} layer;

bv_wavefront bv_wavefront_begin(const bv_task *task, size_t width, double fineness) {
    const double usual = bv_clamp(USUAL_TURN * task->radius, task->length / MOST_LAYERS,
                                  task->length / LEAST_LAYERS);
    const double step = bv_max(usual / fineness, task->query.controls.min_arc_length);
    const double turn = bv_min(step * task->curvature, MOST_TURN);
    return (bv_wavefront){width, step, bv_max(step * turn / 32, BV_SAFETY), 0, 1};
}

/* It leaves an arc for the connection to a goal. */
static bool keeps_controls(const bv_control_limits *limits, const bv_branch *parent, bv_arc arc) {
    return (limits->max_arcs == 0 || parent->arc_count + 1 < limits->max_arcs) &&
           (limits->max_total_roll == 0 || parent->arc_count == 0 ||
            parent->total_roll + fabs(arc.roll) <= limits->max_total_roll);
}

/* Some bend as hard as they can, and the rest fill the disc of curvatures like a sunflower. The
 * first goes on as its parent did, and the last goes straight. */
static bv_arc arc_of(const layer *l, size_t parent, size_t m) {
    const double most = bv_min(l->task->curvature, MOST_TURN / l->length);
    const size_t rim = (size_t)(2.4 * sqrt((double)l->per_parent));
    const double phase = fmod((double)parent * GOLDEN_SHARE, 1) - 0.5;
    const double turns =
        m < rim ? ((double)m + phase) / (double)rim : (double)m * GOLDEN_SHARE + phase;
    const double share =
        m < rim ? 1 : sqrt((double)(l->per_parent - 1 - m) / (double)(l->per_parent - rim));
    return (bv_arc){m > 0 && share > 0 ? 2 * BV_PI * remainder(turns, 1) : 0, most * share,
                    l->length};
}

static void try_moves(void *context, size_t job, int worker) {
    (void)worker;
    const layer *l = context;
    const bv_task *task = l->task;
    for (size_t m = job * MOVES_PER_JOB; m < (job + 1) * MOVES_PER_JOB && m < l->count; m++) {
        const size_t node = l->front->first + m / l->per_parent;
        const bv_branch *parent = &l->tree->nodes[node];
        const bv_arc arc = arc_of(l, node, m % l->per_parent);
        const bv_curve curve = bv_curve_from_arc(&parent->end, arc);
        const bv_frame end = bv_curve_frame(&curve, arc.length);
        l->moves[m] =
            (move){arc, end.position, end.tangent,
                   .is_free = keeps_controls(&task->query.controls, parent, arc) &&
                              bv_curve_keeps_turn(task, &curve) && bv_curve_is_free(task, &curve)};
    }
}

static uint64_t cell_of(const layer *l, const move *m) {
    double place[6];
    bv_vec_store(bv_sub(m->position, l->task->start.position), place);
    bv_vec_store(bv_scale(m->tangent, DIRECTION_WEIGHT * bv_min(l->task->radius, l->task->length)),
                 place + 3);
    uint64_t hash = 0;
    for (int a = 0; a < 6; a++) {
        hash = (hash + (uint64_t)(int64_t)floor(place[a] / l->front->cell)) * 0x9e3779b97f4a7c15ULL;
        hash ^= hash >> 29;
    }
    return hash | 1;
}

/* Marks the first free move in each cell, and returns how many those are. */
static size_t thin(const layer *l) {
    memset(l->cells, 0, l->cell_count * sizeof *l->cells);
    size_t kept = 0;
    for (move *m = l->moves; m < l->moves + l->count; m++) {
        if (!m->is_free)
            continue;
        const uint64_t cell = cell_of(l, m);
        size_t slot = (size_t)((cell >> 1) % l->cell_count);
        while (l->cells[slot] != 0 && l->cells[slot] != cell)
            slot = slot + 1 < l->cell_count ? slot + 1 : 0;
        m->is_kept = l->cells[slot] == 0;
        kept += m->is_kept;
        l->cells[slot] = cell;
    }
    return kept;
}

static bv_status add_layer(bv_wavefront *front, layer *l, bv_branches *tree, bv_run *run) {
    const size_t jobs = (l->count + MOVES_PER_JOB - 1) / MOVES_PER_JOB;
    front->cell = bv_max(front->cell * 0.9, BV_SAFETY);
    bv_status status = bv_pool_for(run->pool, jobs, try_moves, l);
    for (size_t kept; status == BV_OK && (kept = thin(l)) > front->width;)
        front->cell *= 1.05 * pow((double)kept / (double)front->width, 0.3);
    for (size_t m = 0; m < l->count && status == BV_OK; m++) {
        uint32_t node = (uint32_t)(front->first + m / l->per_parent);
        if (l->moves[m].is_kept)
            status = bv_branches_extend(tree, &node, &l->moves[m].arc, 1);
    }
    run->nodes += l->count;
    return status;
}

bv_status bv_wavefront_advance(bv_wavefront *front, bv_branches *tree, bv_run *run) {
    const double left = run->task.length - tree->nodes[front->first].depth - BV_SAFETY;
    const size_t parents = front->end - front->first, before = tree->count;
    const size_t each =
        (size_t)bv_clamp(4 * (double)front->width / (double)parents, LEAST_MOVES, MOST_MOVES);
    layer l = {&run->task,
               tree,
               front,
               bv_min(front->step, left),
               .count = parents * each,
               .per_parent = each,
               .cell_count = 2 * parents * each};
    bv_status status = BV_OK;
    if (left > bv_max(front->step / 4, run->task.query.controls.min_arc_length)) {
        l.moves = bv_allocate(run->ledger, l.count, sizeof *l.moves, &status);
        l.cells = bv_allocate(run->ledger, l.cell_count, sizeof *l.cells, &status);
        if (status == BV_OK)
            status = add_layer(front, &l, tree, run);
    }
    bv_release(l.moves);
    bv_release(l.cells);
    front->first = before;
    front->end = status == BV_OK ? tree->count : before;
    return status;
}
