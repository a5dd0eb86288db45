#include "scene/volume/census.h"

#include <stdio.h>

/* A mask that was saved through a float type has a background that is only nearly 0. */
static const double BACKGROUND = 0.01;

/* In Hounsfield units, only air and lung are lower. */
static const double AIR = -500;

/* A parcellation of the brain has up to about 200 labels, each in smooth patches. A noisy image
 * changes its value at most voxels. */
enum { MOST_LABELS = 256, MOST_NOISY_LABELS = 32 };

static void count_segment(bvs_census *census, bvs_voxel_file *file, size_t layer, double value,
                          size_t count) {
    for (size_t i = 0; i < file->segment_count; i++) {
        const size_t index = (census->last_segment + i) % file->segment_count;
        bvs_label *segment = &file->segments[index];
        if ((double)segment->value == round(value) && segment->layer == layer) {
            segment->voxels += count;
            census->last_segment = index;
            return;
        }
    }
}

void bvs_census_add(bvs_census *census, bvs_voxel_file *file, size_t layer, double value,
                    size_t count) {
    census->least = census->voxels ? bv_min(census->least, value) : value;
    census->most = census->voxels ? bv_max(census->most, value) : value;
    census->voxels += count;
    if (fabs(value) < 0.5) {
        census->faint += fabs(value) > BACKGROUND ? count : 0;
        return;
    }
    /* An odd factor gives whole numbers bins of their own. */
    const size_t bin = (size_t)(int64_t)(bv_clamp(value, -1e15, 1e15) * 33 + 0.5) % BVS_CENSUS_BINS;
    census->distinct += !census->seen[bin];
    census->seen[bin] = true;
    census->set += count;
    census->stretches++;
    count_segment(census, file, layer, value, count);
}

/* A mask may be -1, or run from 0 to 1. With labels chosen, any number of them is in order. */
static bool is_image(const bvs_census *census, bool has_choices) {
    if (census->least < AIR || (census->least < -1.5 && census->distinct > 1)) {
        return true;
    }
    const bool is_noisy =
        census->distinct > MOST_NOISY_LABELS && 2 * census->stretches > census->set;
    const bool has_no_background = census->set == census->voxels && census->distinct > 1;
    return !has_choices && (has_no_background ||
                            (census->most > 1.5 && (census->distinct > MOST_LABELS || is_noisy)));
}

bvs_volume_doubts bvs_census_doubts(const bvs_census *census, const bvs_voxel_file *file,
                                    const bvs_selection *selection) {
    bvs_volume_doubts doubts = file->doubts;
    doubts.is_image = !file->is_segmentation && is_image(census, selection->count > 0);
    doubts.dropped_voxels = doubts.is_image ? 0 : census->faint;
    doubts.least = census->least;
    doubts.most = census->most;
    for (size_t i = file->segment_count; i-- > 0;) {
        const bvs_label *segment = &file->segments[i];
        if (segment->voxels == 0 && bvs_selection_has(selection, segment)) {
            doubts.empty_segments++;
            snprintf(doubts.empty_segment, sizeof doubts.empty_segment, "%s", segment->name);
        }
    }
    return doubts;
}
