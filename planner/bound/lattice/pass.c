#include "planner/bound/lattice/pass.h"

#include "planner/base/clock.h"
#include "planner/bound/lattice/phases.h"

/* Batches are sized by the work that jobs report, so they are the same for every thread count. */
enum { BATCH_WORK = 600000, FIRST_BATCH = 16, BATCH_GROWTH = 4, LARGEST_BATCH = 512 };
enum { PREPARATION_WORK = 500, PREPARATION_PER_JOB = 15 };

/* A batch pauses after this long, so that the run can look at its budgets. Its work counts only
 * once it is whole, so pauses change no result. The clock is read after each CLOCK_WORK. */
#define PAUSE_SECONDS 5e-4
enum { CLOCK_WORK = 5000 };

typedef enum phase {
    SURVEY,
    CHART,
    ARRIVE,
    MARK,
    PAINT,
    WEIGH,
    CHART_BACK,
    TURN_BACK,
    SETTLE
} phase;

static bv_status prepare(bv_pass *pass) {
    const bv_segment *segment = bv_pass_segment(pass);
    pass->next = 0;
    pass->batch = FIRST_BATCH;
    atomic_store(&pass->taken, 0);
    atomic_store(&pass->work, 0);
    pass->count = segment->column_count;
    pass->chart.filled = pass->chart.count;
    switch ((phase)pass->phase) {
    case SURVEY:
        return bv_prepare_survey(pass);
    case CHART:
        return bv_prepare_forward_chart(pass);
    case MARK:
        return bv_prepare_raster(pass);
    case PAINT:
        pass->count = (size_t)pass->raster.slab_count * (size_t)pass->raster.bands;
        return pass->count ? bv_raster_make_room(&pass->raster, pass->pages.ledger) : BV_OK;
    case CHART_BACK:
        return bv_prepare_backward_chart(pass);
    case TURN_BACK:
        pass->count = bv_pass_is_last(pass) ? 0 : segment[1].column_count;
        break;
    case ARRIVE:
    case WEIGH:
    case SETTLE:
        break;
    }
    return BV_OK;
}

static size_t work_on(bv_pass *pass, size_t index) {
    const size_t bands = (size_t)pass->raster.bands;
    switch ((phase)pass->phase) {
    case SURVEY:
        return bv_survey_column(pass, index);
    case CHART:
    case CHART_BACK:
        return bv_chart_fill(&pass->chart, pass->chart.filled + index);
    case ARRIVE:
        return pass->kernels->arrive(pass, index);
    case MARK:
        return bv_raster_mark(&pass->raster, (int)index);
    case PAINT:
        return bv_raster_paint(&pass->raster, (int)(index / bands), (int)(index % bands));
    case WEIGH:
        return pass->kernels->weigh(pass, index);
    case TURN_BACK:
        return pass->kernels->turn_back(pass, index);
    case SETTLE:
        break;
    }
    return pass->kernels->settle(pass, index);
}

/* One thread's share of a batch. It takes jobs in runs that shrink toward the end, so that
 * neighbouring columns stay in one cache and the threads still finish together. */
static void take_jobs(void *context, size_t index, int worker) {
    (void)index;
    (void)worker;
    bv_pass *pass = context;
    size_t work = 0, clock_at = CLOCK_WORK;
    size_t taken = atomic_load_explicit(&pass->taken, memory_order_relaxed);
    while (taken < pass->batch_end) {
        const size_t run = 1 + (pass->batch_end - taken) / pass->runs;
        if (!atomic_compare_exchange_weak_explicit(&pass->taken, &taken, taken + run,
                                                   memory_order_relaxed, memory_order_relaxed))
            continue;
        for (const size_t end = taken + run; taken < end; taken++)
            work += work_on(pass, pass->next + taken);
        if (work >= clock_at) {
            if (bv_now() > pass->pause_at)
                break;
            clock_at = work + CLOCK_WORK;
        }
    }
    atomic_fetch_add_explicit(&pass->work, work, memory_order_relaxed);
}

bv_status bv_pass_begin_round(bv_pass *pass, bv_round round) {
    const bv_goal_frame *frame = pass->frame;
    const double root_cell = bv_root_cell(frame, round.spacing, round.cell);
    pass->chart = (bv_chart){.frame = frame, .spacing = round.spacing, .root_cell = root_cell};
    pass->witness.segments = 0;
    pass->raster = (bv_raster){.task = pass->task,
                               .frame = frame,
                               .voxels = pass->voxels,
                               .kernels = pass->kernels,
                               .scale = round.scale,
                               .by_length = round.by_length};
    bv_raster_choose_channels(&pass->raster);
    pass->level = pass->levels;
    return bv_level_root(pass->level, frame, round.spacing, root_cell, &pass->pages);
}

bv_status bv_pass_begin_level(bv_pass *pass, int limit) {
    pass->parent = pass->level;
    bv_level *level = pass->level = pass->levels + (pass->parent == pass->levels);
    bv_level_destroy(level, &pass->pages);
    level->segment_count = pass->parent->segment_count;
    bv_status status = BV_OK;
    level->segments = bv_allocate_zeroed(pass->pages.ledger, (size_t)level->segment_count,
                                         sizeof *level->segments, &status);
    pass->segment = 0;
    pass->phase = SURVEY;
    pass->done = false;
    pass->ended = pass->limit = limit;
    pass->proved = 0;
    return status == BV_OK ? prepare(pass) : status;
}

static bv_status next_phase(bv_pass *pass) {
    if (pass->phase == WEIGH)
        bv_close_forward(pass);
    if (pass->phase == SETTLE)
        bv_close_backward(pass);
    if (pass->phase == WEIGH && !bv_pass_is_last(pass)) {
        pass->segment++;
        pass->phase = SURVEY;
    } else if (pass->phase != SETTLE) {
        pass->phase++;
    } else if (pass->segment > 0) {
        pass->segment--;
        pass->phase = CHART_BACK;
    } else {
        bv_tiles_give_back(&pass->scratch, &pass->pages);
        pass->done = true;
        return BV_OK;
    }
    return prepare(pass);
}

bv_status bv_pass_step(bv_pass *pass, bv_pool *pool, size_t *work) {
    if (pass->next == pass->count) {
        const bv_status status = next_phase(pass);
        *work += PREPARATION_WORK + PREPARATION_PER_JOB * pass->count;
        return status;
    }
    const size_t left = pass->count - pass->next, count = left < pass->batch ? left : pass->batch;
    const size_t threads = (size_t)bv_pool_size(pool);
    pass->batch_end = count;
    pass->runs = 8 * threads;
    pass->pause_at = bv_now() + PAUSE_SECONDS;
    const bv_status status = bv_pool_for(pool, threads < count ? threads : count, take_jobs, pass);
    if (status != BV_OK || atomic_load(&pass->taken) < count)
        return status;
    atomic_store(&pass->taken, 0);
    const size_t done = atomic_exchange(&pass->work, 0) + 10 * count;
    const size_t fitting = count * BATCH_WORK / done + 2;
    pass->next += count;
    /* A run of idle jobs says little about the next ones. */
    const size_t most = BATCH_GROWTH * count < LARGEST_BATCH ? BATCH_GROWTH * count : LARGEST_BATCH;
    pass->batch = fitting < most ? fitting : most;
    *work += done;
    return BV_OK;
}

void bv_pass_end_round(bv_pass *pass) {
    bv_level_destroy(&pass->levels[0], &pass->pages);
    bv_level_destroy(&pass->levels[1], &pass->pages);
    bv_tiles_give_back(&pass->scratch, &pass->pages);
    bv_chart_destroy(&pass->chart);
    bv_raster_release(&pass->raster);
}
