#include "scene/file/foreign.h"
#include "scene/file/input.h"
#include "scene/json/load.h"
#include "scene/problem/sections.h"

#include <stdlib.h>

static bool is_in_millimetres(const bvs_node *needle) {
    const bvs_node radius = bvs_node_child(needle, "min_radius");
    const double value = json_number_value(radius.value);
    return value <= 0 || value >= BVS_LEAST_RADIUS ||
           bvs_node_fail(&radius, "%g is out of range, under %g: is it in metres, not millimetres?",
                         value, BVS_LEAST_RADIUS);
}

static bool read_needle(bvs_problem *problem, const bvs_node *root) {
    const bvs_node needle = bvs_node_child(root, "needle");
    bevel_query *common = &problem->common;
    bevel_query_init(common, sizeof *common);
    return bvs_node_object(&needle, "min_radius diameter max_length max_turn_deg max_arcs "
                                    "min_arc_length max_total_roll_deg") &&
           is_in_millimetres(&needle) &&
           bvs_get_number(&needle, "min_radius", BVS_REQUIRED,
                          (bvs_range){BVS_LEAST_RADIUS, BVS_MAX_COORDINATE, false, false},
                          &common->min_radius) &&
           bvs_get_number(&needle, "diameter", BVS_REQUIRED, BVS_WIDTH, &common->diameter) &&
           bvs_get_number(&needle, "max_length", BVS_REQUIRED, BVS_LENGTH, &common->max_length) &&
           bvs_get_degrees(&needle, "max_turn_deg", BVS_OPTIONAL, &common->max_turn) &&
           bvs_read_control_limits(&needle, common) &&
           bvs_read_uncertainty(root, &common->uncertainty);
}

static bool is_no_results_file(const bvs_node *root) {
    return !bvs_node_has(root, "results") || bvs_node_has(root, "queries") ||
           bvs_node_fail(root, "this is a results file, not a problem file");
}

/* Frees the tree. The format is checked before the keys, as a later format may have others. */
static bool read_tree(const char *path, json_t *tree, bvs_problem *problem, bvs_error *error) {
    const bvs_node root = bvs_node_root(tree, path, error);
    *problem = (bvs_problem){0};
    problem->path = bvs_store_text(&problem->store, path, error);
    const bool read =
        problem->path && bvs_node_object(&root, NULL) && is_no_results_file(&root) &&
        bvs_check_format(&root, BVS_OPTIONAL) &&
        bvs_node_object(&root, "format needle scene cost uncertainty queries $schema") &&
        bvs_check_format(&root, BVS_REQUIRED) && read_needle(problem, &root) &&
        bvs_read_parts(problem, &root) && bvs_read_queries(problem, &root);
    json_decref(tree);
    if (!read) {
        bvs_problem_destroy(problem);
    }
    return read;
}

bool bvs_problem_read(const char *path, bvs_problem *problem, bvs_error *error) {
    json_t *tree = NULL;
    problem->is_from_file =
        (bvs_json_read(path, &tree, error) || bvs_fail_foreign(path, BVS_WANTS_PROBLEM, error)) &&
        read_tree(path, tree, problem, error);
    return problem->is_from_file;
}

bool bvs_problem_parse(const char *path, const char *bytes, size_t size, bvs_problem *problem,
                       bvs_error *error) {
    json_t *tree = NULL;
    return bvs_json_parse(path, bytes, size, &tree, error) && read_tree(path, tree, problem, error);
}

void bvs_problem_destroy(bvs_problem *problem) {
    bvs_names_destroy(&problem->query_names);
    bvs_names_destroy(&problem->origins);
    bvs_names_destroy(&problem->files);
    bvs_store_destroy(&problem->store);
    *problem = (bvs_problem){0};
}

static bool check_distinct(const char *output, const char *input, bvs_error *error) {
    return !input || !bvs_same_file(output, input) ||
           bvs_fail_input(error, "%s: the output would overwrite the input %s", output, input);
}

bool bvs_volume_check_output(const char *input, const char *path, bvs_error *error) {
    char *companion = NULL;
    /* A header that cannot be read is for loading to report, with its key. */
    if (!bvs_volume_companion(input, &companion, error) && error->kind == BVS_ERROR_MEMORY) {
        return false;
    }
    const bool distinct =
        check_distinct(path, input, error) && check_distinct(path, companion, error);
    free(companion);
    return distinct;
}

bool bvs_problem_check_output(const bvs_problem *problem, const char *path, bvs_error *error) {
    bool distinct = !problem->is_from_file || check_distinct(path, problem->path, error);
    json_t *files = problem->files.table;
    for (void *at = json_object_iter(files); distinct && at;
         at = json_object_iter_next(files, at)) {
        distinct = bvs_volume_check_output(json_object_iter_key(at), path, error);
    }
    return distinct;
}
