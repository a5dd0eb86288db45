/* Reads a file from front to back in little memory, inflating it if it is compressed. */
#ifndef BVS_STREAM_H
#define BVS_STREAM_H

#include "scene/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct bvs_stream bvs_stream;

typedef enum bvs_compression {
    BVS_PLAIN,
    BVS_GZIP,
    BVS_GZIP_IF_MARKED,
    BVS_ZLIB_OR_GZIP
} bvs_compression;

/* Starts `offset` bytes into the file. `path` must outlive the stream. */
bool bvs_stream_open(const char *path, uint64_t offset, bvs_compression compression,
                     bvs_stream **stream, bvs_error *error);
void bvs_stream_close(bvs_stream *stream);

/* Gives fewer than `size` bytes only at the end. */
bool bvs_stream_read_some(bvs_stream *stream, void *bytes, size_t size, size_t *got,
                          bvs_error *error);

/* These two fail at an early end. */
bool bvs_stream_read(bvs_stream *stream, void *bytes, size_t size, bvs_error *error);
bool bvs_stream_skip(bvs_stream *stream, uint64_t size, bvs_error *error);

/* Fails if the file is too small to give `size` more bytes, however well it is compressed. */
bool bvs_stream_expect(const bvs_stream *stream, uint64_t size, bvs_error *error);

/* Reads on to the checksum and tests it. Refuses to inflate much that nobody asked for. */
bool bvs_stream_finish(bvs_stream *stream, bvs_error *error);

#endif
