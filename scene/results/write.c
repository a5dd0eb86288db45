#include "scene/file/output.h"
#include "scene/json/build.h"
#include "scene/results/entry_map.h"
#include "scene/results/forecast.h"
#include "scene/results/results.h"

/* JSON has no infinity, so such a value is left out. */
static void set_number(json_t **object, const char *key, double value) {
    if (isfinite(value)) {
        bvs_json_set(object, key, json_real(value));
    }
}

static void set_count(json_t **object, const char *key, uint64_t count) {
    bvs_json_set(object, key, json_integer((json_int_t)(count & INT64_MAX)));
}

static void set_text(json_t **object, const char *key, const char *text) {
    if (text && *text) {
        bvs_json_set(object, key, json_string(text));
    }
}

static json_t *milestones_json(const bevel_milestone *milestones, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        bvs_json_append(&list, json_pack("[ff]", milestones[i].seconds, milestones[i].value));
    }
    return list;
}

static void set_plan(json_t **object, const bevel_result *outcome) {
    json_t *arcs = json_array();
    for (size_t i = 0; i < outcome->arc_count; i++) {
        const bevel_arc *arc = &outcome->arcs[i];
        bvs_json_append(&arcs, json_pack("{sfsfsf}", "roll", arc->roll, "curvature", arc->curvature,
                                         "length", arc->length));
    }
    set_count(object, "goal_index", outcome->goal_index);
    set_number(object, "length", outcome->length);
    set_count(object, "arc_count", outcome->arc_count);
    set_number(object, "total_roll", outcome->total_roll);
    bvs_set_forecast(object, &outcome->forecast);
    bvs_json_set(object, "arcs", arcs);
}

static void set_start(json_t **object, const bevel_result *outcome) {
    const double *quaternion = outcome->start.quaternion_wxyz;
    if (quaternion[0] != 0 || quaternion[1] != 0 || quaternion[2] != 0 || quaternion[3] != 0) {
        json_t *pose = json_object();
        bvs_json_set(&pose, "position", bvs_json_numbers(outcome->start.position, 3));
        bvs_json_set(&pose, "quaternion_wxyz", bvs_json_numbers(quaternion, 4));
        bvs_json_set(object, "start", pose);
    }
    set_count(object, "start_index", outcome->start_index);
}

static void set_invariant_checks(json_t **object, const uint64_t *counts) {
    uint64_t any = 0;
    for (size_t i = 0; i < BEVEL_INVARIANT_COUNT; i++) {
        any |= counts[i];
    }
    if (any) {
        json_t *checks = json_object();
        for (size_t i = 0; i < BEVEL_INVARIANT_COUNT; i++) {
            set_count(&checks, bevel_invariant_name((bevel_invariant)i), counts[i]);
        }
        bvs_json_set(object, "invariant_checks", checks);
    }
}

static void set_blocked_route(json_t **object, const bevel_result *outcome) {
    if (outcome->blocked_route_count > 0) {
        json_t *points = json_array();
        for (size_t i = 0; i < outcome->blocked_route_count; i++) {
            bvs_json_append(&points, bvs_json_numbers(outcome->blocked_route + 3 * i, 3));
        }
        bvs_json_set(object, "blocked_route", points);
    }
}

static void set_claims(json_t **object, const bevel_result *outcome) {
    set_text(object, "status", bevel_status_name(outcome->status));
    set_text(object, "reason", outcome->reason);
    set_blocked_route(object, outcome);
    set_text(object, "stopped", outcome->stopped ? bevel_stop_name(outcome->stopped) : NULL);
    set_text(object, "guarantee", bevel_guarantee_name(outcome->guarantee));
    bvs_json_set(object, "assumptions_held", json_boolean(outcome->assumptions_held));
    bvs_json_set(object, "sampled", json_boolean(outcome->sampled));
    if (outcome->status == BEVEL_STATUS_SOLVED) {
        set_number(object, "cost", outcome->cost);
    }
    set_number(object, "lower_bound", outcome->lower_bound);
    set_start(object, outcome);
    if (outcome->status == BEVEL_STATUS_SOLVED) {
        set_plan(object, outcome);
    }
}

static void set_effort(json_t **object, const bevel_result *outcome) {
    set_number(object, "seconds", outcome->seconds);
    set_count(object, "nodes", outcome->nodes);
    bvs_json_set(object, "history", milestones_json(outcome->history, outcome->history_count));
    bvs_json_set(object, "bound_history",
                 milestones_json(outcome->bound_history, outcome->bound_history_count));
    if (outcome->d_sim > 0) {
        set_number(object, "d_sim", outcome->d_sim);
    }
    set_invariant_checks(object, outcome->invariant_checks);
}

static void set_outcomes(json_t **object, const char *key, bvs_result_list outcomes) {
    if (outcomes.count == 0) {
        return;
    }
    json_t *list = json_array();
    for (size_t i = 0; i < outcomes.count; i++) {
        json_t *item = json_object();
        set_claims(&item, &outcomes.items[i]);
        bvs_json_append(&list, item);
    }
    bvs_json_set(object, key, list);
}

/* bevel-verify does its own search, and needs only to know what to aim for. */
static json_t *certificate_json(const bevel_result *outcome) {
    const double cost = isfinite(outcome->cost) ? outcome->cost : 0;
    return outcome->status == BEVEL_STATUS_SOLVED
               ? json_pack("{sssf}", "seek", "bound", "cost", cost)
               : json_pack("{ss}", "seek", "infeasible");
}

static json_t *entry_json(const bvs_entry *entry, bool has_certificate) {
    json_t *object = json_object();
    set_text(&object, "name", entry->name);
    set_claims(&object, &entry->outcome);
    if (has_certificate) {
        bvs_json_set(&object, "certificate", certificate_json(&entry->outcome));
    }
    set_effort(&object, &entry->outcome);
    bvs_set_entry_map(&object, &entry->outcome);
    set_outcomes(&object, "alternatives", entry->alternatives);
    set_outcomes(&object, "ranked_starts", entry->ranked_starts);
    return object;
}

static bool print_member(FILE *file, const char *key, json_t *value, bvs_error *error) {
    fprintf(file, ", \"%s\": ", key);
    return bvs_json_print(file, value, error);
}

static json_t *warnings_json(const bvs_results *results) {
    json_t *list = json_array();
    for (size_t i = 0; i < results->warning_count; i++) {
        bvs_json_append(&list, json_string(results->warnings[i]));
    }
    return list;
}

/* One entry at a time and one to a line, so that a large run needs no large tree. */
static bool print_results(FILE *file, const bvs_results *results, bvs_error *error) {
    fputs("{\"format\": 1", file);
    bool printed =
        (!results->planner ||
         print_member(file, "planner", json_string(results->planner), error)) &&
        (!results->kernel || print_member(file, "kernel", json_string(results->kernel), error)) &&
        (!results->threads ||
         print_member(file, "threads", json_integer(results->threads), error)) &&
        print_member(file, "load_seconds", json_real(results->load_seconds), error) &&
        (!results->warning_count || print_member(file, "warnings", warnings_json(results), error));
    fputs(", \"results\": [", file);
    for (size_t i = 0; printed && i < results->count; i++) {
        fputs(i ? ",\n  " : "\n  ", file);
        printed = bvs_json_print(file, entry_json(&results->entries[i], results->has_certificates),
                                 error);
    }
    fputs("\n]}\n", file);
    return printed;
}

bool bvs_results_write(const char *path, const bvs_results *results, bvs_error *error) {
    bvs_output output;
    if (!bvs_output_open(&output, path, error)) {
        return false;
    }
    if (!print_results(output.file, results, error)) {
        bvs_output_abandon(&output);
        return false;
    }
    return bvs_output_commit(&output, error);
}
