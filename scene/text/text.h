/* Text files as people save them. */
#ifndef BVS_TEXT_H
#define BVS_TEXT_H

#include "scene/error.h"

#include <stddef.h>

#define BVS_MAX_TEXT_BYTES ((size_t)1 << 29)

/* NUL-terminated UTF-8 with no other NUL, no byte order mark, and \n ending its lines. */
typedef struct bvs_text {
    char *bytes; /* to give to free() */
    size_t size;
    size_t line; /* the number, from 1, of the line last taken */
    size_t next;
} bvs_text;

/* Reads UTF-8, UTF-16 with its byte order mark, or Western 8-bit text, with any line endings.
 * A file of more than `limit` bytes is refused. After a failure there is nothing to free. */
bool bvs_text_read(const char *path, size_t limit, bvs_text *text, bvs_error *error);

/* The same for `size` bytes and a NUL from malloc, which it takes over even if it fails. */
bool bvs_text_decode(const char *path, char *bytes, size_t size, bvs_text *text, bvs_error *error);

bool bvs_text_has_utf16_mark(const char *bytes);

/* The next line that is not blank, cut out in place and trimmed. NULL at the end. */
char *bvs_text_next_line(bvs_text *text);

/* Cuts the next blank-separated word out of the line at *rest. NULL if there is none. */
char *bvs_next_word(char **rest);

/* Cuts off the blanks at both ends. */
char *bvs_trim(char *text);

#endif
