#include "capi/scene/handles.h"
#include "scene/problem/ends.h"

#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* With no `text`, reads the file. */
static bevel_error open_problem(const char *path, const char *text, size_t length,
                                bevel_problem **problem, bevel_message *why) {
    const double began = now();
    bevel_problem *made = calloc(1, sizeof *made);
    bvs_error error;
    const bool opened = !made  ? bvs_fail_memory(&error)
                        : text ? bvs_problem_parse(path, text, length, &made->file, &error)
                               : bvs_problem_read(path, &made->file, &error);
    *problem = opened ? made : NULL;
    if (opened) {
        made->seconds = now() - began;
    } else {
        free(made);
    }
    return bvs_answer(opened, &error, why);
}

bevel_error bevel_problem_read(const char *path, bevel_problem **problem, bevel_message *why) {
    return path && problem ? open_problem(path, NULL, 0, problem, why) : bvs_refuse_null(why);
}

bevel_error bevel_problem_parse(const char *text, size_t length, const char *path,
                                bevel_problem **problem, bevel_message *why) {
    return text && path && problem ? open_problem(path, text, length, problem, why)
                                   : bvs_refuse_null(why);
}

static void unload(bvs_loaded *loaded) {
    bevel_world_release(loaded->world);
    bvs_region_masks_release(&loaded->masks);
    bvs_warnings_destroy(&loaded->warnings);
    bvs_store_destroy(&loaded->store);
    *loaded = (bvs_loaded){0};
}

void bevel_problem_destroy(bevel_problem *problem) {
    if (problem) {
        unload(&problem->loaded);
        bvs_problem_destroy(&problem->file);
        free(problem);
    }
}

size_t bevel_problem_query_count(const bevel_problem *problem) {
    return problem ? problem->file.query_count : 0;
}

const char *bevel_problem_query_name(const bevel_problem *problem, size_t index) {
    return index < bevel_problem_query_count(problem) ? problem->file.queries[index].name : NULL;
}

size_t bevel_problem_find_query(const bevel_problem *problem, const char *name) {
    return problem && name ? bvs_names_find(&problem->file.query_names, name) : BEVEL_NO_INDEX;
}

bevel_error bevel_problem_check_output(const bevel_problem *problem, const char *path,
                                       bevel_message *why) {
    if (!problem || !path) {
        return bvs_refuse_null(why);
    }
    bvs_error error;
    return bvs_answer_argument(bvs_problem_check_output(&problem->file, path, &error), &error, why);
}

bevel_error bevel_problem_load(bevel_problem *problem, int threads, bevel_message *why) {
    return problem ? bevel_problem_load_with(problem, threads, NULL, NULL, why)
                   : bvs_refuse_null(why);
}

bevel_error bevel_problem_load_with(bevel_problem *problem, int threads, bevel_add_fn add,
                                    void *user, bevel_message *why) {
    if (!problem) {
        return bvs_refuse_null(why);
    }
    if (threads < 0) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "threads is %d, not 0 or more", threads);
    }
    if (problem->loaded.world) {
        return bvs_refuse(why, BEVEL_ERROR_STATE, "the problem is already loaded");
    }
    const double began = now();
    bvs_error error;
    problem->loaded.queries =
        bvs_ends_find(&problem->file, &problem->loaded.store, &problem->loaded.masks,
                      &problem->loaded.warnings, &error);
    bevel_error code = bvs_answer(problem->loaded.queries != NULL, &error, why);
    if (code == BEVEL_OK) {
        code = bvs_load_world(problem, threads, add, user, why);
    }
    if (code == BEVEL_OK) {
        problem->seconds += now() - began;
    } else {
        unload(&problem->loaded);
    }
    return code;
}

bevel_world *bevel_problem_world(const bevel_problem *problem) {
    return problem ? problem->loaded.world : NULL;
}

double bevel_problem_load_seconds(const bevel_problem *problem) {
    return problem ? problem->seconds : 0;
}

/* An older program must not plan to a stand-in, or without a limit, in silence. */
static bool fits(const bevel_query *whole, size_t size) {
    const size_t first_release = offsetof(bevel_query, start_defs);
    for (size_t at = size > first_release ? size : first_release; at < sizeof *whole; at++) {
        if (((const char *)whole)[at] != 0) {
            return false;
        }
    }
    return true;
}

bevel_error bevel_problem_query(const bevel_problem *problem, size_t index, bevel_query *query,
                                bevel_message *why) {
    if (!problem) {
        return bvs_refuse_null(why);
    }
    if (!problem->loaded.world) {
        return bvs_refuse(why, BEVEL_ERROR_STATE, "call bevel_problem_load first");
    }
    if (index >= problem->file.query_count) {
        return bvs_refuse_index(why, index, problem->file.query_count);
    }
    const bevel_query *whole = &problem->loaded.queries[index];
    const bevel_error code = bv_write_sized("query", query, whole, sizeof *whole, why);
    return code == BEVEL_OK && !fits(whole, query->size)
               ? bvs_refuse(why, BEVEL_ERROR_LIMIT,
                            "the query \"%s\" uses a feature that this program's bevel_query is "
                            "too old to hold",
                            problem->file.queries[index].name)
               : code;
}

size_t bevel_problem_warning_count(const bevel_problem *problem) {
    return problem ? problem->loaded.warnings.count : 0;
}

const char *bevel_problem_warning(const bevel_problem *problem, size_t index) {
    return index < bevel_problem_warning_count(problem) ? problem->loaded.warnings.items[index]
                                                        : NULL;
}
