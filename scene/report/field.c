#include "scene/report/field.h"

#include "scene/parallel.h"

#include <stdlib.h>
#include <string.h>

/* Voxels between the regions cost memory, but neither time nor room in the page. */
static const double MOST_VOXELS_PER_SAMPLE = 8;
/* A floor of 0 has no logarithm. */
static const double WIDEST_RATIO = 1e4;
/* On a linear scale this share of the values is cut off at the top, as metal in a CT would leave
 * few levels for tissue. */
static const double BRIGHTEST_SHARE = 1e-3;

typedef struct sampling {
    bvs_volume *bytes; /* at first 1 where a sample is wanted */
    float *values;
    const bvs_field *field;
} sampling;

static void mark(bvs_volume *bytes, bvs_box region) {
    const size_t *shape = bytes->grid.shape;
    size_t first[3], end[3];
    if (!bvs_region_voxels(region, &bytes->grid, first, end)) {
        return;
    }
    for (size_t k = first[2]; k < end[2]; k++) {
        for (size_t j = first[1]; j < end[1]; j++) {
            uint8_t *row = (uint8_t *)bytes->data + shape[0] * (j + shape[1] * k);
            memset(row + first[0], 1, end[0] - first[0]);
        }
    }
}

static void sample_slice(void *context, size_t k, int worker) {
    (void)worker;
    const sampling *work = context;
    const bvs_grid *grid = &work->bytes->grid;
    uint8_t *wanted = work->bytes->data;
    size_t voxel = k * grid->shape[0] * grid->shape[1];
    for (size_t j = 0; j < grid->shape[1]; j++) {
        for (size_t i = 0; i < grid->shape[0]; i++, voxel++) {
            if (wanted[voxel]) {
                work->values[voxel] =
                    (float)work->field->at(work->field->context, bvs_grid_point(grid, i, j, k));
                wanted[voxel] = !isnan(work->values[voxel]);
            }
        }
    }
}

static bvs_field_range find_range(const sampling *work) {
    const uint8_t *has_value = work->bytes->data;
    const size_t voxels = bvs_grid_voxels(&work->bytes->grid);
    bvs_field_range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < voxels; i++) {
        if (has_value[i]) {
            range = (bvs_field_range){bv_min(range.least, work->values[i]),
                                      bv_max(range.most, work->values[i])};
        }
    }
    return range;
}

static double top_without_brightest(const sampling *work, bvs_field_range range) {
    enum { BINS = 1024 };
    const uint8_t *has_value = work->bytes->data;
    const size_t voxels = bvs_grid_voxels(&work->bytes->grid);
    const double width = (range.most - range.least) / BINS;
    size_t counts[BINS + 1] = {0}, total = 0, bin = BINS;
    for (size_t i = 0; i < voxels; i++) {
        if (has_value[i]) {
            counts[(size_t)((work->values[i] - range.least) / width)]++;
            total++;
        }
    }
    for (size_t above = counts[bin]; bin > 1 && (double)above < BRIGHTEST_SHARE * (double)total;) {
        above += counts[--bin];
    }
    return bin > 1 ? bv_min(range.most, range.least + width * (double)(bin + 1)) : range.most;
}

static bvs_field_range quantise(const sampling *work) {
    const bool is_logarithmic = work->field->is_logarithmic;
    bvs_field_range range = find_range(work);
    if (!(range.least < range.most)) {
        return range;
    }
    if (is_logarithmic) {
        range.least = bv_max(range.least, range.most / WIDEST_RATIO);
    } else {
        range.most = top_without_brightest(work, range);
    }
    const double scale =
        254 / (is_logarithmic ? log(range.most / range.least) : range.most - range.least);
    uint8_t *bytes = work->bytes->data;
    for (size_t i = 0, voxels = bvs_grid_voxels(&work->bytes->grid); i < voxels; i++) {
        const double value = bytes[i] ? work->values[i] : range.least;
        if (value > range.least) {
            bytes[i] = (uint8_t)bv_min(255, 1.5 + scale * (is_logarithmic ? log(value / range.least)
                                                                          : value - range.least));
        }
    }
    return range;
}

bool bvs_field_sample(const bvs_field *field, const bvs_box *regions, size_t count,
                      bvs_volume *bytes, bvs_field_range *range, bvs_error *error) {
    bvs_box all = regions[0];
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        all = bvs_box_union(all, regions[i]);
        sum += bvs_region_volume(regions[i]);
    }
    const double whole = bvs_region_volume(all);
    const double sampled = bv_clamp(sum, whole / MOST_VOXELS_PER_SAMPLE, whole);
    const bvs_grid grid =
        bvs_region_grid(all, bv_max(field->finest_spacing, cbrt(sampled / field->budget)));
    if (!bvs_volume_create(bytes, &grid, BVS_UINT8, error)) {
        return false;
    }
    sampling work = {bytes, calloc(bvs_grid_voxels(&grid), sizeof(float)), field};
    if (!work.values) {
        return bvs_fail_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        mark(bytes, regions[i]);
    }
    bvs_parallel_for(bvs_worker_count(0, grid.shape[2]), grid.shape[2], sample_slice, &work);
    *range = quantise(&work);
    free(work.values);
    return true;
}
