#include "scene/file/stream.h"

#include "scene/file/input.h"
#include "scene/file/isal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_BYTES = 1 << 16,
    MAX_UNWANTED_BYTES = 1 << 20,
    BEST_DEFLATE_RATIO = 1032, /* a match of 258 bytes in two bits */
    WORST_DEFLATE_RATIO = 2,
};

struct bvs_stream {
    const char *path;
    int file;
    uint64_t start, offset, file_size;
    uint64_t given;
    bool in_member, ended;
    struct inflate_state *inflater; /* NULL for a plain file */
    const char *wrapper;            /* "gzip" or "zlib" */
    struct {
        uint8_t *next;
        uint32_t left;
    } input; /* within `buffer` */
    uint8_t buffer[BUFFER_BYTES];
};

static size_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* Leaves no input only at the end of the file. */
static bool refill(bvs_stream *stream, bvs_error *error) {
    if (stream->input.left > 0) {
        return true;
    }
    /* Empty blocks inflate to nothing, and could keep a reader busy for as long as they last. */
    if (stream->offset - stream->start > WORST_DEFLATE_RATIO * stream->given + MAX_UNWANTED_BYTES) {
        return bvs_fail_limit(error, "%s: the %s data is mostly padding", stream->path,
                              stream->wrapper);
    }
    ssize_t got;
    do {
        got = pread(stream->file, stream->buffer, BUFFER_BYTES, (off_t)stream->offset);
    } while (got < 0 && errno == EINTR);
    if (got < 0) {
        return bvs_fail_system(error, BVS_ERROR_INPUT, stream->path, "read", errno);
    }
    stream->offset += (uint64_t)got;
    stream->input.next = stream->buffer;
    stream->input.left = (uint32_t)got;
    return true;
}

static bool fail_truncated(const bvs_stream *stream, bvs_error *error) {
    return bvs_fail_input(error, "%s: the file is truncated: it ends after %llu bytes",
                          stream->path, (unsigned long long)stream->file_size);
}

static bool take_bytes(bvs_stream *stream, uint8_t *bytes, size_t count, bvs_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (!refill(stream, error)) {
            return false;
        }
        if (stream->input.left == 0) {
            return fail_truncated(stream, error);
        }
        if (bytes) {
            bytes[i] = *stream->input.next;
        }
        stream->input.next++;
        stream->input.left--;
    }
    return true;
}

static bool skip_string(bvs_stream *stream, bvs_error *error) {
    uint8_t byte = 1;
    while (byte != 0) {
        if (!take_bytes(stream, &byte, 1, error)) {
            return false;
        }
    }
    return true;
}

static bool fail_damaged(const bvs_stream *stream, const char *cause, bvs_error *error) {
    return bvs_fail_input(error, "%s: the %s data is damaged: %s", stream->path, stream->wrapper,
                          cause);
}

/* RFC 1950, 2.2: deflate, with no preset dictionary. */
static bool take_zlib_header(bvs_stream *stream, bvs_error *error) {
    uint8_t header[2];
    return take_bytes(stream, header, sizeof header, error) &&
           (((header[0] & 0x0f) == 8 && !(header[1] & 0x20) &&
             (header[0] * 256 + header[1]) % 31 == 0) ||
            fail_damaged(stream, "bad header", error));
}

/* RFC 1952, 2.3. ISA-L's own parser forgets the flags of a header that spans two reads. */
static bool take_gzip_header(bvs_stream *stream, bvs_error *error) {
    enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED = 0xe0 };
    uint8_t header[10], extra[2] = {0, 0};
    if (!take_bytes(stream, header, sizeof header, error)) {
        return false;
    }
    const int flags = header[3];
    if (memcmp(header, "\x1f\x8b\x08", 3) != 0 || (flags & RESERVED)) {
        return fail_damaged(stream, "bad header", error);
    }
    return (!(flags & HAS_EXTRA) || take_bytes(stream, extra, 2, error)) &&
           take_bytes(stream, NULL, extra[0] + 256U * extra[1], error) &&
           (!(flags & HAS_NAME) || skip_string(stream, error)) &&
           (!(flags & HAS_COMMENT) || skip_string(stream, error)) &&
           (!(flags & HAS_CRC) || take_bytes(stream, NULL, 2, error));
}

static bool begin_member(bvs_stream *stream, bvs_error *error) {
    const bool is_gzip = strcmp(stream->wrapper, "gzip") == 0;
    isal_inflate_init(stream->inflater);
    stream->inflater->crc_flag = is_gzip ? ISAL_GZIP_NO_HDR_VER : ISAL_ZLIB_NO_HDR_VER;
    stream->in_member = true;
    return is_gzip ? take_gzip_header(stream, error) : take_zlib_header(stream, error);
}

static bool inflate_step(bvs_stream *stream, uint8_t *bytes, size_t size, bvs_error *error) {
    const bool starved = stream->input.left == 0;
    struct inflate_state *state = stream->inflater;
    state->next_in = stream->input.next;
    state->avail_in = stream->input.left;
    state->next_out = bytes;
    state->avail_out = (uint32_t)least(size, 1U << 30);
    const int status = isal_inflate(state);
    bvs_after_isal();
    if (status != ISAL_DECOMP_OK) {
        return fail_damaged(stream,
                            status == ISAL_INCORRECT_CHECKSUM ? "its checksum is wrong"
                                                              : "it cannot be inflated",
                            error);
    }
    stream->input.next = state->next_in;
    stream->input.left = state->avail_in;
    stream->given += (size_t)(state->next_out - bytes);
    stream->in_member = state->block_state != ISAL_BLOCK_FINISH;
    if (starved && stream->in_member && state->next_out == bytes) {
        return fail_truncated(stream, error);
    }
    return true;
}

static void copy_step(bvs_stream *stream, uint8_t *bytes, size_t size) {
    const size_t count = least(size, stream->input.left);
    memcpy(bytes, stream->input.next, count);
    stream->input.next += count;
    stream->input.left -= (uint32_t)count;
    stream->given += count;
}

static bool step(bvs_stream *stream, uint8_t *bytes, size_t size, bvs_error *error) {
    if (!refill(stream, error)) {
        return false;
    }
    if (stream->in_member) {
        return inflate_step(stream, bytes, size, error);
    }
    if (stream->input.left == 0) {
        stream->ended = true;
    } else if (stream->inflater) {
        return begin_member(stream, error);
    } else {
        copy_step(stream, bytes, size);
    }
    return true;
}

bool bvs_stream_open(const char *path, uint64_t offset, bvs_compression compression,
                     bvs_stream **stream, bvs_error *error) {
    bvs_stream *made = calloc(1, sizeof *made);
    *stream = NULL;
    if (!made) {
        return bvs_fail_memory(error);
    }
    if (!bvs_input_open(path, &made->file, &made->file_size, error)) {
        free(made);
        return false;
    }
    made->path = path;
    made->wrapper = "gzip";
    made->start = made->offset = least(offset, made->file_size);
    if (!refill(made, error)) {
        bvs_stream_close(made);
        return false;
    }
    const bool marked = made->input.left >= 2 && memcmp(made->buffer, "\x1f\x8b", 2) == 0;
    if (compression == BVS_ZLIB_OR_GZIP && !marked) {
        made->wrapper = "zlib";
    }
    const bool is_deflated = compression == BVS_GZIP_IF_MARKED ? marked : compression != BVS_PLAIN;
    if (is_deflated && !(made->inflater = calloc(1, sizeof *made->inflater))) {
        bvs_stream_close(made);
        return bvs_fail_memory(error);
    }
    *stream = made;
    return true;
}

void bvs_stream_close(bvs_stream *stream) {
    if (stream) {
        close(stream->file);
        free(stream->inflater);
        free(stream);
    }
}

bool bvs_stream_read_some(bvs_stream *stream, void *bytes, size_t size, size_t *got,
                          bvs_error *error) {
    const uint64_t before = stream->given;
    for (*got = 0; *got < size && !stream->ended; *got = stream->given - before) {
        if (!step(stream, (uint8_t *)bytes + *got, size - *got, error)) {
            return false;
        }
    }
    return true;
}

bool bvs_stream_read(bvs_stream *stream, void *bytes, size_t size, bvs_error *error) {
    size_t got;
    return bvs_stream_read_some(stream, bytes, size, &got, error) &&
           (got == size || fail_truncated(stream, error));
}

bool bvs_stream_skip(bvs_stream *stream, uint64_t size, bvs_error *error) {
    uint8_t scratch[4096];
    for (uint64_t done = 0; done < size; done += sizeof scratch) {
        if (!bvs_stream_read(stream, scratch, least(size - done, sizeof scratch), error)) {
            return false;
        }
    }
    return true;
}

bool bvs_stream_expect(const bvs_stream *stream, uint64_t size, bvs_error *error) {
    const uint64_t stored = stream->file_size - stream->start;
    const uint64_t needed = stream->given + size;
    return (stream->inflater ? needed / BEST_DEFLATE_RATIO : needed) <= stored ||
           bvs_fail_input(error,
                          "%s: the file is truncated: its %llu bytes cannot hold the %llu bytes "
                          "of data that the header describes",
                          stream->path, (unsigned long long)stream->file_size,
                          (unsigned long long)size);
}

bool bvs_stream_finish(bvs_stream *stream, bvs_error *error) {
    const uint64_t wanted = stream->given;
    uint8_t scratch[4096];
    while (stream->in_member) {
        if (!step(stream, scratch, sizeof scratch, error)) {
            return false;
        }
        if (stream->given - wanted > MAX_UNWANTED_BYTES) {
            return bvs_fail_limit(error,
                                  "%s: inflates to far more than its header describes; the limit "
                                  "is %d spare bytes",
                                  stream->path, MAX_UNWANTED_BYTES);
        }
    }
    return true;
}
