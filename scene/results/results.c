#include "scene/results/results.h"

#include "scene/array.h"
#include "scene/results/entry_map.h"
#include "scene/results/forecast.h"

#include <string.h>

/* The length of the well-formed UTF-8 character at `at`, or 0. */
static size_t character_length(const unsigned char *at) {
    if (*at < 0x80) {
        return 1;
    }
    const size_t length = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : 2;
    uint32_t code = *at & (0xFFU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    return *at >= 0xC0 && *at < 0xF8 && code >= least[length] && code <= 0x10FFFF && !is_surrogate
               ? length
               : 0;
}

static char *first_stray_byte(char *text) {
    size_t length = 0;
    while (*text && (length = character_length((const unsigned char *)text)) > 0) {
        text += length;
    }
    return *text ? text : NULL;
}

bool bvs_results_keep_text(bvs_results *results, const char *what, const char **text,
                           bvs_error *error) {
    char *copy = bvs_store_text(&results->store, *text, error);
    *text = copy;
    return copy && (!first_stray_byte(copy) || bvs_fail_input(error, "%s is not UTF-8", what));
}

/* A reason may quote a file's name in any encoding, or be cut in the middle of a character. */
static bool keep_reason(bvs_results *results, const char **reason, bvs_error *error) {
    char *copy = bvs_store_text(&results->store, *reason ? *reason : "", error);
    for (char *stray = copy; stray && (stray = first_stray_byte(stray));) {
        *stray = '?';
    }
    *reason = copy;
    return copy != NULL;
}

static bool are_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

static bool are_milestones(const bevel_milestone *list, size_t count) {
    for (size_t i = 0; list && i < count; i++) {
        if (!isfinite(list[i].seconds) || !isfinite(list[i].value)) {
            return false;
        }
    }
    return list || count == 0;
}

static bool are_arcs(const bevel_arc *arcs, size_t count) {
    for (size_t i = 0; arcs && i < count; i++) {
        if (!isfinite(arcs[i].roll) || !isfinite(arcs[i].curvature) || !isfinite(arcs[i].length)) {
            return false;
        }
    }
    return arcs || count == 0;
}

static bool check_outcome(const bevel_result *outcome, bvs_error *error) {
    if (!bevel_status_name(outcome->status) || !bevel_stop_name(outcome->stopped) ||
        !bevel_guarantee_name(outcome->guarantee)) {
        return bvs_fail_input(error, "the result's status, stop or guarantee is unknown");
    }
    if (outcome->arc_count > BVS_MAX_ARCS) {
        return bvs_fail_limit(error, "%zu arcs are past the limit of %d", outcome->arc_count,
                              BVS_MAX_ARCS);
    }
    if (outcome->blocked_route_count > BVS_MAX_ARCS ||
        (outcome->blocked_route_count > 0 &&
         !(outcome->blocked_route &&
           are_finite(outcome->blocked_route, 3 * outcome->blocked_route_count)))) {
        return bvs_fail_input(error, "the result's blocked route is null, too long or not finite");
    }
    return (are_arcs(outcome->arcs, outcome->arc_count) && are_finite(outcome->start.position, 3) &&
            are_finite(outcome->start.quaternion_wxyz, 4) &&
            are_milestones(outcome->history, outcome->history_count) &&
            are_milestones(outcome->bound_history, outcome->bound_history_count)) ||
           bvs_fail_input(error, "the result's arcs, start or histories are null or not finite");
}

bool bvs_results_keep(bvs_results *results, bevel_result *outcome, bvs_error *error) {
    if (!check_outcome(outcome, error) || !bvs_check_forecast(&outcome->forecast, error) ||
        !bvs_keep_entry_map(&results->store, outcome, error) ||
        !keep_reason(results, &outcome->reason, error)) {
        return false;
    }
    bvs_store *store = &results->store;
    outcome->arcs =
        bvs_store_copy(store, outcome->arcs, outcome->arc_count, sizeof(bevel_arc), error);
    outcome->history = bvs_store_copy(store, outcome->history, outcome->history_count,
                                      sizeof(bevel_milestone), error);
    outcome->bound_history =
        bvs_store_copy(store, outcome->bound_history, outcome->bound_history_count,
                       sizeof(bevel_milestone), error);
    outcome->blocked_route = bvs_store_copy(store, outcome->blocked_route,
                                            outcome->blocked_route_count, sizeof(double[3]), error);
    return outcome->blocked_route && outcome->arcs && outcome->history && outcome->bound_history;
}

static bool make_room(bvs_results *results, bvs_error *error) {
    bvs_entry *entries =
        bvs_make_room(results->entries, results->count, &results->room, sizeof *entries);
    if (!entries) {
        return bvs_fail_memory(error);
    }
    results->entries = entries;
    return true;
}

bool bvs_results_append(bvs_results *results, const bvs_entry *entry, bvs_error *error) {
    if (results->count == BVS_MAX_RESULTS) {
        return bvs_fail_limit(error, "the results are past the limit of %d", BVS_MAX_RESULTS);
    }
    if (entry->name[0] == '\0' || bvs_names_find(&results->names, entry->name) != BVS_NO_INDEX) {
        return bvs_fail_input(error, "the name \"%.80s\" is empty or repeated", entry->name);
    }
    bvs_entry copy = *entry;
    if (!bvs_results_keep_text(results, "the name", &copy.name, error) ||
        !make_room(results, error) ||
        !bvs_names_add(&results->names, copy.name, results->count, error)) {
        return false;
    }
    results->entries[results->count++] = copy;
    return true;
}

bool bvs_results_add_warning(bvs_results *results, const char *text, bvs_error *error) {
    const char **list = bvs_make_room(results->warnings, results->warning_count,
                                      &results->warning_room, sizeof *list);
    if (!list) {
        return bvs_fail_memory(error);
    }
    results->warnings = list;
    if (!keep_reason(results, &text, error)) {
        return false;
    }
    list[results->warning_count++] = text;
    return true;
}

void bvs_results_destroy(bvs_results *results) {
    free(results->warnings);
    free(results->entries);
    bvs_names_destroy(&results->names);
    bvs_store_destroy(&results->store);
    *results = (bvs_results){0};
}
