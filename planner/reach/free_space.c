#include "planner/reach/free_space.h"

#include "planner/bound/tolerances.h"
#include "planner/reach/range.h"
#include "planner/task/collision.h"

#include <string.h>

enum { MOST_ACROSS = 640, SPARE_CUBES = 4, CUBES_PER_JOB = 256, JOBS = 32, CUBES_PER_NODE = 2 };

/* Tuning, as a share of the distance that the centre line keeps: cubes this wide cannot pass a wall
 * that is one voxel thick. */
#define EDGE_SHARE 0.6

static bool has_bit(const uint64_t *bits, uint32_t cube) {
    return bits[cube / 64] >> cube % 64 & 1;
}

static void set_bit(uint64_t *bits, uint32_t cube) {
    bits[cube / 64] |= 1ULL << cube % 64;
}

static double usual_edge(const bv_task *task) {
    double keep = task->world->layer_count > 0 ? INFINITY : bv_max(task->inflation, task->scale);
    for (size_t l = 0; l < task->world->layer_count; l++)
        keep = bv_min(keep, task->layers[l].keep);
    return EDGE_SHARE * keep;
}

/* Cubes near the grid's faces are out of range, so a flooded one has all its neighbours. */
bv_status bv_free_space_init(bv_free_space *space, const bv_task *task, double fineness,
                             bv_ledger *ledger) {
    const double span = task->length + 2 * BV_PROOF_SLACK;
    const double edge =
        bv_max(usual_edge(task) / fineness, span / (MOST_ACROSS / 2.0 - SPARE_CUBES));
    const uint32_t middle = (uint32_t)(span / edge) + SPARE_CUBES, across = 2 * middle + 1;
    *space = (bv_free_space){
        .corner = bv_add_scaled(task->start.position, (bv_vec){1, 1, 1}, -edge * middle),
        .edge = edge,
        .across = across};
    bv_status status = BV_OK;
    const size_t words = (size_t)across * across * across / 64 + 1;
    space->seen = bv_allocate_zeroed(ledger, words, sizeof(uint64_t), &status);
    space->flooded = bv_allocate_zeroed(ledger, words, sizeof(uint64_t), &status);
    space->open = bv_grow(ledger, NULL, &space->open_capacity, 1, sizeof *space->open, &status);
    if (status == BV_OK) {
        space->open[space->open_count++] = (middle * across + middle) * across + middle;
        set_bit(space->seen, space->open[0]);
    }
    return status;
}

void bv_free_space_destroy(bv_free_space *space) {
    bv_release(space->seen);
    bv_release(space->flooded);
    bv_release(space->open);
    memset(space, 0, sizeof *space);
}

typedef struct batch {
    const bv_free_space *space;
    const bv_task *task;
    size_t count;
    uint32_t cubes[JOBS * CUBES_PER_JOB];
    bool may_touch[JOBS * CUBES_PER_JOB];
} batch;

static void examine_some(void *context, size_t job, int worker) {
    (void)worker;
    batch *b = context;
    const uint32_t across = b->space->across;
    bv_task task = *b->task;
    const double radius = b->space->edge * sqrt(0.75) + BV_PROOF_SLACK;
    for (size_t c = job * CUBES_PER_JOB; c < (job + 1) * CUBES_PER_JOB && c < b->count; c++) {
        const uint32_t row = b->cubes[c] / across, slice = row / across;
        const bv_vec centre = bv_add_scaled(
            b->space->corner, (bv_vec){b->cubes[c] % across, row % across, slice}, b->space->edge);
        task.query.goal = bv_goal_part(&task.query.goal, (bv_sphere){centre, radius});
        b->may_touch[c] =
            bv_forbidding_obstacle(&task, centre, radius) < 0 && !bv_goal_is_out_of_range(&task);
    }
}

bv_status bv_free_space_advance(bv_free_space *space, bv_run *run) {
    batch b;
    b.space = space;
    b.task = &run->task;
    b.count = space->open_count < JOBS * CUBES_PER_JOB ? space->open_count : JOBS * CUBES_PER_JOB;
    space->open_count -= b.count;
    memcpy(b.cubes, space->open + space->open_count, b.count * sizeof *b.cubes);
    bv_status status =
        bv_pool_for(run->pool, (b.count + CUBES_PER_JOB - 1) / CUBES_PER_JOB, examine_some, &b);
    uint32_t *open = status != BV_OK
                         ? NULL
                         : bv_grow(run->ledger, space->open, &space->open_capacity,
                                   space->open_count + 6 * b.count, sizeof *open, &status);
    if (!open)
        return status;
    space->open = open;
    const uint32_t strides[3] = {1, space->across, space->across * space->across};
    for (size_t c = 0; c < b.count; c++) {
        if (!b.may_touch[c])
            continue;
        set_bit(space->flooded, b.cubes[c]);
        for (int n = 0; n < 6; n++) {
            const uint32_t next = n % 2 ? b.cubes[c] + strides[n / 2] : b.cubes[c] - strides[n / 2];
            if (!has_bit(space->seen, next))
                open[space->open_count++] = next;
            set_bit(space->seen, next);
        }
    }
    run->nodes += b.count / CUBES_PER_NODE + 1;
    return BV_OK;
}

bool bv_free_space_meets(const bv_free_space *space, bv_sphere ball) {
    const double radius = (ball.radius + BV_PROOF_SLACK) / space->edge;
    double at[3];
    bv_vec_store(bv_scale(bv_sub(ball.centre, space->corner), 1 / space->edge), at);
    int low[3], high[3];
    for (int a = 0; a < 3; a++) {
        low[a] = (int)bv_clamp(ceil(at[a] - radius - 0.5), 0, space->across);
        high[a] = (int)bv_clamp(floor(at[a] + radius + 0.5), -1, space->across - 1);
    }
    for (int k = low[2]; k <= high[2]; k++)
        for (int j = low[1]; j <= high[1]; j++)
            for (int i = low[0]; i <= high[0]; i++) {
                const uint32_t cube =
                    ((uint32_t)k * space->across + (uint32_t)j) * space->across + (uint32_t)i;
                const bv_vec gap = {bv_max(fabs(i - at[0]) - 0.5, 0),
                                    bv_max(fabs(j - at[1]) - 0.5, 0),
                                    bv_max(fabs(k - at[2]) - 0.5, 0)};
                if (has_bit(space->flooded, cube) && bv_dot(gap, gap) <= radius * radius)
                    return true;
            }
    return false;
}
