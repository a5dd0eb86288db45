#include "planner/bound/lattice/raster.h"

#include "planner/bound/relaxation/forbid.h"
#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"

#include <string.h>

#define FORBIDDEN 1e30F

enum { MOST_PATCHES = 1 << 21, STRIP = 64, GOAL_WORK = 200, BEND_MASK = (1 << BV_BEND_BITS) - 1 };

bv_status bv_scratch_reserve(bv_scratch *scratch, size_t bytes, bv_ledger *ledger) {
    if (scratch->data && bytes <= scratch->size)
        return BV_OK;
    bv_status status = BV_OK;
    bv_release(scratch->data);
    scratch->size = bytes + bytes / 4 + 64;
    scratch->data = bv_allocate(ledger, scratch->size, 1, &status);
    return status;
}

void bv_raster_release(bv_raster *raster) {
    bv_release(raster->tables.data);
    bv_release(raster->discs.data);
    bv_release(raster->pixels.data);
    bv_release(raster->drifts.data);
    bv_release(raster->painted.data);
    raster->tables = raster->discs = raster->drifts = raster->pixels = raster->painted =
        (bv_scratch){0};
}

void bv_raster_choose_channels(bv_raster *raster) {
    bv_goal shape = raster->task->query.goal;
    shape.directed = false;
    raster->has_odd_goal = !bv_goal_is_ball(&shape);
    const double density = raster->by_length ? 1 : raster->frame->base_cost;
    raster->base = bv_min(density * raster->scale * BV_WEIGHT_KEPT,
                          BV_DEAREST_PIXEL / bv_goal_end(raster->frame));
    raster->channels = raster->by_length || !raster->task->world->cost.term_count ? 1 : BV_CHANNELS;
}

static double slab_depth(const bv_raster *raster, const bv_slab *slab) {
    return (raster->segment->index + slab->share) * raster->segment->spacing;
}

static bv_drift drift(const bv_raster *raster, const bv_slab *slab, int slope) {
    const double cells = slab->share * (slope + 0.5) - (raster->segment->index == 0 ? 0.5 : 0);
    const int cut = (int)(cells + 0.5), whole = cut - (cut > cells + 0.5);
    return (bv_drift){whole, (float)(cells - whole)};
}

/* The patches that the chords of these tiles of position, with these slopes, cross. */
static bv_rect crossed(const bv_raster *raster, const bv_slab *slab, bv_rect positions,
                       bv_rect slopes) {
    bv_rect pixels;
    for (int a = 0; a < 2; a++) {
        pixels.low[a] = BV_SIDE * positions.low[a] + drift(raster, slab, slopes.low[a]).whole;
        pixels.high[a] =
            BV_SIDE * positions.high[a] + drift(raster, slab, slopes.high[a] - 1).whole;
    }
    return bv_rect_coarsened(pixels, 2);
}

static int count_cuts(const bv_raster *raster) {
    const double cell = raster->segment->cell;
    /* Obstacles alone need few planes: what a ball loses between two is of the second order. */
    const double depth =
        raster->planes == 1
            ? bv_max(sqrt(BV_OBSTACLE_SLABS * cell * raster->frame->radius), 3 * cell)
            : BV_SLAB_CELLS * cell + BV_SLAB_SAGITTAS * bv_sagitta(1 / raster->frame->radius,
                                                                   raster->segment->spacing);
    return (int)bv_min(raster->segment->spacing / depth + 1, BV_MAX_SLABS);
}

/* The share of the segment at which a span begins. */
static double span_start(const bv_raster *raster, int span) {
    const int slab = (span * raster->cuts + BV_SPANS - 1) / BV_SPANS;
    return (double)slab / raster->cuts;
}

static void place_joints(bv_raster *raster) {
    const double h = raster->segment->spacing;
    for (int span = 0; span < BV_SPANS - 1; span++) {
        const double width = (span_start(raster, span + 2) - span_start(raster, span)) / 2;
        raster->joints[span] = (float)span_start(raster, span + 1);
        raster->joint_widths[span] = (float)(width * h * h / raster->segment->cell);
    }
}

static bv_slab slab_at(const bv_raster *raster, int index, const bv_slopes *slopes) {
    const double bend = 1 / (BV_BEND_STEPS * raster->frame->radius);
    const bv_segment *segment = raster->segment;
    const double from = (double)index / raster->cuts, to = (index + 1.0) / raster->cuts;
    const double widest = bv_clamp(0.5, from, to), h = segment->spacing;
    /* The chord's middle is rounded to a pixel; then come its cells of position and of slope. */
    const double half_width = segment->cell / 2 + bv_half_cell(segment) + to * segment->cell / 2;
    const double share = (index + 0.5) / raster->cuts;
    const int span = index * BV_SPANS / raster->cuts;
    return (bv_slab){.share = share,
                     .span = span,
                     .bulge = h * h * (share - span_start(raster, span)) *
                              (span_start(raster, span + 1) - share) / 2,
                     .footprint = {half_width + BV_PROOF_SLACK, h / raster->cuts / 2, *slopes},
                     .deviation = bend * h * h * widest * (1 - widest) / 2};
}

/* The coarse slopes of a segment's tiles. */
static bv_rect coarse_slopes(const bv_segment *segment) {
    bv_rect slopes = {{0, 0}, {0, 0}};
    for (size_t i = 0; i < segment->column_count; i++)
        slopes = bv_rect_join(slopes, segment->columns[i].slopes);
    return bv_rect_coarsened(slopes, bv_fineness(segment));
}

static void bins_near(const bv_raster *raster, const bv_slab *slab, int *first, int *end) {
    const double reach = raster->voxels->widest - slab->footprint.half_width * sqrt(2.0);
    *first = bv_voxel_bin_at(raster->frame, slab_depth(raster, slab) - reach);
    *end = reach > 0 ? bv_voxel_bin_at(raster->frame, slab_depth(raster, slab) + reach) + 1 : 0;
}

bv_status bv_raster_lay_out(bv_raster *raster, const bv_segment *segment, bv_ledger *ledger) {
    raster->segment = segment;
    const bool may_end = bv_may_end_by(raster->frame, (segment->index + 1) * segment->spacing);
    raster->planes = raster->channels + (raster->has_odd_goal && may_end);
    raster->cuts = count_cuts(raster);
    place_joints(raster);
    const double left = bv_goal_end(raster->frame) / segment->spacing;
    raster->slab_count = (int)bv_clamp((left - segment->index) * raster->cuts + 1, 1, raster->cuts);
    raster->bands = 0;

    const bv_rect cells = coarse_slopes(segment);
    const bv_slopes slopes = bv_cell_slopes(cells, segment->cell / segment->spacing);
    size_t entries = 0, discs = 0;
    for (int i = 0; i < raster->slab_count; i++) {
        bv_slab *slab = &raster->slabs[i];
        *slab = slab_at(raster, i, &slopes);
        slab->table = entries;
        slab->discs = discs;
        slab->patches = crossed(raster, slab, segment->positions, cells);
        if (bv_rect_area(&slab->patches) > MOST_PATCHES)
            return BV_OVER_BUDGET;
        entries += bv_rect_area(&slab->patches);
        raster->bands = bv_int_max(raster->bands, bv_rect_side(&slab->patches, 1));
        int bin, end;
        for (bins_near(raster, slab, &bin, &end); bin < end; bin++)
            discs += raster->voxels->bins[bin].count;
    }
    const bv_rect *r = &cells;
    raster->least_slope = bv_int_min(r->low[0], r->low[1]);
    raster->slope_count = bv_int_max(r->high[0], r->high[1]) - raster->least_slope;
    const size_t drifts = (size_t)raster->slope_count * (size_t)raster->slab_count;
    bv_status status = bv_scratch_reserve(&raster->tables, entries * sizeof(int32_t), ledger);
    if (status == BV_OK)
        status = bv_scratch_reserve(&raster->drifts, drifts * sizeof(bv_drift), ledger);
    return status != BV_OK ? status
                           : bv_scratch_reserve(&raster->discs, discs * sizeof(bv_disc), ledger);
}

/* Lists where the obstacle voxels cut the slab's middle plane. */
static size_t cut_discs(const bv_raster *raster, bv_slab *slab) {
    const double z = slab_depth(raster, slab), side = BV_SIDE * raster->segment->cell;
    const double least = slab->footprint.half_width * sqrt(2.0), widest = raster->voxels->widest;
    const double left = slab->patches.low[0] * side - widest,
                 top = slab->patches.low[1] * side - widest;
    const double right = slab->patches.high[0] * side + widest;
    const double bottom = slab->patches.high[1] * side + widest;
    bv_disc *discs = (bv_disc *)raster->discs.data + slab->discs;
    size_t work = 0;
    int bin, end;
    for (bins_near(raster, slab, &bin, &end); bin < end; bin++) {
        const bv_voxel_bin *b = &raster->voxels->bins[bin];
        for (const bv_voxel_ball *ball = b->balls; b->count && ball < b->balls + b->count; ball++) {
            if (ball->x < left || ball->x > right || ball->y < top || ball->y > bottom)
                continue;
            const double square =
                (double)ball->radius * ball->radius - (ball->z - z) * (ball->z - z);
            const double radius = sqrt(bv_max(square, 0));
            if (radius > least && ball->radius > 0)
                discs[slab->disc_count++] = (bv_disc){ball->x, ball->y, radius};
        }
        work += 4 * b->count;
    }
    return work;
}

size_t bv_raster_mark(bv_raster *raster, int index) {
    bv_slab *slab = &raster->slabs[index];
    const bv_segment *segment = raster->segment;
    int32_t *table = (int32_t *)raster->tables.data + slab->table;
    const size_t entries = bv_rect_area(&slab->patches);
    size_t work = entries + 4 * (size_t)raster->slope_count;
    for (int i = 0; i < raster->slope_count; i++)
        ((bv_drift *)raster->drifts.data)[i * raster->slab_count + index] =
            drift(raster, slab, raster->least_slope + i);
    memset(table, 0, entries * sizeof *table);
    for (size_t i = 0; i < segment->column_count; i++) {
        const bv_column *column = &segment->columns[i];
        if (!column->count)
            continue;
        const bv_rect r = crossed(raster, slab, bv_rect_cell(column->x, column->y),
                                  bv_rect_coarsened(column->slopes, bv_fineness(segment)));
        const int bend = (int)(column->bend * raster->frame->radius * BV_BEND_STEPS) + 1;
        for (int y = r.low[1]; y < r.high[1]; y++) {
            int32_t *row = table + bv_rect_index(&slab->patches, r.low[0], y);
            for (int x = 0; x < bv_rect_side(&r, 0); x++)
                row[x] = bv_int_max(row[x], bend);
        }
        work += 20 + bv_rect_area(&r);
    }
    int32_t count = 0;
    for (size_t i = 0; i < entries; i++)
        if (table[i])
            table[i] |= count++ << BV_BEND_BITS;
    slab->count = (size_t)count;
    return work + cut_discs(raster, slab);
}

bv_status bv_raster_make_room(bv_raster *raster, bv_ledger *ledger) {
    size_t patches = 0;
    for (int i = 0; i < raster->slab_count; i++) {
        raster->slabs[i].first = patches;
        patches += raster->slabs[i].count;
    }
    /* An odd number of cache lines keeps the rows from competing for the same ones. */
    raster->stride = 16 * ((patches / 4 + 1) | 1);
    const size_t floats = raster->stride * BV_SIDE * (size_t)raster->planes;
    const bv_status status = bv_scratch_reserve(&raster->painted, patches, ledger);
    return status != BV_OK ? status
                           : bv_scratch_reserve(&raster->pixels, floats * sizeof(float), ledger);
}

static void store_channel(const bv_raster *raster, size_t number, int channel, const float *lanes) {
    for (int y = 0; y < BV_SIDE; y++)
        memcpy(bv_raster_pixel(raster, number, 0, y) + (size_t)channel * raster->stride,
               lanes + BV_SIDE * y, BV_SIDE * sizeof *lanes);
}

static void store_patch(const bv_raster *raster, const bv_slab *slab, bv_patch *patch,
                        size_t number) {
    const float per_bend = (float)(slab->bulge / patch->cell);
    for (unsigned lanes = patch->forbidden; lanes; lanes &= lanes - 1)
        patch->value[__builtin_ctz(lanes)] = FORBIDDEN;
    float deviation[BV_LANES];
    int painted = 0;
    for (int lane = 0; lane < BV_LANES; lane++) {
        const float x = patch->gradient[0][lane], y = patch->gradient[1][lane];
        deviation[lane] = sqrtf(x * x + y * y) * per_bend;
        painted |= patch->value[lane] > 0;
    }
    ((uint8_t *)raster->painted.data)[number] = (uint8_t)painted;
    store_channel(raster, number, BV_VALUE, patch->value);
    if (raster->channels == 1)
        return;
    store_channel(raster, number, BV_ALONG_X, patch->gradient[0]);
    store_channel(raster, number, BV_ALONG_Y, patch->gradient[1]);
    store_channel(raster, number, BV_DEVIATION, deviation);
}

/* Marks the pixels whose footprints may meet the goal. Returns its work. */
static size_t paint_goal(const bv_raster *raster, const bv_slab *slab, const bv_patch *patch,
                         size_t number) {
    const bv_goal *goal = &raster->task->query.goal;
    const double radius = bv_footprint_radius(&slab->footprint, patch),
                 spread = bv_patch_radius(patch);
    const double middle =
        bv_goal_distance(goal, bv_from_goal_frame(raster->frame, bv_patch_middle(patch)), NULL);
    const bool is_mixed = middle <= radius + spread && middle > 0;
    float meets[BV_LANES];
    for (int lane = 0; lane < BV_LANES; lane++) {
        const bv_vec centre = bv_from_goal_frame(raster->frame, bv_patch_pixel(patch, lane));
        meets[lane] = is_mixed ? bv_goal_distance(goal, centre, NULL) <= radius : middle <= 0;
    }
    store_channel(raster, number, raster->channels, meets);
    return is_mixed ? 17 * GOAL_WORK : GOAL_WORK;
}

/* Paints up to STRIP patches of one band. */
static size_t paint_strip(const bv_raster *raster, const bv_slab *slab, int x, int y, int count) {
    const double cell = raster->segment->cell;
    const int32_t *table =
        (const int32_t *)raster->tables.data + slab->table + bv_rect_index(&slab->patches, x, y);
    uint16_t forbidden[STRIP];
    int bend = 0;
    for (int i = 0; i < count; i++) {
        forbidden[i] = table[i] ? 0 : BV_ALL_PIXELS;
        bend = bv_int_max(bend, table[i] & BEND_MASK);
    }
    if (!bend)
        return (size_t)count;
    const bv_vec first = {(BV_SIDE * x + 0.5) * cell, (BV_SIDE * y + 0.5) * cell,
                          slab_depth(raster, slab)};
    size_t work = bv_forbid_by_discs((const bv_disc *)raster->discs.data + slab->discs,
                                     slab->disc_count, first, cell, slab->footprint.half_width,
                                     slab->deviation * bend, forbidden, count);
    bv_painter painter;
    painter.task = raster->task;
    painter.frame = raster->frame;
    painter.kernels = raster->kernels;
    painter.footprint = slab->footprint;
    painter.scale = raster->scale * raster->segment->spacing / raster->cuts;
    bv_painter_begin(&painter);
    for (int i = 0; i < count; i++) {
        if (!table[i])
            continue;
        const size_t number = slab->first + (size_t)(table[i] >> BV_BEND_BITS);
        bv_patch patch = {.first = first,
                          .cell = cell,
                          .deviation = slab->deviation * (table[i] & BEND_MASK),
                          .forbidden = forbidden[i]};
        patch.first.x += BV_SIDE * i * cell;
        work += 40 + bv_forbid_by_solids(raster->task, raster->frame, &slab->footprint, &patch);
        if (raster->channels > 1 && patch.forbidden != BV_ALL_PIXELS)
            work += bv_add_minorants(&painter, &patch);
        if (raster->planes > raster->channels)
            work += paint_goal(raster, slab, &patch, number);
        store_patch(raster, slab, &patch, number);
    }
    return work;
}

size_t bv_raster_paint(const bv_raster *raster, int index, int band) {
    const bv_slab *slab = &raster->slabs[index];
    const bv_rect *r = &slab->patches;
    size_t work = 0;
    for (int x = r->low[0]; x < r->high[0] && band < bv_rect_side(r, 1); x += STRIP)
        work += paint_strip(raster, slab, x, r->low[1] + band, bv_int_min(r->high[0] - x, STRIP));
    return work;
}
