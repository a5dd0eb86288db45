/* Thresholding a volume into a mask. */
#include "planner/world/volume.h"

#include <string.h>

enum { MAX_ROW_BYTES = BV_MAX_VOLUME_AXIS / BV_BRICK };

static void copy_packed_row(const bv_volume *volume, int j, int k, uint8_t *bytes) {
    const int count = volume->grid.shape[0], last = (count - 1) / 8;
    const ptrdiff_t first = j * volume->strides[1] + k * volume->strides[2];
    const uint8_t *from = (const uint8_t *)volume->data + (first >> 3);
    const int shift = (int)(first & 7);
    for (int b = 0; b < last; b++)
        bytes[b] = (uint8_t)((from[b] | from[b + 1] << 8) >> shift);
    const int left = count - 8 * last;
    const int tail = from[last] | (shift + left > 8 ? from[last + 1] << 8 : 0);
    bytes[last] = (uint8_t)(tail >> shift & ((1 << left) - 1));
}

static bv_status threshold_row(const bv_volume *volume, int j, int k, uint8_t *bytes, char *why) {
    if (volume->type == BV_BIT && volume->strides[0] == 1 && volume->slope == 1 &&
        volume->intercept == 0) {
        copy_packed_row(volume, j, k, bytes);
        return BV_OK;
    }
    const int count = volume->grid.shape[0];
    double values[BV_MAX_VOLUME_AXIS];
    bv_volume_row(volume, j, k, values);
    memset(bytes, 0, (size_t)bv_brick_count(count));
    for (int i = 0; i < count; i++) {
        if (fabs(values[i]) < 0.5)
            continue;
        if (isnan(values[i]))
            return bv_fail(why, BV_BAD_ARGUMENT, "%s: voxel (%d, %d, %d) is NaN", volume->name, i,
                           j, k);
        bytes[i / 8] |= (uint8_t)(1 << i % 8);
    }
    return BV_OK;
}

static bv_status import_brick_row(bv_mask *mask, const bv_volume *volume, int y, int z, char *why) {
    const int across = mask->bricks[0];
    const int *shape = volume->grid.shape;
    bv_brick_bits bricks[MAX_ROW_BYTES];
    memset(bricks, 0, (size_t)across * sizeof *bricks);
    for (int k = z * BV_BRICK; k < (z + 1) * BV_BRICK && k < shape[2]; k++) {
        for (int j = y * BV_BRICK; j < (y + 1) * BV_BRICK && j < shape[1]; j++) {
            uint8_t bytes[MAX_ROW_BYTES];
            const bv_status status = threshold_row(volume, j, k, bytes, why);
            if (status != BV_OK)
                return status;
            for (int x = 0; x < across; x++)
                bricks[x].slice[k % BV_BRICK] |= (uint64_t)bytes[x] << bv_voxel_bit(0, j);
        }
    }
    bv_status status = BV_OK;
    for (int x = 0; x < across && status == BV_OK; x++)
        status = bv_mask_put(mask, bv_brick_slot(x, y, z, across, mask->bricks[1]), &bricks[x]);
    return status;
}

bv_status bv_mask_from_volume(bv_mask *mask, const bv_volume *volume, char *why) {
    bv_status status = bv_mask_init(mask, &volume->grid, volume->name);
    for (int z = 0; z < mask->bricks[2] && status == BV_OK; z++)
        for (int y = 0; y < mask->bricks[1] && status == BV_OK; y++)
            status = import_brick_row(mask, volume, y, z, why);
    return status;
}
