/* The readers of volumes. NIfTI and NRRD are told apart by their content, and the rest by name. */
#include "scene/volume/extent.h"
#include "scene/volume/summary.h"
#include "tests/fuzz/refusal.h"
#include "tests/fuzz/scratch.h"

static void check_mask_against_map(const bvs_volume *mask, const bvs_volume *map) {
    uint64_t set = 0;
    for (size_t i = 0; i < bvs_grid_voxels(&map->grid); i++) {
        double value;
        bvs_volume_values(map, i, 1, &value);
        CHECK(isfinite(value) && bvs_mask_get(mask, i) == (fabs(value) >= 0.5));
        set += bvs_mask_get(mask, i);
    }
    CHECK(bvs_mask_extent(mask).voxels == set);
}

static void read_volume(const char *path) {
    bvs_error error;
    bvs_volume mask, map;
    bvs_volume_summary summary;
    bvs_volume_source source = {.path = path};
    if (fuzz_succeeded(bvs_mask_read(&source, &mask, &error), &error, path)) {
        if (fuzz_succeeded(bvs_map_read(&source, &map, &error), &error, path)) {
            check_mask_against_map(&mask, &map);
            bvs_volume_destroy(&map);
        }
        bvs_volume_destroy(&mask);
        CHECK(bvs_volume_summarise(&source, &summary, &error));
        source.labels = &(int64_t){1};
        source.label_count = 1;
        source.segments = summary.label_count ? (const char **)&summary.labels[0].name : NULL;
        source.segment_count = source.segments && source.segments[0];
        fuzz_succeeded(bvs_mask_read(&source, &mask, &error), &error, path);
        bvs_volume_destroy(&mask);
        bvs_volume_summary_destroy(&summary);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_volume(fuzz_file("volume", data, size));
    read_volume(fuzz_file("a.mha", data, size));
    read_volume(fuzz_file("a.mgz", data, size));
    return 0;
}
