#include "scene/volume/voxel_file.h"

#include <nifti2_io.h>
#include <stdlib.h>
#include <string.h>

/* A run is inflated, checksummed and visited while it is in the second-level cache. */
enum { RUN_BYTES = 1 << 19 };

bool bvs_voxel_file_check(const bvs_voxel_file *file, uint64_t *bytes, bvs_error *error) {
    if (!bvs_grid_check(&file->grid, file->path, error)) {
        return false;
    }
    if (file->layers > BVS_MAX_LAYERS) {
        return bvs_fail_limit(error, "%s: has %zu layers; the limit is %d", file->path,
                              file->layers, BVS_MAX_LAYERS);
    }
    *bytes = (uint64_t)bvs_grid_voxels(&file->grid) * file->layers * bvs_voxel_size(file->type);
    return *bytes <= BVS_MAX_VOXEL_BYTES ||
           bvs_fail_limit(error, "%s: its voxels take %llu bytes; the limit is 8 GiB", file->path,
                          (unsigned long long)*bytes);
}

void bvs_voxel_file_note_slicer(bvs_voxel_file *file, const bvs_grid *in_slicer) {
    file->doubts.slicer_differs = !bvs_grids_agree(&file->grid, in_slicer);
    memcpy(file->doubts.slicer_affine, in_slicer->affine, sizeof in_slicer->affine);
}

void bvs_voxel_file_close(bvs_voxel_file *file) {
    bvs_stream_close(file->stream);
    for (size_t i = 0; i < file->segment_count; i++) {
        free(file->segments[i].name);
    }
    free(file->segments);
    free(file->companion);
    free(file->decoded);
    memset(file, 0, sizeof *file);
}

typedef struct walk {
    bvs_voxel_file *file;
    bvs_run_visitor visit;
    void *context;
    size_t width; /* layers that are read together */
    size_t run_voxels;
    char *stored, *gathered;
    size_t position;
} walk;

static bool fetch(walk *self, size_t values, bvs_error *error) {
    const bvs_voxel_file *file = self->file;
    const size_t size = bvs_voxel_size(file->type);
    if (!file->stream) {
        memcpy(self->stored, (const char *)file->decoded + self->position, values * size);
    } else if (!bvs_stream_read(file->stream, self->stored, values * size, error)) {
        return false;
    }
    self->position += values * size;
    if (file->swapped && size > 1) {
        nifti_swap_Nbytes((int64_t)values, (int)size, self->stored);
    }
    return true;
}

static void *gather_layer(const walk *self, size_t layer, size_t count) {
    if (self->width == 1) {
        return self->stored;
    }
    const size_t size = bvs_voxel_size(self->file->type), stride = self->width * size;
    const char *from = self->stored + layer * size;
    char *to = self->gathered;
    for (size_t byte = 0; byte < size; byte++) {
        for (size_t i = 0; i < count; i++) {
            to[i * size + byte] = from[i * stride + byte];
        }
    }
    return to;
}

static bool walk_layers(walk *self, size_t first_layer, bvs_error *error) {
    const bvs_voxel_file *file = self->file;
    const size_t voxels = bvs_grid_voxels(&file->grid);
    bvs_voxel_run run = {
        .values = {.type = file->type, .slope = file->slope, .intercept = file->intercept}};
    for (; run.first < voxels; run.first += run.count) {
        run.count = voxels - run.first < self->run_voxels ? voxels - run.first : self->run_voxels;
        if (!fetch(self, run.count * self->width, error)) {
            return false;
        }
        for (size_t layer = 0; layer < self->width; layer++) {
            run.layer = first_layer + layer;
            run.values.data = gather_layer(self, layer, run.count);
            if (!self->visit(self->context, &run, error)) {
                return false;
            }
        }
    }
    return true;
}

bool bvs_voxel_file_visit(bvs_voxel_file *file, bvs_run_visitor visit, void *context,
                          bvs_error *error) {
    walk self = {.file = file, .visit = visit, .context = context};
    self.width = file->interleaved ? file->layers : 1;
    self.run_voxels = RUN_BYTES / (self.width * bvs_voxel_size(file->type));
    self.stored = malloc(2 * RUN_BYTES);
    if (!self.stored) {
        return bvs_fail_memory(error);
    }
    self.gathered = self.stored + RUN_BYTES;
    bool ok = true;
    for (size_t layer = 0; ok && layer < file->layers; layer += self.width) {
        ok = walk_layers(&self, layer, error);
    }
    free(self.stored);
    return ok && (!file->stream || bvs_stream_finish(file->stream, error));
}

/* Compares the bytes with themselves, one voxel on. */
size_t bvs_run_alike(const bvs_voxel_run *run, size_t start) {
    enum { WORD = sizeof(uint64_t), STRIDE = 256 };
    const size_t size = bvs_voxel_size(run->values.type), end = (run->count - start - 1) * size;
    const char *bytes = (const char *)run->values.data + start * size, *next = bytes + size;
    size_t at = 0;
    while (at + WORD <= end && memcmp(bytes + at, next + at, WORD) == 0) {
        at += WORD;
        while (at % STRIDE == 0 && at + STRIDE <= end &&
               memcmp(bytes + at, next + at, STRIDE) == 0) {
            at += STRIDE;
        }
    }
    while (at < end && bytes[at] == next[at]) {
        at++;
    }
    return 1 + (at >> __builtin_ctzll(size));
}

bool bvs_fail_not_finite(const bvs_voxel_file *file, size_t voxel, double value, bvs_error *error) {
    const size_t *shape = file->grid.shape;
    return bvs_fail_input(error, "%s: voxel (%zu, %zu, %zu) is %s", file->path, voxel % shape[0],
                          voxel / shape[0] % shape[1], voxel / shape[0] / shape[1],
                          isnan(value) ? "NaN" : "infinite");
}
