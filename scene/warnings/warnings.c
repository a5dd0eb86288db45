#include "scene/warnings/warnings.h"

#include <stdarg.h>
#include <string.h>

static void keep(bvs_warnings *warnings, const char *text) {
    bvs_error error;
    const char *copy = bvs_store_text(&warnings->store, text, &error);
    warnings->is_short_of_memory |= !copy;
    if (copy) {
        warnings->items[warnings->count++] = copy;
    }
}

void bvs_warn(bvs_warnings *warnings, const char *format, ...) {
    char text[BVS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    bvs_format_message(text, format, arguments);
    va_end(arguments);
    size_t alike = 0;
    for (size_t i = 0; i < warnings->count; i++) {
        alike += warnings->kinds[i] == format;
        if (strcmp(warnings->items[i], text) == 0) {
            return;
        }
    }
    if (warnings->count < BVS_MAX_WARNINGS && alike < BVS_MAX_WARNINGS_OF_A_KIND) {
        warnings->kinds[warnings->count] = format;
        keep(warnings, text);
    } else {
        warnings->left_out++;
    }
}

bool bvs_warnings_end(bvs_warnings *warnings, bvs_error *error) {
    if (warnings->left_out > 0) {
        bvs_error last;
        bvs_error_set(&last, BVS_ERROR_INPUT, "and %zu more warnings of those kinds",
                      warnings->left_out);
        keep(warnings, last.text);
    }
    return !warnings->is_short_of_memory || bvs_fail_memory(error);
}

void bvs_warnings_destroy(bvs_warnings *warnings) {
    bvs_store_destroy(&warnings->store);
    *warnings = (bvs_warnings){0};
}
