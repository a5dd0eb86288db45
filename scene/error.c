#include "scene/error.h"

#include "scene/c_locale.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void bvs_format_message(char *text, const char *format, va_list arguments) {
    const bvs_c_locale locale = bvs_c_locale_enter();
    vsnprintf(text, BVS_MESSAGE_SIZE, format, arguments);
    bvs_c_locale_leave(locale);
    for (char *c = text; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == 0x7f) {
            *c = '?';
        }
    }
}

void bvs_error_set(bvs_error *error, bvs_error_kind kind, const char *format, ...) {
    char text[BVS_MESSAGE_SIZE]; /* an argument may be the earlier message */
    va_list arguments;
    va_start(arguments, format);
    bvs_format_message(text, format, arguments);
    va_end(arguments);
    error->kind = kind;
    memcpy(error->text, text, strlen(text) + 1);
}

void bvs_error_prefix(bvs_error *error, const char *format, ...) {
    char prefix[BVS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    bvs_format_message(prefix, format, arguments);
    va_end(arguments);
    bvs_error_set(error, error->kind, "%s: %s", prefix, error->text);
}

void bvs_error_set_system(bvs_error *error, bvs_error_kind kind, const char *path,
                          const char *action, int number) {
    char words[128];
    bvs_error_set(error, number == ENOMEM ? BVS_ERROR_MEMORY : kind, "%s: cannot %s: %s", path,
                  action, strerror_r(number, words, sizeof words));
}
