/* libbevel_scene: plans as a page to look at. docs/report.md describes it. */
#ifndef BEVEL_REPORT_H
#define BEVEL_REPORT_H

#include <bevel/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

/* BEVEL_OK, or BEVEL_ERROR_STATE if this build was made without three.js and so has no reports. */
BEVEL_API bevel_error bevel_report_available(bevel_message *why);

/* Writes one HTML file that needs no network. It shows the entries of `results` that `names` lists,
 * or all if `name_count` is 0. `problem` must be loaded, and its masks and meshes are read again.
 *
 * Every plan goes through bevel_check, from the problem's start with its `start_index`, or from its
 * own if that is a surface. The page marks those that fail, and *invalid_count (which may be NULL)
 * counts them. The file is written whole or not at all. */
BEVEL_API bevel_error bevel_report_write(const bevel_problem *problem, const bevel_results *results,
                                         const char *const *names, size_t name_count,
                                         const char *path, size_t *invalid_count,
                                         bevel_message *why);

/* Start from all zeros and `size`. */
typedef struct bevel_report_options {
    size_t size;
    const char *const *names; /* as above */
    size_t name_count;
    const char *image; /* a CT or other volume file to show under the slices; may be NULL */
} bevel_report_options;

/* The same with options, which may be NULL. */
BEVEL_API bevel_error bevel_report_write_with(const bevel_problem *problem,
                                              const bevel_results *results,
                                              const bevel_report_options *options, const char *path,
                                              size_t *invalid_count, bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
