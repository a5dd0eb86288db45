/* Why a call in scene/ failed. Such calls return false and fill the error that they were given. */
#ifndef BVS_ERROR_H
#define BVS_ERROR_H

#include <stdarg.h>
#include <stdbool.h>

typedef enum bvs_error_kind {
    BVS_ERROR_INPUT = 1,
    BVS_ERROR_OUTPUT,
    BVS_ERROR_MEMORY,
    BVS_ERROR_LIMIT
} bvs_error_kind;

enum { BVS_MESSAGE_SIZE = 1024 };

typedef struct bvs_error {
    bvs_error_kind kind;
    char text[BVS_MESSAGE_SIZE]; /* "FILE: PLACE: cause", with no control characters */
} bvs_error;

/* Into BVS_MESSAGE_SIZE bytes, with a decimal point in every locale. Control characters become "?":
 * messages quote files, whose bytes must not steer a terminal. */
__attribute__((format(printf, 2, 0))) void bvs_format_message(char *text, const char *format,
                                                              va_list arguments);

__attribute__((format(printf, 3, 4))) void bvs_error_set(bvs_error *error, bvs_error_kind kind,
                                                         const char *format, ...);

/* Puts the formatted text and ": " before the message, and keeps its kind. */
__attribute__((format(printf, 2, 3))) void bvs_error_prefix(bvs_error *error, const char *format,
                                                            ...);

/* "PATH: cannot ACTION: " and the system's words for `number`, an errno. ENOMEM becomes
 * BVS_ERROR_MEMORY whatever `kind` is. */
void bvs_error_set_system(bvs_error *error, bvs_error_kind kind, const char *path,
                          const char *action, int number);

/* Each of these is false, for `return bvs_fail(...)`. They are macros so that the compiler knows.
 */
#define bvs_fail(error, ...) bvs_failed((bvs_error_set(error, __VA_ARGS__), 0))
#define bvs_fail_input(error, ...) bvs_fail(error, BVS_ERROR_INPUT, __VA_ARGS__)
#define bvs_fail_limit(error, ...) bvs_fail(error, BVS_ERROR_LIMIT, __VA_ARGS__)
#define bvs_fail_memory(error) bvs_fail(error, BVS_ERROR_MEMORY, "out of memory")
#define bvs_fail_within(error, ...) bvs_failed((bvs_error_prefix(error, __VA_ARGS__), 0))
#define bvs_fail_system(error, ...) bvs_failed((bvs_error_set_system(error, __VA_ARGS__), 0))

static inline bool bvs_failed(int unused) {
    (void)unused;
    return false;
}

#endif
