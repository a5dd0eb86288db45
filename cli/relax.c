#include "cli/options.h"
#include "cli/relaxations.h"
#include "cli/watch.h"

#include <math.h>

static const double DEFAULT_SECONDS = 5;

typedef struct session {
    const cli_arguments *arguments;
    const char *out;
    bevel_problem *problem;
    bevel_options options;
    bevel_relax_options wanted;
    json_t *entries;
    bool some_stay_blocked;
} session;

static int read_quantities(const cli_arguments *arguments, uint64_t *quantities) {
    enum { MAX_NAMES = 16 };
    const char *names[MAX_NAMES] = {0};
    for (int i = 0; i < MAX_NAMES - 1; i++) {
        names[i] = bevel_quantity_name((bevel_quantity)i);
    }
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < cli_count(arguments, "--vary"); i++) {
        int quantity = 0;
        status = cli_choose("--vary", cli_text_at(arguments, "--vary", i), names, &quantity);
        *quantities |= (uint64_t)1 << quantity;
    }
    return status;
}

static int relax_query(session *run, size_t index, const char *name) {
    const uint64_t nodes = (uint64_t)cli_number(run->arguments, "--nodes", 0);
    const double seconds = cli_number(run->arguments, "--time", nodes ? INFINITY : DEFAULT_SECONDS);
    bevel_message why;
    bevel_query query = {.size = sizeof query};
    bevel_relax *relax = NULL;
    bevel_error error = bevel_problem_query(run->problem, index, &query, &why);
    if (error == BEVEL_OK) {
        error = bevel_relax_create(bevel_problem_world(run->problem), &query, &run->wanted,
                                   &run->options, &relax, &why);
    }
    if (error == BEVEL_OK) {
        error = bevel_relax_run(relax, seconds, nodes, &why);
    }
    int status = CLI_OK;
    if (error == BEVEL_OK) {
        FILE *stream = cli_is_standard_output(run->out) ? stderr : stdout;
        run->some_stay_blocked |= !cli_print_relaxations(stream, name, relax);
        fflush(stream);
        if (json_array_append_new(run->entries, cli_relaxations_json(name, relax)) != 0) {
            status = cli_fail_memory();
        }
    } else {
        status = cli_fail(cli_status(error), "%s: query \"%s\": %s", cli_operand(run->arguments, 0),
                          name, why.text);
    }
    bevel_relax_destroy(relax);
    return status;
}

static int save(const session *run, int status) {
    if (!run->out || json_array_size(run->entries) == 0) {
        return status;
    }
    cli_output output;
    int failure = cli_output_begin(&output, run->out);
    if (failure == CLI_OK) {
        json_t *root = json_pack("{s:i, s:O}", "format", 1, "relaxed", run->entries);
        const bool printed = root && json_dumpf(root, output.stream, JSON_INDENT(1)) == 0;
        fputc('\n', output.stream);
        json_decref(root);
        failure = cli_output_end(&output, printed ? CLI_OK : cli_fail_memory());
    }
    return failure != CLI_OK ? failure : status;
}

static int relax_queries(session *run) {
    cli_watch watch;
    cli_watch_install(&watch, 0, &run->options);
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < bevel_problem_query_count(run->problem); i++) {
        const char *name = bevel_problem_query_name(run->problem, i);
        if (cli_wants_query(run->arguments, name) && !cli_was_interrupted()) {
            status = relax_query(run, i, name);
        }
    }
    const bool is_negative = run->some_stay_blocked || cli_was_interrupted();
    return save(run, status == CLI_OK && is_negative ? CLI_NEGATIVE : status);
}

static int relax(const cli_arguments *arguments) {
    session run = {.arguments = arguments, .out = cli_text(arguments, "--out", NULL)};
    bevel_relax_options_init(&run.wanted, sizeof run.wanted);
    run.wanted.precision = cli_number(arguments, "--precision", run.wanted.precision);
    int status = read_quantities(arguments, &run.wanted.quantities);
    if (status == CLI_OK) {
        status = cli_read_options(arguments, &run.options);
    }
    if (status == CLI_OK) {
        status = cli_load_problem(arguments, cli_operand(arguments, 0), run.out,
                                  run.options.threads, &run.problem);
    }
    if (status == CLI_OK) {
        run.entries = json_array();
        status = run.entries ? relax_queries(&run) : cli_fail_memory();
    }
    json_decref(run.entries);
    bevel_problem_destroy(run.problem);
    return status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "FILE.json", "Write the values and their plans here.", 0, 0},
    {"--query", CLI_TEXTS, "NAME", "Relax only this query. May be repeated.", 0, 0},
    {"--vary", CLI_TEXTS, "QUANTITY",
     "Vary only this: min_radius, diameter, max_length, margin (the scene's or the query's), "
     "obstacle_margin (each obstacle's own) or all_margins (together). May be repeated.",
     0, 0},
    {"--precision", CLI_NUMBER, "FRACTION",
     "How close the two values should get, as a share of the given one. Default 0.01.", 1e-4, 1},
    {"--time", CLI_POSITIVE, "SECONDS", "Time for each query. Default 5, or no limit with --nodes.",
     0, 0},
    {"--nodes", CLI_INTEGER, "N",
     "Nodes for each query. Without --time, the values are the same on every run and for every "
     "number of threads.",
     1, 0},
    {"--memory", CLI_NUMBER, "MB",
     "Memory for each search, beyond the scene, in millions of bytes. Default 2147.", 1, 1e9},
    {"--threads", CLI_INTEGER, "N", "Default 0: every core.", 0, 256},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_relax_command = {
    .name = "relax",
    .summary = "say what would open a blocked query",
    .operands = "PROBLEM.json",
    .description =
        "Changes the needle's radius, diameter and length, and each margin, one at a time. For "
        "each it seeks a value at which the query is proved infeasible and a value at which it has "
        "a plan, close together. A plan at a smaller margin keeps only that margin: whether it is "
        "safe enough is your decision.\n"
        " bevel relax problem.json --query left-lobe --out relaxed.json",
    .flags = flags,
    .statuses = "0: every query has a plan, as it is or relaxed. 1: some have none; the file is "
                "still written.",
    .run = relax};
