/* bevel export: valid plans as curves and poses for other programs. */
#include "cli/answers.h"

#include <bevel/check.h>
#include <bevel/export.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_STEP = 1;

/* In the order of their enums. */
static const char *const FORMATS[] = {"slicer", "vtk", "csv", NULL};
static const char *const ENDINGS[] = {".mrk.json", ".vtk", ".csv"};
static const char *const SPACES[] = {"RAS", "LPS", NULL};

typedef struct exporter {
    cli_answers answers;
    bool with_alternatives;
    bevel_named_plan *plans; /* each owns its name */
    size_t count;
} exporter;

static int choose_format(const cli_arguments *arguments, const char *path, int *format) {
    *format = -1;
    for (int i = 0; FORMATS[i]; i++) {
        const size_t length = strlen(path), ending = strlen(ENDINGS[i]);
        if (length >= ending && strcasecmp(path + length - ending, ENDINGS[i]) == 0)
            *format = i;
    }
    const int status = cli_choice(arguments, "--format", FORMATS, format);
    if (status == CLI_OK && *format < 0)
        return cli_fail(CLI_BAD_INPUT,
                        "--out: %s does not end in .mrk.json, .vtk or .csv, so give --format",
                        path);
    return status;
}

static size_t plan_count(const exporter *e, size_t index) {
    const size_t count = bevel_results_alternative_count(e->answers.results, index);
    return e->with_alternatives && count > 1 ? count : 1;
}

/* Takes over `name` if it returns CLI_OK. */
static int take_if_valid(exporter *e, size_t index, const bevel_result *plan, const char *name) {
    if (plan->status != BEVEL_STATUS_SOLVED)
        return cli_fail(CLI_NEGATIVE, "\"%s\" is left out: it has no plan (%s)", name,
                        bevel_status_name(plan->status));
    bevel_query query;
    bevel_message why;
    bevel_verdict verdict = {.size = sizeof verdict};
    int status = cli_answers_query(&e->answers, index, plan, &query);
    if (status == CLI_OK)
        status = cli_call(bevel_check(bevel_problem_world(e->answers.problem), &query, plan->arcs,
                                      plan->arc_count, &verdict, &why),
                          &why);
    if (status != CLI_OK)
        return status;
    if (!verdict.valid)
        return cli_fail(CLI_NEGATIVE, "\"%s\" is left out, as it is invalid: %s", name,
                        verdict.reason);
    e->plans[e->count++] =
        (bevel_named_plan){name, query.start, plan->arcs, plan->arc_count, query.inserted};
    return CLI_OK;
}

static int add_plan(exporter *e, size_t index, size_t rank) {
    const bevel_results *results = e->answers.results;
    const char *query = bevel_results_name(results, index);
    char *name = NULL;
    if ((rank ? asprintf(&name, "%s (alternative %zu)", query, rank)
              : asprintf(&name, "%s", query)) < 0)
        return cli_fail_memory();
    bevel_result plan = {.size = sizeof plan};
    bevel_message why;
    int status = cli_call(rank ? bevel_results_alternative(results, index, rank, &plan, &why)
                               : bevel_results_get(results, index, &plan, &why),
                          &why);
    if (status == CLI_OK)
        status = take_if_valid(e, index, &plan, name);
    if (status != CLI_OK)
        free(name);
    return status;
}

static int gather(const cli_arguments *arguments, exporter *e) {
    const size_t entries = bevel_results_count(e->answers.results);
    size_t room = 1;
    for (size_t i = 0; i < entries; i++)
        room += plan_count(e, i);
    e->plans = calloc(room, sizeof *e->plans);
    if (!e->plans)
        return cli_fail_memory();
    int status = CLI_OK;
    for (size_t i = 0; i < entries; i++) {
        if (!cli_wants_query(arguments, bevel_results_name(e->answers.results, i)))
            continue;
        for (size_t rank = 0; rank < plan_count(e, i) && status <= CLI_NEGATIVE; rank++) {
            const int outcome = add_plan(e, i, rank);
            status = outcome > status ? outcome : status;
        }
    }
    return status;
}

static int export_plans(const cli_arguments *arguments, exporter *e, const char *path, int format,
                        int space) {
    const int status = gather(arguments, e);
    if (status > CLI_NEGATIVE)
        return status;
    if (e->count == 0)
        return cli_fail(CLI_NEGATIVE, "there is no plan to export");
    bevel_message why;
    const int written =
        cli_call(bevel_export(e->plans, e->count, (bevel_export_format)format, (bevel_space)space,
                              cli_number(arguments, "--step", DEFAULT_STEP), path, &why),
                 &why);
    if (written != CLI_OK)
        return written;
    if (!cli_is_standard_output(path)) {
        printf("Wrote %zu plan%s, in %s millimetres, to ", e->count, e->count == 1 ? "" : "s",
               SPACES[space]);
        cli_print_text(stdout, path, 0);
        putchar('\n');
    }
    return status;
}

static int run(const cli_arguments *arguments) {
    const char *path = cli_text(arguments, "--out", NULL);
    if (!path)
        return cli_fail(CLI_BAD_INPUT, "export needs --out FILE.mrk.json, FILE.vtk or FILE.csv");
    int format = 0, space = BEVEL_SPACE_RAS;
    int status = choose_format(arguments, path, &format);
    if (status == CLI_OK)
        status = cli_choice(arguments, "--space", SPACES, &space);
    if (status != CLI_OK)
        return status;
    exporter e = {.with_alternatives = cli_has(arguments, "--with-alternatives")};
    status = cli_answers_open(arguments, path, &e.answers);
    if (status == CLI_OK)
        status = export_plans(arguments, &e, path, format, space);
    for (size_t i = 0; i < e.count; i++)
        free((char *)e.plans[i].name);
    free(e.plans);
    cli_answers_close(&e.answers);
    return status;
}

static const cli_flag FLAGS[] = {
    {"--out", CLI_TEXT, "FILE", "Where to write. Required.", 0, 0},
    {"--format", CLI_TEXT, "NAME",
     "slicer, vtk or csv. Default: by the file's ending, .mrk.json, .vtk or .csv.", 0, 0},
    {"--step", CLI_NUMBER, "MM", "The depth between points. Default 1.", 1e-3, 1e4},
    {"--space", CLI_TEXT, "NAME", "The coordinate system, RAS or LPS. Default RAS.", 0, 0},
    {"--query", CLI_TEXTS, "NAME", "Export only this query. May be repeated.", 0, 0},
    {"--with-alternatives", CLI_SWITCH, NULL, "Export each query's other routes too.", 0, 0},
    CLI_STRICT_FLAG,
    {0},
};

const cli_command cli_export_command = {
    .name = "export",
    .summary = "write plans as Slicer curves, VTK polydata or CSV poses",
    .operands = "PROBLEM.json RESULTS.json",
    .description = "Samples each plan at every step from its start, and at its end. The file "
                   "states its coordinate system. Each plan is checked first, and one that is "
                   "invalid is left out.",
    .flags = FLAGS,
    .statuses =
        "0 if every query is exported, 1 if some have no valid plan; the others are written.",
    .run = run,
};
