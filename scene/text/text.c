#include "scene/text/text.h"

#include "scene/file/input.h"
#include "scene/letters.h"

#include <errno.h>
#include <stdlib.h>
#include <uniconv.h>
#include <unistr.h>

/* A return ends a line, unless it is a stray one before a separator, in a text whose lines end
 * otherwise: Slicer 5.6 can leave one inside each row of a table. */
static void unify_line_ends(bvs_text *text) {
    const char *from = text->bytes + (strncmp(text->bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    const char *stray_before = strchr(from, '\n') ? "\n,;" : "";
    char *to = text->bytes;
    while (*from) {
        const size_t returns = strspn(from, "\r");
        const bool is_stray = returns > 0 && from[returns] && strchr(stray_before, from[returns]);
        memset(to, '\n', is_stray ? 0 : returns);
        to += is_stray ? 0 : returns;
        from += returns;
        const size_t length = strcspn(from, "\r");
        memmove(to, from, length);
        to += length;
        from += length;
    }
    *to = '\0';
    text->size = (size_t)(to - text->bytes);
}

/* libunistring takes 8-bit text for Latin-1, which has unused controls where Windows-1252 has
 * these. Browsers read them the same way. Each takes at most one more byte. */
static const ucs4_t WINDOWS_CHARACTERS[] = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

static bool is_control(const char *at) {
    return at[0] == '\xc2' && (unsigned char)at[1] < 0xa0;
}

/* The text and a NUL, or NULL if memory is short. It takes over `text` in either case. */
static char *without_controls(char *text, size_t length) {
    size_t controls = 0;
    for (size_t i = 0; i + 1 < length; i++) {
        controls += is_control(text + i);
    }
    char *whole = realloc(text, length + controls + 1), *to = whole;
    if (!whole) {
        free(text);
        return NULL;
    }
    const char *from = memmove(whole + controls, whole, length), *end = from + length;
    for (; from < end; from++) {
        if (is_control(from)) {
            to += u8_uctomb((uint8_t *)to, WINDOWS_CHARACTERS[*++from & 0x1f], 3);
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    return whole;
}

bool bvs_text_has_utf16_mark(const char *bytes) {
    return strncmp(bytes, "\xff\xfe", 2) == 0 || strncmp(bytes, "\xfe\xff", 2) == 0;
}

bool bvs_text_decode(const char *path, char *bytes, size_t size, bvs_text *text, bvs_error *error) {
    /* The NUL goes along, or a last byte that begins a UTF-8 character would be dropped. */
    size_t length = 0;
    char *decoded =
        (char *)u8_conv_from_encoding(bvs_text_has_utf16_mark(bytes) ? "UTF-16" : "autodetect_utf8",
                                      iconveh_error, bytes, size + 1, NULL, NULL, &length);
    const int number = errno;
    free(bytes);
    *text = (bvs_text){0};
    if (!decoded) {
        return bvs_fail_system(error, BVS_ERROR_INPUT, path, "read it as text", number);
    }
    if (length > 1 && memchr(decoded, '\0', length - 1)) {
        free(decoded);
        return bvs_fail_input(error,
                              "%s: is not text: it holds a zero byte. If it is UTF-32, or "
                              "UTF-16 with no byte order mark, save it as UTF-8",
                              path);
    }
    if (!(text->bytes = without_controls(decoded, length))) {
        return bvs_fail_memory(error);
    }
    unify_line_ends(text);
    return true;
}

bool bvs_text_read(const char *path, size_t limit, bvs_text *text, bvs_error *error) {
    char *bytes;
    size_t size;
    *text = (bvs_text){0};
    return bvs_input_read(path, limit, &bytes, &size, error) &&
           bvs_text_decode(path, bytes, size, text, error);
}

char *bvs_trim(char *text) {
    char *end = text + strlen(text);
    while (end > text && bvs_is_blank(end[-1])) {
        *--end = '\0';
    }
    while (bvs_is_blank(*text)) {
        text++;
    }
    return text;
}

char *bvs_text_next_line(bvs_text *text) {
    while (text->next < text->size) {
        char *line = text->bytes + text->next, *end = strchrnul(line, '\n');
        *end = '\0';
        text->next += (size_t)(end - line) + 1;
        text->line++;
        line = bvs_trim(line);
        if (*line) {
            return line;
        }
    }
    return NULL;
}

char *bvs_next_word(char **rest) {
    char *word = *rest;
    while (bvs_is_blank(*word)) {
        word++;
    }
    char *end = word;
    while (*end && !bvs_is_blank(*end)) {
        end++;
    }
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return *word ? word : NULL;
}
