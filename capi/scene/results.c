#include "capi/scene/handles.h"

#include <stdlib.h>

static bevel_error keep(bevel_results *results, const bevel_result *result, bevel_result *copy,
                        bevel_message *why) {
    bvs_error error;
    *copy = *result;
    return bvs_answer_argument(bvs_results_keep(&results->file, copy, &error), &error, why);
}

static bevel_error give(const bevel_result *kept, bevel_result *result, bevel_message *why) {
    return bv_write_sized("result", result, kept, sizeof *kept, why);
}

static bevel_error set_run(bvs_results *file, const bevel_run_info *given, bevel_message *why) {
    bevel_run_info run = {.size = sizeof run};
    const bevel_error code = given ? bv_read_sized("run", given, &run, sizeof run, why) : BEVEL_OK;
    if (code != BEVEL_OK) {
        return code;
    }
    if (!isfinite(run.load_seconds) || run.load_seconds < 0 || run.threads < 0) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "load_seconds or threads is out of range");
    }
    *file = (bvs_results){.planner = run.planner,
                          .kernel = run.kernel,
                          .threads = run.threads,
                          .load_seconds = run.load_seconds};
    bvs_error error;
    return bvs_answer_argument(
        (!run.planner || bvs_results_keep_text(file, "planner", &file->planner, &error)) &&
            (!run.kernel || bvs_results_keep_text(file, "kernel", &file->kernel, &error)),
        &error, why);
}

/* Reads `path` or, if that is NULL, starts an empty set. */
static bevel_error open_results(const char *path, const bevel_run_info *run,
                                bevel_results **results, bevel_message *why) {
    bvs_error error;
    *results = calloc(1, sizeof **results);
    if (!*results) {
        return bvs_answer(bvs_fail_memory(&error), &error, why);
    }
    bvs_results *file = &(*results)->file;
    const bevel_error code = path ? bvs_answer(bvs_results_read(path, file, &error), &error, why)
                                  : set_run(file, run, why);
    if (code != BEVEL_OK) {
        bevel_results_destroy(*results);
        *results = NULL;
    }
    return code;
}

bevel_error bevel_results_create(const bevel_run_info *run, bevel_results **results,
                                 bevel_message *why) {
    return results ? open_results(NULL, run, results, why) : bvs_refuse_null(why);
}

bevel_error bevel_results_read(const char *path, bevel_results **results, bevel_message *why) {
    return path && results ? open_results(path, NULL, results, why) : bvs_refuse_null(why);
}

void bevel_results_destroy(bevel_results *results) {
    if (results) {
        bvs_results_destroy(&results->file);
        free(results);
    }
}

static bevel_error append(bevel_results *results, bvs_entry *entry, const bevel_result *result,
                          bevel_message *why) {
    const bevel_error code = keep(results, result, &entry->outcome, why);
    bvs_error error;
    return code != BEVEL_OK ? code
                            : bvs_answer_argument(bvs_results_append(&results->file, entry, &error),
                                                  &error, why);
}

bevel_error bevel_results_add(bevel_results *results, const char *name, const bevel_result *result,
                              bevel_message *why) {
    if (!results || !name) {
        return bvs_refuse_null(why);
    }
    bevel_result whole = {.size = sizeof whole};
    bvs_entry entry = {.name = name};
    const bevel_error code = bv_read_sized("result", result, &whole, sizeof whole, why);
    return code != BEVEL_OK ? code : append(results, &entry, &whole, why);
}

typedef bevel_error (*result_getter)(const bevel_search *, size_t, bevel_result *, bevel_message *);

/* A list of one would only repeat the result. */
static bevel_error keep_list(bevel_results *results, const bevel_search *search, result_getter get,
                             size_t count, bvs_result_list *list, bevel_message *why) {
    bevel_result result = {.size = sizeof result};
    if (count <= 1) {
        return BEVEL_OK;
    }
    bvs_error error;
    list->items = bvs_store_zeros(&results->file.store, count, sizeof(bevel_result), &error);
    bevel_error code = bvs_answer(list->items != NULL, &error, why);
    for (; code == BEVEL_OK && list->count < count; list->count++) {
        code = get(search, list->count, &result, why);
        result.history_count = result.bound_history_count = result.entry_map_count = 0;
        code = code != BEVEL_OK ? code : keep(results, &result, &list->items[list->count], why);
    }
    return code;
}

bevel_error bevel_results_add_search(bevel_results *results, const char *name,
                                     const bevel_search *search, bevel_message *why) {
    if (!results || !name || !search) {
        return bvs_refuse_null(why);
    }
    bvs_entry entry = {.name = name};
    bevel_result result = {.size = sizeof result};
    bevel_error code = keep_list(results, search, bevel_search_alternative,
                                 bevel_search_alternative_count(search), &entry.alternatives, why);
    if (code == BEVEL_OK) {
        code = keep_list(results, search, bevel_search_ranked_start,
                         bevel_search_ranked_start_count(search), &entry.ranked_starts, why);
    }
    if (code == BEVEL_OK) {
        code = bevel_search_result(search, &result, why);
    }
    return code != BEVEL_OK ? code : append(results, &entry, &result, why);
}

bevel_error bevel_results_enable_certificates(bevel_results *results, bevel_message *why) {
    if (!results) {
        return bvs_refuse_null(why);
    }
    results->file.has_certificates = true;
    return BEVEL_OK;
}

bevel_error bevel_results_add_warning(bevel_results *results, const char *text,
                                      bevel_message *why) {
    bvs_error error;
    return results && text
               ? bvs_answer(bvs_results_add_warning(&results->file, text, &error), &error, why)
               : bvs_refuse_null(why);
}

size_t bevel_results_warning_count(const bevel_results *results) {
    return results ? results->file.warning_count : 0;
}

const char *bevel_results_warning(const bevel_results *results, size_t index) {
    return index < bevel_results_warning_count(results) ? results->file.warnings[index] : NULL;
}

bevel_error bevel_results_write(const bevel_results *results, const char *path,
                                bevel_message *why) {
    bvs_error error;
    return results && path
               ? bvs_answer(bvs_results_write(path, &results->file, &error), &error, why)
               : bvs_refuse_null(why);
}

bevel_error bevel_results_run_info(const bevel_results *results, bevel_run_info *run,
                                   bevel_message *why) {
    if (!results) {
        return bvs_refuse_null(why);
    }
    const bvs_results *file = &results->file;
    const bevel_run_info whole = {sizeof whole, file->planner, file->kernel, file->threads,
                                  file->load_seconds};
    return bv_write_sized("run", run, &whole, sizeof whole, why);
}

size_t bevel_results_count(const bevel_results *results) {
    return results ? results->file.count : 0;
}

/* An index that is out of range gives an entry with no name and empty lists. */
static const bvs_entry *entry_at(const bevel_results *results, size_t index) {
    static const bvs_entry none;
    return index < bevel_results_count(results) ? &results->file.entries[index] : &none;
}

const char *bevel_results_name(const bevel_results *results, size_t index) {
    return entry_at(results, index)->name;
}

size_t bevel_results_find(const bevel_results *results, const char *name) {
    return results && name ? bvs_names_find(&results->file.names, name) : BEVEL_NO_INDEX;
}

bevel_error bevel_results_get(const bevel_results *results, size_t index, bevel_result *result,
                              bevel_message *why) {
    const bvs_entry *entry = entry_at(results, index);
    return entry->name ? give(&entry->outcome, result, why)
                       : bvs_refuse_index(why, index, bevel_results_count(results));
}

static bevel_error give_item(bvs_result_list list, size_t rank, bevel_result *result,
                             bevel_message *why) {
    return rank < list.count ? give(&list.items[rank], result, why)
                             : bvs_refuse_index(why, rank, list.count);
}

size_t bevel_results_alternative_count(const bevel_results *results, size_t index) {
    return entry_at(results, index)->alternatives.count;
}

bevel_error bevel_results_alternative(const bevel_results *results, size_t index, size_t rank,
                                      bevel_result *result, bevel_message *why) {
    return give_item(entry_at(results, index)->alternatives, rank, result, why);
}

size_t bevel_results_ranked_start_count(const bevel_results *results, size_t index) {
    return entry_at(results, index)->ranked_starts.count;
}

bevel_error bevel_results_ranked_start(const bevel_results *results, size_t index, size_t rank,
                                       bevel_result *result, bevel_message *why) {
    return give_item(entry_at(results, index)->ranked_starts, rank, result, why);
}
