#include "scene/json/load.h"
#include "scene/json/node.h"
#include "scene/results/entry_map.h"
#include "scene/results/forecast.h"
#include "scene/results/results.h"

#include <float.h>
#include <string.h>

/* Whether a figure is right is for a checker to say, so any number is read. */
#define ANY ((bvs_range){-DBL_MAX, DBL_MAX, false, false})
#define COUNT ((bvs_range){0, 1e19, false, true})
#define INDEX ((bvs_range){0, 1e9, false, true})

/* Other writers put null or "" where Bevel leaves a key out. */
static void drop_blanks(json_t *object) {
    const char *key = NULL;
    json_t *value = NULL;
    void *next = NULL;
    json_object_foreach_safe(object, next, key, value) {
        if (json_is_null(value) || (json_is_string(value) && json_string_length(value) == 0)) {
            json_object_del(object, key);
        }
    }
}

static bool read_text(bvs_results *results, const bvs_node *node, const char *key,
                      const char **text) {
    return bvs_get_text(node, key, BVS_OPTIONAL, text) &&
           (!*text || bvs_results_keep_text(results, key, text, node->error));
}

/* A word that a later version added reads as the first, which claims nothing. */
static bool read_claims(const bvs_node *node, bevel_result *outcome) {
    const char *stopped = "", *guarantee = "", *name = NULL;
    bool sampled = false, held = false;
    const bool read = bvs_get_text(node, "stopped", BVS_OPTIONAL, &stopped) &&
                      bvs_get_text(node, "guarantee", BVS_OPTIONAL, &guarantee) &&
                      bvs_get_flag(node, "sampled", &sampled) &&
                      bvs_get_flag(node, "assumptions_held", &held);
    for (bevel_stop stop = 0; (name = bevel_stop_name(stop)); stop++) {
        outcome->stopped = strcmp(name, stopped) == 0 ? stop : outcome->stopped;
    }
    for (bevel_guarantee kind = 0; (name = bevel_guarantee_name(kind)); kind++) {
        outcome->guarantee = strcmp(name, guarantee) == 0 ? kind : outcome->guarantee;
    }
    outcome->sampled = sampled;
    outcome->assumptions_held = held;
    return read;
}

static bool read_count(const bvs_node *node, const char *key, bvs_range range, uint64_t *count) {
    double value = 0;
    const bool read = bvs_get_number(node, key, BVS_OPTIONAL, range, &value);
    *count = (uint64_t)value;
    return read;
}

static bool read_arcs(bvs_results *results, const bvs_node *node, bevel_result *outcome) {
    const bvs_node list = bvs_node_child(node, "arcs");
    if (!bvs_node_list(&list, 0, BVS_MAX_ARCS, &outcome->arc_count)) {
        return false;
    }
    bevel_arc *arcs =
        bvs_store_zeros(&results->store, outcome->arc_count, sizeof *arcs, node->error);
    outcome->arcs = arcs;
    for (size_t i = 0; arcs && i < outcome->arc_count; i++) {
        const bvs_node arc = bvs_node_item(&list, i);
        if (!bvs_node_object(&arc, NULL) ||
            !bvs_get_number(&arc, "roll", BVS_REQUIRED, ANY, &arcs[i].roll) ||
            !bvs_get_number(&arc, "curvature", BVS_REQUIRED, ANY, &arcs[i].curvature) ||
            !bvs_get_number(&arc, "length", BVS_REQUIRED, ANY, &arcs[i].length)) {
            return false;
        }
    }
    return arcs != NULL;
}

static bool read_plan(bvs_results *results, const bvs_node *node, bevel_result *outcome) {
    outcome->cost = outcome->length = NAN;
    return read_arcs(results, node, outcome) && bvs_read_forecast(node, &outcome->forecast) &&
           bvs_get_number(node, "cost", BVS_OPTIONAL, ANY, &outcome->cost) &&
           bvs_get_number(node, "length", BVS_OPTIONAL, ANY, &outcome->length) &&
           bvs_get_number(node, "total_roll", BVS_OPTIONAL, ANY, &outcome->total_roll);
}

static bool read_ends(const bvs_node *node, bevel_result *outcome) {
    const bvs_node start = bvs_node_child(node, "start");
    uint64_t start_index = 0, goal_index = 0;
    if (!read_count(node, "start_index", INDEX, &start_index) ||
        !read_count(node, "goal_index", INDEX, &goal_index)) {
        return false;
    }
    outcome->start_index = (size_t)start_index;
    outcome->goal_index = (size_t)goal_index;
    return !start.value ||
           (bvs_node_object(&start, NULL) &&
            bvs_get_numbers(&start, "position", BVS_REQUIRED, 3, ANY, outcome->start.position) &&
            bvs_get_numbers(&start, "quaternion_wxyz", BVS_REQUIRED, 4, ANY,
                            outcome->start.quaternion_wxyz));
}

static bool read_milestones(bvs_results *results, const bvs_node *node, const char *key,
                            const bevel_milestone **milestones, size_t *count) {
    const bvs_node list = bvs_node_child(node, key);
    if (!list.value) {
        return true;
    }
    if (!bvs_node_list(&list, 0, BVS_MAX_JSON_CONTAINERS, count)) {
        return false;
    }
    bevel_milestone *items = bvs_store_zeros(&results->store, *count, sizeof *items, node->error);
    *milestones = items;
    for (size_t i = 0; items && i < *count; i++) {
        const bvs_node item = bvs_node_item(&list, i);
        double pair[2];
        if (!bvs_node_numbers(&item, 2, ANY, pair)) {
            return false;
        }
        items[i] = (bevel_milestone){pair[0], pair[1]};
    }
    return items != NULL;
}

static bool read_blocked_route(bvs_results *results, const bvs_node *node, bevel_result *outcome) {
    const bvs_node list = bvs_node_child(node, "blocked_route");
    if (!list.value) {
        return true;
    }
    if (!bvs_node_list(&list, 0, BVS_MAX_ARCS, &outcome->blocked_route_count)) {
        return false;
    }
    double *points = bvs_store_zeros(&results->store, outcome->blocked_route_count,
                                     sizeof(double[3]), node->error);
    outcome->blocked_route = points;
    for (size_t i = 0; points && i < outcome->blocked_route_count; i++) {
        const bvs_node item = bvs_node_item(&list, i);
        if (!bvs_node_numbers(&item, 3, (bvs_range){-1e6, 1e6, false, false}, points + 3 * i)) {
            return false;
        }
    }
    return points != NULL;
}

static bool read_effort(bvs_results *results, const bvs_node *node, bevel_result *outcome) {
    const bvs_node checks = bvs_node_child(node, "invariant_checks");
    for (size_t i = 0; i < BEVEL_INVARIANT_COUNT; i++) {
        if (!read_count(&checks, bevel_invariant_name((bevel_invariant)i), COUNT,
                        &outcome->invariant_checks[i])) {
            return false;
        }
    }
    return bvs_get_number(node, "seconds", BVS_OPTIONAL, ANY, &outcome->seconds) &&
           read_count(node, "nodes", COUNT, &outcome->nodes) &&
           bvs_get_number(node, "d_sim", BVS_OPTIONAL, ANY, &outcome->d_sim) &&
           read_milestones(results, node, "history", &outcome->history, &outcome->history_count) &&
           read_milestones(results, node, "bound_history", &outcome->bound_history,
                           &outcome->bound_history_count);
}

static bool read_outcome(bvs_results *results, const bvs_node *node, bevel_result *outcome) {
    int status = 0;
    drop_blanks(node->value);
    if (!bvs_node_object(node, NULL) ||
        !bvs_get_word(node, "status", BVS_REQUIRED, "not_found solved infeasible", &status)) {
        return false;
    }
    *outcome = (bevel_result){.status = (bevel_status)status,
                              .reason = "",
                              .cost = INFINITY,
                              .lower_bound = status == BEVEL_STATUS_INFEASIBLE ? INFINITY : 0};
    return read_text(results, node, "reason", &outcome->reason) && read_claims(node, outcome) &&
           bvs_get_number(node, "lower_bound", BVS_OPTIONAL, ANY, &outcome->lower_bound) &&
           (status != BEVEL_STATUS_SOLVED || read_plan(results, node, outcome)) &&
           read_ends(node, outcome) && read_blocked_route(results, node, outcome) &&
           bvs_read_entry_map(&results->store, node, outcome) &&
           read_effort(results, node, outcome);
}

static bool read_outcomes(bvs_results *results, const bvs_node *node, const char *key,
                          bvs_result_list *outcomes) {
    const bvs_node list = bvs_node_child(node, key);
    if (!list.value) {
        return true;
    }
    if (!bvs_node_list(&list, 0, BVS_MAX_RESULTS, &outcomes->count)) {
        return false;
    }
    outcomes->items =
        bvs_store_zeros(&results->store, outcomes->count, sizeof(bevel_result), node->error);
    for (size_t i = 0; outcomes->items && i < outcomes->count; i++) {
        const bvs_node item = bvs_node_item(&list, i);
        if (!read_outcome(results, &item, &outcomes->items[i])) {
            return false;
        }
    }
    return outcomes->items != NULL;
}

static bool read_entry(bvs_results *results, const bvs_node *node) {
    bvs_entry entry = {0};
    if (!read_outcome(results, node, &entry.outcome) ||
        !bvs_get_text(node, "name", BVS_REQUIRED, &entry.name) ||
        !read_outcomes(results, node, "alternatives", &entry.alternatives) ||
        !read_outcomes(results, node, "ranked_starts", &entry.ranked_starts)) {
        return false;
    }
    char where[BVS_MESSAGE_SIZE];
    bvs_node_where(node, where);
    return bvs_results_append(results, &entry, node->error) ||
           bvs_fail_within(node->error, "%s", where);
}

/* Another writer may have used this key otherwise, so whatever is no text is passed over. */
static bool read_warnings(bvs_results *results, const bvs_node *root) {
    const json_t *list = json_object_get(root->value, "warnings");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text = json_string_value(json_array_get(list, i));
        if (text && !bvs_results_add_warning(results, text, root->error)) {
            return false;
        }
    }
    return true;
}

static bool read_root(bvs_results *results, const bvs_node *root) {
    drop_blanks(root->value);
    const bvs_node list = bvs_node_child(root, "results");
    if (!list.value && bvs_node_has(root, "queries")) {
        return bvs_node_fail(root, "this is a problem file, not a results file");
    }
    uint64_t threads = 0;
    size_t count = 0;
    const bool read =
        bvs_node_object(root, NULL) && bvs_check_format(root, BVS_OPTIONAL) &&
        read_text(results, root, "planner", &results->planner) &&
        read_text(results, root, "kernel", &results->kernel) &&
        read_count(root, "threads", INDEX, &threads) &&
        bvs_get_number(root, "load_seconds", BVS_OPTIONAL, ANY, &results->load_seconds) &&
        read_warnings(results, root) && bvs_node_list(&list, 0, BVS_MAX_RESULTS, &count);
    results->threads = (int)threads;
    return read;
}

static bool read_entries(bvs_results *results, const bvs_node *root, bvs_json_list *file) {
    const bvs_node list = bvs_node_child(root, "results");
    bool read =
        json_array_size(list.value) == 0 || bvs_node_fail(&list, "write this key without escapes");
    while (read && file->next) {
        bvs_node item = bvs_node_item(&list, results->count);
        read = bvs_json_list_next(file, &item.value, root->error) && read_entry(results, &item);
        json_decref(item.value);
    }
    return read;
}

bool bvs_results_read(const char *path, bvs_results *results, bvs_error *error) {
    bvs_json_list file;
    *results = (bvs_results){0};
    if (!bvs_json_list_open(path, "results", &file, error)) {
        return false;
    }
    const bvs_node root = bvs_node_root(file.root, path, error);
    const bool read = read_root(results, &root) && read_entries(results, &root, &file);
    bvs_json_list_close(&file);
    if (!read) {
        bvs_results_destroy(results);
    }
    return read;
}
