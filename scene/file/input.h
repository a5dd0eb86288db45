/* Opening files to read. */
#ifndef BVS_INPUT_H
#define BVS_INPUT_H

#include "scene/error.h"

#include <stddef.h>
#include <stdint.h>

/* Opens a regular file. A pipe or a device, which might never end, is refused. */
bool bvs_input_open(const char *path, int *descriptor, uint64_t *size, bvs_error *error);

/* The whole file and a NUL after it, to give to free(). More than `limit` bytes are refused. */
bool bvs_input_read(const char *path, size_t limit, char **bytes, size_t *size, bvs_error *error);

/* In any letter case. */
bool bvs_path_ends_with(const char *path, const char *ending);

/* What follows the last slash. */
const char *bvs_path_name(const char *path);

/* `name` as seen from the folder that holds `file`, to give to free(). NULL if out of memory. */
char *bvs_path_beside(const char *file, const char *name);

/* Whether both exist and are one file, by whatever links. */
bool bvs_same_file(const char *a, const char *b);

#endif
