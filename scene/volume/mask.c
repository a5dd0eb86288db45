/* Packs a file's voxels into bits as they are read. */
#include "scene/volume/census.h"
#include "scene/volume/open.h"
#include "scene/volume/selection.h"

#include <stdlib.h>
#include <string.h>

typedef struct packer {
    bvs_voxel_file *file;
    bvs_selection selection;
    bvs_census census;
    bvs_volume *mask;
} packer;

static void set_stretch(bvs_volume *mask, size_t first, size_t end) {
    for (; first < end && first % 8 != 0; first++) {
        bvs_mask_set(mask, first);
    }
    for (; first < end && end % 8 != 0; end--) {
        bvs_mask_set(mask, end - 1);
    }
    memset((char *)mask->data + first / 8, 0xff, (end - first) / 8);
}

/* Writes only what is set, so that empty space takes no memory. */
static bool pack_run(void *context, const bvs_voxel_run *run, bvs_error *error) {
    packer *self = context;
    for (size_t start = 0, end; start < run->count; start = end) {
        double value;
        bvs_volume_values(&run->values, start, 1, &value);
        if (isnan(value)) {
            return bvs_fail_not_finite(self->file, run->first + start, value, error);
        }
        end = start + bvs_run_alike(run, start);
        bvs_census_add(&self->census, self->file, run->layer, value, end - start);
        if (bvs_selection_takes(&self->selection, run->layer, value)) {
            set_stretch(self->mask, run->first + start, run->first + end);
        }
    }
    return true;
}

bool bvs_mask_read(const bvs_volume_source *source, bvs_volume *mask, bvs_error *error) {
    bvs_voxel_file file;
    packer self = {.file = &file, .mask = mask};
    memset(mask, 0, sizeof *mask);
    const bool ok = bvs_voxel_file_open(source, &file, error) &&
                    bvs_selection_create(source, &file, &self.selection, error) &&
                    bvs_volume_create(mask, &file.grid, BVS_BIT, error) &&
                    bvs_voxel_file_visit(&file, pack_run, &self, error) &&
                    bvs_selection_check(&self.selection, source->path, error);
    if (ok) {
        mask->doubts = bvs_census_doubts(&self.census, &file, &self.selection);
    }
    free(self.selection.choices);
    bvs_voxel_file_close(&file);
    if (!ok) {
        bvs_volume_destroy(mask);
    }
    return ok;
}
