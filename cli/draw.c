#include "cli/cli.h"
#include "cli/drawing.h"

#include <errno.h>
#include <jansson.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool find_folder(const char *path, char folder[PATH_MAX]) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return realpath(dirname(copy), folder) != NULL;
}

static int check_flags(const cli_arguments *arguments, const char *out) {
    char first[PATH_MAX], second[PATH_MAX];
    if (!out) {
        return cli_fail(CLI_BAD_INPUT, "give --out QUERIES.json");
    }
    if (cli_number(arguments, "--nearest", 40) > cli_number(arguments, "--farthest", 90)) {
        return cli_fail(CLI_BAD_INPUT, "--nearest is more than --farthest");
    }
    if (find_folder(cli_operand(arguments, 0), first) && find_folder(out, second) &&
        strcmp(first, second) != 0) {
        return cli_fail(CLI_BAD_INPUT,
                        "--out %s: put it in the problem's folder, which its paths start from",
                        out);
    }
    return CLI_OK;
}

/* The model query's other keys, such as its margin, are kept. */
static json_t *query_like(json_t *model, const char *name, size_t number, const cli_drawn *drawn) {
    const double *at = drawn->start.position, *turn = drawn->start.quaternion_wxyz;
    const double *goal = drawn->goal.position;
    json_t *query = json_pack(
        "{so s{s[fff] s[ffff]} s{s[fff] sf}}", "name", json_sprintf("%s-%02zu", name, number),
        "start", "position", at[0], at[1], at[2], "quaternion_wxyz", turn[0], turn[1], turn[2],
        turn[3], "goal", "position", goal[0], goal[1], goal[2], "tolerance", drawn->goal.tolerance);
    json_t *margin = json_object_get(model, "margin");
    if (query && margin && json_object_set(query, "margin", margin) != 0) {
        json_decref(query);
        return NULL;
    }
    return query;
}

static int save(json_t *root, const char *out) {
    /* jansson leaves out a key that it has no memory for, and still returns the text. */
    errno = 0;
    char *text = json_dumps(root, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    cli_output output;
    int status = text && errno != ENOMEM ? cli_output_begin(&output, out) : cli_fail_memory();
    if (status == CLI_OK) {
        fprintf(output.stream, "%s\n", text);
        status = cli_output_end(&output, status);
    }
    free(text);
    return status;
}

static int draw_into(json_t *root, const cli_arguments *arguments, const bevel_problem *problem) {
    const char *name = cli_text(arguments, "--query", bevel_problem_query_name(problem, 0));
    const size_t index = bevel_problem_find_query(problem, name);
    const size_t count = (size_t)cli_number(arguments, "--count", 20);
    cli_drawing drawing = {.world = bevel_problem_world(problem),
                           .model = {.size = sizeof drawing.model},
                           .nearest = cli_number(arguments, "--nearest", 40),
                           .farthest = cli_number(arguments, "--farthest", 90),
                           .tolerance = cli_number(arguments, "--tolerance", 1),
                           .seed = (uint64_t)cli_number(arguments, "--seed", 1)};
    bevel_message why;
    int status = cli_call(bevel_problem_query(problem, index, &drawing.model, &why), &why);
    if (status == CLI_OK) {
        status = cli_drawing_begin(&drawing);
    }
    json_t *model = json_array_get(json_object_get(root, "queries"), index), *list = json_array();
    for (size_t i = 1; status == CLI_OK && i <= count; i++) {
        cli_drawn drawn;
        status = cli_draw(&drawing, &drawn);
        if (status == CLI_OK && json_array_append_new(list, query_like(model, name, i, &drawn))) {
            status = cli_fail_memory();
        }
    }
    if (json_object_set_new(root, "queries", list) != 0 && status == CLI_OK) {
        status = cli_fail_memory();
    }
    if (status == CLI_OK) {
        fprintf(stderr, "Drew %zu queries, after rejecting %zu as impossible and %zu as trivial.\n",
                count, drawing.impossible, drawing.trivial);
    }
    cli_drawing_end(&drawing);
    return status;
}

static int draw(const cli_arguments *arguments) {
    const char *path = cli_operand(arguments, 0), *out = cli_text(arguments, "--out", NULL);
    bevel_problem *problem = NULL;
    int status = check_flags(arguments, out);
    if (status == CLI_OK) {
        status = cli_load_problem(arguments, path, out, 0, &problem);
    }
    json_error_t error;
    json_t *root = status == CLI_OK ? json_load_file(path, 0, &error) : NULL;
    if (status == CLI_OK) {
        status = root ? draw_into(root, arguments, problem)
                      : cli_fail(CLI_BAD_INPUT,
                                 "%s: to copy it, it must be plain JSON in UTF-8 "
                                 "with no byte-order mark: line %d: %s",
                                 path, error.line, error.text);
    }
    if (status == CLI_OK) {
        status = save(root, out);
    }
    json_decref(root);
    bevel_problem_destroy(problem);
    return status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "QUERIES.json", "The new problem file, beside the first. Required.", 0, 0},
    {"--count", CLI_INTEGER, "N", "How many queries. Default 20.", 1, 100000},
    {"--seed", CLI_INTEGER, "N", "The same seed draws the same queries. Default 1.", 0, 1e15},
    {"--query", CLI_TEXT, "NAME", "The query whose starts to draw from. Default: the first.", 0, 0},
    {"--nearest", CLI_POSITIVE, "MM", "The least distance from start to goal. Default 40.", 0, 1e4},
    {"--farthest", CLI_POSITIVE, "MM", "The greatest. Default 90.", 0, 1e4},
    {"--tolerance", CLI_POSITIVE, "MM", "The goals' tolerance. Default 1.", 0, 1e4},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_draw_command = {
    .name = "draw",
    .summary = "draw random queries on a scene, for a benchmark",
    .operands = "PROBLEM.json",
    .description =
        "Writes a copy of the problem with random queries, by the protocol of the RCS* paper. Each "
        "start is drawn from those of one of its queries, usually a surface, and each goal from "
        "the "
        "free space around that start. A pair is rejected if it is proved impossible, or if one "
        "free arc joins it.\n"
        " bevel draw lung.json --count 100 --seed 7 --out lung-queries.json",
    .flags = flags,
    .statuses = "0: the file is written. 1: hardly any pair was kept, and nothing is written.",
    .run = draw};
