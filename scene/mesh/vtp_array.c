#include "scene/mesh/vtp_array.h"

#include "scene/file/isal.h"

#include <stdlib.h>
#include <string.h>

enum { BEST_DEFLATE_RATIO = 1032 };

typedef struct source {
    const char *at, *end;
    bool is_base64;
    unsigned bits, bit_count; /* decoded, and not yet taken */
} source;

/* VTK encodes the sizes and the data apart, so padding may stand in the middle. */
static bool take_base64(source *from, uint8_t *byte) {
    static const char alphabet[64] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    while (from->bit_count < 8 && from->at < from->end) {
        const char c = *from->at++, *digit = memchr(alphabet, c, sizeof alphabet);
        if (digit) {
            from->bits = from->bits << 6 | (unsigned)(digit - alphabet);
            from->bit_count += 6;
        } else if (c == '=') {
            from->bit_count = 0;
        } else if ((unsigned char)c > ' ') {
            return false;
        }
    }
    if (from->bit_count < 8) {
        return false;
    }
    from->bit_count -= 8;
    *byte = (uint8_t)(from->bits >> from->bit_count);
    return true;
}

static bool check_left(const source *from, double size, bvs_error *error) {
    return size <= (double)(from->end - from->at) || bvs_fail_input(error, "the file is truncated");
}

static bool take(source *from, void *bytes, size_t size, bvs_error *error) {
    if (!check_left(from, (double)size, error)) {
        return false;
    }
    if (!from->is_base64) {
        memcpy(bytes, from->at, size);
        from->at += size;
    }
    for (size_t i = 0; from->is_base64 && i < size; i++) {
        if (!take_base64(from, (uint8_t *)bytes + i)) {
            return bvs_fail_input(error, "its base64 is damaged or truncated");
        }
    }
    return true;
}

static bool take_size(source *from, const bvs_vtp_storage *storage, double *size,
                      bvs_error *error) {
    char bytes[8];
    if (!take(from, bytes, bvs_voxel_size(storage->size_type), error)) {
        return false;
    }
    *size = bvs_stored_value(bytes, storage->size_type, storage->is_big_endian);
    return true;
}

static bool allocate(bvs_vtp_storage *storage, double wanted, char **bytes, size_t *size,
                     bvs_error *error) {
    if (wanted > (double)(BVS_MAX_VTP_BYTES - storage->bytes_read)) {
        return bvs_fail_limit(error, "the arrays inflate past the limit of 1 GiB");
    }
    *size = (size_t)wanted;
    storage->bytes_read += *size;
    return (*bytes = malloc(*size + 1)) || bvs_fail_memory(error);
}

static bool inflate_block(source *from, double packed_size, char *bytes, size_t size,
                          struct inflate_state *state, bvs_error *error) {
    if (!check_left(from, packed_size, error)) {
        return false;
    }
    uint8_t *packed = malloc((size_t)packed_size + 1);
    bool ok = packed ? take(from, packed, (size_t)packed_size, error) : bvs_fail_memory(error);
    if (ok) {
        isal_inflate_init(state);
        state->crc_flag = ISAL_ZLIB;
        state->next_in = packed;
        state->avail_in = (uint32_t)packed_size;
        state->next_out = (uint8_t *)bytes;
        state->avail_out = (uint32_t)size;
        ok = isal_inflate(state) == ISAL_DECOMP_OK && state->block_state == ISAL_BLOCK_FINISH &&
             state->avail_out == 0;
        bvs_after_isal();
        ok = ok || bvs_fail_input(error, "its zlib data is damaged");
    }
    free(packed);
    return ok;
}

/* First come the number of blocks, their size, that of the last if it is less, and then the
 * compressed size of each. */
static bool unpack_blocks(bvs_vtp_storage *storage, source *from, char **bytes, size_t *size,
                          bvs_error *error) {
    double blocks, block_size, last_size, packed_size;
    if (!take_size(from, storage, &blocks, error) ||
        !take_size(from, storage, &block_size, error) ||
        !take_size(from, storage, &last_size, error) || !check_left(from, blocks, error)) {
        return false;
    }
    const double total =
        blocks == 0 ? 0 : (blocks - 1) * block_size + (last_size > 0 ? last_size : block_size);
    source sizes = *from;
    bool ok = allocate(storage, total, bytes, size, error) &&
              check_left(from, total / BEST_DEFLATE_RATIO, error);
    for (size_t i = 0; ok && i < (size_t)blocks; i++) {
        ok = take_size(from, storage, &packed_size, error);
    }
    struct inflate_state *state = ok ? calloc(1, sizeof *state) : NULL;
    ok = ok && (state || bvs_fail_memory(error));
    for (size_t i = 0, done = 0; ok && i < (size_t)blocks; i++) {
        const size_t length = i + 1 < (size_t)blocks ? (size_t)block_size : *size - done;
        ok = take_size(&sizes, storage, &packed_size, error) &&
             inflate_block(from, packed_size, *bytes + done, length, state, error);
        done += length;
    }
    free(state);
    return ok;
}

bool bvs_vtp_unpack(bvs_vtp_storage *storage, const char *at, const char *end, bool is_base64,
                    char **bytes, size_t *size, bvs_error *error) {
    source from = {.at = at, .end = end, .is_base64 = is_base64};
    double stated;
    *bytes = NULL;
    if (storage->is_compressed) {
        return unpack_blocks(storage, &from, bytes, size, error);
    }
    return take_size(&from, storage, &stated, error) && check_left(&from, stated, error) &&
           allocate(storage, stated, bytes, size, error) && take(&from, *bytes, *size, error);
}
