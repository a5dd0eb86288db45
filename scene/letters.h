/* ASCII letters and blanks. <ctype.h> and strcasecmp follow the locale, where I may not be i. */
#ifndef BVS_LETTERS_H
#define BVS_LETTERS_H

#include <stdbool.h>
#include <string.h>

static inline bool bvs_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool bvs_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Any byte of a character past ASCII counts as one. */
static inline bool bvs_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (unsigned char)c >= 0x80;
}

static inline int bvs_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Compares at most `count` characters, in any letter case. */
static inline bool bvs_same_letters(const char *a, const char *b, size_t count) {
    for (size_t i = 0; i < count && (a[i] || b[i]); i++) {
        if (bvs_lower(a[i]) != bvs_lower(b[i])) {
            return false;
        }
    }
    return true;
}

static inline bool bvs_same_word(const char *a, const char *b) {
    return bvs_same_letters(a, b, (size_t)-1);
}

static inline bool bvs_starts_with(const char *text, const char *start) {
    return bvs_same_letters(text, start, strlen(start));
}

#endif
