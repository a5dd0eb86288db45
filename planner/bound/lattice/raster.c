#include "planner/bound/lattice/raster.h"

#include "planner/bound/relaxation/forbid.h"
#include "planner/bound/tuning.h"

#include <string.h>

#define FORBIDDEN 1e30F

/* Far past BV_NEVER, and far short of what single precision can hold. */
#define DEAREST 1e8

enum { MOST_PATCHES = 1 << 21, STRIP = 64, BEND_MASK = (1 << BV_BEND_BITS) - 1 };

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
    raster->tables = raster->discs = raster->drifts = raster->pixels = (bv_scratch){0};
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
        raster->channels == 1 ? bv_max(sqrt(3 * cell), 3 * cell) : BV_SLAB_CELLS * cell;
    return (int)bv_min(raster->segment->spacing / depth + 1, BV_MAX_SLABS);
}

static bv_footprint footprint(const bv_raster *raster, int slab, const bv_slopes *slopes) {
    const double bend = 1 / (BV_BEND_STEPS * raster->frame->radius);
    const bv_segment *segment = raster->segment;
    const double from = (double)slab / raster->cuts, to = (slab + 1.0) / raster->cuts;
    const double widest = bv_clamp(0.5, from, to);
    /* The chord's middle is rounded to a pixel; then come its cells of position and of slope. */
    const double half_width = segment->cell / 2 + bv_half_cell(segment) + to * segment->cell / 2;
    return (bv_footprint){half_width + 1e-9,
                          bend * segment->spacing * segment->spacing * widest * (1 - widest) / 2,
                          segment->spacing / raster->cuts / 2, *slopes};
}

static void bins_near(const bv_raster *raster, const bv_slab *slab, int *first, int *end) {
    const double reach = raster->voxels->widest - slab->footprint.half_width * sqrt(2.0);
    *first = bv_voxel_bin_at(raster->frame, slab_depth(raster, slab) - reach);
    *end = reach > 0 ? bv_voxel_bin_at(raster->frame, slab_depth(raster, slab) + reach) + 1 : 0;
}

bv_status bv_raster_lay_out(bv_raster *raster, const bv_segment *segment, bv_ledger *ledger) {
    raster->segment = segment;
    raster->cuts = count_cuts(raster);
    const double left = (raster->frame->distance + raster->frame->tolerance) / segment->spacing;
    raster->slab_count = (int)bv_clamp((left - segment->index) * raster->cuts + 1, 1, raster->cuts);
    raster->bands = 0;

    const bv_slopes slopes = bv_segment_slopes(segment, segment->slopes);
    size_t entries = 0, discs = 0;
    for (int i = 0; i < raster->slab_count; i++) {
        bv_slab *slab = &raster->slabs[i];
        *slab = (bv_slab){.share = (i + 0.5) / raster->cuts,
                          .footprint = footprint(raster, i, &slopes),
                          .table = entries,
                          .discs = discs};
        slab->patches = crossed(raster, slab, segment->positions, segment->slopes);
        if (bv_rect_area(&slab->patches) > MOST_PATCHES)
            return BV_OVER_BUDGET;
        entries += bv_rect_area(&slab->patches);
        raster->bands = bv_greater(raster->bands, bv_rect_side(&slab->patches, 1));
        int bin, end;
        for (bins_near(raster, slab, &bin, &end); bin < end; bin++)
            discs += raster->voxels->bins[bin].count;
    }
    const bv_rect *r = &segment->slopes;
    raster->least_slope = bv_lesser(r->low[0], r->low[1]);
    raster->slope_count = bv_greater(r->high[0], r->high[1]) - raster->least_slope;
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
        const bv_rect r = crossed(raster, slab, bv_rect_cell(column->x, column->y), column->live);
        const int bend = (int)(column->bend * raster->frame->radius * BV_BEND_STEPS) + 1;
        for (int y = r.low[1]; y < r.high[1]; y++) {
            int32_t *row = table + bv_rect_index(&slab->patches, r.low[0], y);
            for (int x = 0; x < bv_rect_side(&r, 0); x++)
                row[x] = bv_greater(row[x], bend);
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
    const size_t floats = raster->stride * BV_SIDE * (size_t)raster->channels;
    return bv_scratch_reserve(&raster->pixels, floats * sizeof(float), ledger);
}

static void store_patch(const bv_raster *raster, const bv_slab *slab, const bv_patch *patch,
                        float *pixels) {
    const double spacing = raster->segment->spacing, scale = raster->scale * spacing / raster->cuts;
    const double deviation = spacing * spacing * slab->share * (1 - slab->share) / 2;
    const size_t stride = raster->stride;
    for (int lane = 0; lane < BV_LANES; lane++) {
        float *pixel =
            pixels + (size_t)(lane / BV_SIDE * raster->channels) * stride + lane % BV_SIDE;
        const bool forbidden = patch->forbidden >> lane & 1;
        if (raster->channels == 1) {
            pixel[0] = forbidden ? FORBIDDEN : 0;
            continue;
        }
        /* A pixel that would overflow is scaled down whole, which keeps it under the density. */
        const double value = patch->value[lane];
        const double factor = value * scale > DEAREST ? DEAREST / value : scale;
        const double x = patch->gradient[0][lane] * factor, y = patch->gradient[1][lane] * factor;
        pixel[0] = forbidden ? FORBIDDEN : (float)(value * factor);
        pixel[BV_ALONG_X * stride] = (float)(x * patch->cell);
        pixel[BV_ALONG_Y * stride] = (float)(y * patch->cell);
        pixel[BV_DEVIATION * stride] = (float)(sqrt(x * x + y * y) * deviation);
    }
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
        bend = bv_greater(bend, table[i] & BEND_MASK);
    }
    if (!bend)
        return (size_t)count;
    const bv_vec first = {(BV_SIDE * x + 0.5) * cell, (BV_SIDE * y + 0.5) * cell,
                          slab_depth(raster, slab)};
    bv_footprint footprint = slab->footprint;
    footprint.deviation *= bend;
    size_t work = bv_forbid_by_discs((const bv_disc *)raster->discs.data + slab->discs,
                                     slab->disc_count, first, cell, &footprint, forbidden, count);
    for (int i = 0; i < count; i++) {
        if (!table[i])
            continue;
        footprint.deviation = slab->footprint.deviation * (table[i] & BEND_MASK);
        bv_patch patch = {.first = first, .cell = cell, .forbidden = forbidden[i]};
        patch.first.x += BV_SIDE * i * cell;
        work += 80 + bv_forbid_by_solids(raster->task, raster->frame, &footprint, &patch);
        if (raster->channels > 1 && patch.forbidden != BV_ALL_PIXELS)
            work += bv_add_minorants(raster->task, raster->frame, &footprint, &patch);
        store_patch(raster, slab, &patch,
                    bv_raster_pixel(raster, slab, BV_SIDE * (x + i), BV_SIDE * y));
    }
    return work;
}

size_t bv_raster_paint(const bv_raster *raster, int index, int band) {
    const bv_slab *slab = &raster->slabs[index];
    const bv_rect *r = &slab->patches;
    size_t work = 0;
    for (int x = r->low[0]; x < r->high[0] && band < bv_rect_side(r, 1); x += STRIP)
        work += paint_strip(raster, slab, x, r->low[1] + band, bv_lesser(r->high[0] - x, STRIP));
    return work;
}
