#include "planner/bound/lattice/pass.h"

#include "planner/base/clock.h"
#include "planner/bound/lattice/stencil.h"

/* Batches are sized by the work that jobs report, so they are the same for every thread count. */
enum { BATCH_WORK = 300000, FIRST_BATCH = 2, LARGEST_BATCH = 48, PREPARATION_WORK = 1000 };

/* A batch of unexpectedly long jobs pauses after this, so that the run can look at its budgets. Its
 * work counts only once it is whole, so pauses change no result. */
#define PAUSE_SECONDS 5e-4
enum { LONG_JOB = 3000 };

typedef enum phase {
    SURVEY,
    CHART,
    STENCILS,
    ARRIVE,
    MARK,
    PAINT,
    WEIGH,
    HAND_BACK,
    SETTLE = HAND_BACK + 16
} phase;

static bv_status prepare(bv_pass *pass) {
    const bv_segment *segment = &pass->level->segments[pass->segment];
    pass->next = 0;
    pass->batch = FIRST_BATCH;
    atomic_store(&pass->taken, 0);
    atomic_store(&pass->work, 0);
    pass->count = segment->column_count;
    switch (pass->phase) {
    case SURVEY:
        return bv_prepare_survey(pass);
    case CHART:
        return bv_prepare_chart(pass);
    case STENCILS:
        pass->count = bv_rect_area(&segment->stencils.blocks);
        return BV_OK;
    case MARK:
        return bv_prepare_raster(pass);
    case PAINT:
        pass->count = (size_t)pass->raster.slab_count * (size_t)pass->raster.bands;
        return bv_raster_make_room(&pass->raster, pass->ledger);
    case WEIGH:
        pass->count *= bv_count_stripes(pass);
        return BV_OK;
    case ARRIVE:
    case SETTLE:
        return BV_OK;
    default:
        pass->count = segment[1].column_count;
        return BV_OK;
    }
}

static size_t work_on(bv_pass *pass, size_t index) {
    const size_t bands = (size_t)pass->raster.bands;
    switch (pass->phase) {
    case SURVEY:
        return bv_survey_column(pass, index);
    case CHART:
        return bv_chart_row(pass, index);
    case STENCILS:
        return bv_stencils_fill(&pass->level->segments[pass->segment], pass->frame, index);
    case ARRIVE:
        return bv_arrive_at_column(pass, index);
    case MARK:
        return bv_raster_mark(&pass->raster, (int)index);
    case PAINT:
        return bv_raster_paint(&pass->raster, (int)(index / bands), (int)(index % bands));
    case WEIGH:
        return bv_weigh_stripe(pass, index);
    case SETTLE:
        return bv_settle_column(pass, index);
    default:
        return bv_hand_back_column(pass, index, pass->phase - HAND_BACK);
    }
}

static void job(void *context, size_t index, int worker) {
    (void)index;
    (void)worker;
    bv_pass *pass = context;
    if (atomic_load_explicit(&pass->paused, memory_order_relaxed))
        return;
    const size_t taken = atomic_fetch_add_explicit(&pass->taken, 1, memory_order_relaxed),
                 work = work_on(pass, pass->next + taken);
    atomic_fetch_add_explicit(&pass->work, work, memory_order_relaxed);
    if (work > LONG_JOB && bv_now() > pass->pause_at)
        atomic_store_explicit(&pass->paused, true, memory_order_relaxed);
}

bv_status bv_pass_begin(bv_pass *pass, bv_level *parent, bv_level *level) {
    level->segment_count = parent->segment_count;
    bv_status status = BV_OK;
    level->segments = bv_allocate_zeroed(pass->ledger, (size_t)level->segment_count,
                                         sizeof *level->segments, &status);
    pass->parent = parent;
    pass->level = level;

    pass->segment = 0;
    pass->phase = SURVEY;
    pass->done = false;
    atomic_store(&pass->ended, pass->limit);
    pass->proved = 0;
    return status == BV_OK ? prepare(pass) : status;
}

static bv_status next_phase(bv_pass *pass) {
    if (pass->phase == WEIGH)
        bv_close_segment(pass);
    if (pass->phase == WEIGH && pass->segment + 1 < pass->level->segment_count) {
        pass->segment++;
        pass->phase = SURVEY;
    } else if (pass->phase != SETTLE) {
        const bool handed = pass->phase + 1 - HAND_BACK == bv_count_colours(pass);
        pass->phase = handed ? SETTLE : pass->phase + 1;
    } else if (pass->segment > 0) {
        pass->segment--;
        pass->phase = HAND_BACK;
    } else {
        pass->done = true;
        return BV_OK;
    }
    return prepare(pass);
}

bv_status bv_pass_step(bv_pass *pass, bv_pool *pool, size_t *work) {
    if (pass->next == pass->count) {
        const bv_status status = next_phase(pass);
        *work += PREPARATION_WORK + 5 * pass->count;
        return status;
    }
    const size_t left = pass->count - pass->next, count = left < pass->batch ? left : pass->batch;
    pass->pause_at = bv_now() + PAUSE_SECONDS;
    atomic_store(&pass->paused, false);
    const bv_status status = bv_pool_for(pool, count - atomic_load(&pass->taken), job, pass);
    if (status != BV_OK || atomic_load(&pass->taken) < count)
        return status;
    atomic_store(&pass->taken, 0);
    const size_t done = atomic_exchange(&pass->work, 0) + 10 * count,
                 fitting = count * BATCH_WORK / done + 2;
    pass->next += count;
    /* A run of idle jobs says little about the next ones. */
    const size_t most = 2 * count < LARGEST_BATCH ? 2 * count : LARGEST_BATCH;
    pass->batch = fitting < most ? fitting : most;
    *work += done;
    return BV_OK;
}

void bv_pass_release(bv_pass *pass) {
    bv_raster_release(&pass->raster);
    bv_release(pass->tiles.data);
    pass->tiles = (bv_scratch){0};
}
