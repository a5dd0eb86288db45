#include "cli/options.h"
#include "cli/regions.h"
#include "cli/steering.h"
#include "cli/table.h"
#include "cli/warm.h"
#include "cli/watch.h"

#include <bevel/assumptions.h>
#include <math.h>

typedef struct session {
    const cli_arguments *arguments;
    const char *out;
    bevel_options options;
    double seconds;
    uint64_t nodes;
    bevel_problem *problem;
    bevel_results *earlier, *results;
    cli_watch watch;
    cli_table table;
    bool lacks_guarantee;
} session;

static int read_earlier(session *run) {
    const char *path = cli_text(run->arguments, "--warm", NULL);
    if (!path) {
        return cli_has(run->arguments, "--followed")
                   ? cli_fail(CLI_BAD_INPUT, "--followed means nothing without --warm")
                   : CLI_OK;
    }
    bevel_message why;
    const int status = run->out ? cli_check_distinct(run->out, path) : CLI_OK;
    return status == CLI_OK ? cli_call(bevel_results_read(path, &run->earlier, &why), &why)
                            : status;
}

static int prepare(session *run) {
    const cli_arguments *arguments = run->arguments;
    if (cli_has(arguments, "--separation") && !cli_has(arguments, "--alternatives")) {
        return cli_fail(CLI_BAD_INPUT, "--separation means nothing without --alternatives");
    }
    run->out = cli_text(arguments, "--out", NULL);
    if (cli_has(arguments, "--certificate") && !run->out) {
        return cli_fail(CLI_BAD_INPUT, "--certificate means nothing without --out");
    }
    run->nodes = (uint64_t)cli_number(arguments, "--nodes", 0);
    run->seconds = cli_number(arguments, "--time", run->nodes ? INFINITY : 1);
    int status = cli_read_options(arguments, &run->options);
    if (status == CLI_OK) {
        status = read_earlier(run);
    }
    if (status == CLI_OK) {
        status = cli_load_problem(arguments, cli_operand(arguments, 0), run->out,
                                  run->options.threads, &run->problem);
    }
    if (status == CLI_OK) {
        run->options.entry_map = cli_has(arguments, "--entry-map");
        status = cli_check_entry_map(arguments, run->problem);
    }
    if (status != CLI_OK) {
        return status;
    }
    const bevel_run_info header = {.size = sizeof header,
                                   .planner = bevel_planner_name(run->options.planner),
                                   .kernel =
                                       run->options.portable ? "portable" : bevel_kernel_name(),
                                   .threads = run->options.threads,
                                   .load_seconds = bevel_problem_load_seconds(run->problem)};
    status = cli_create_results(&header, run->problem, &run->results);
    bevel_message why;
    return status == CLI_OK && cli_has(arguments, "--certificate")
               ? cli_call(bevel_results_enable_certificates(run->results, &why), &why)
               : status;
}

static bevel_error search_and_record(session *run, bevel_search *search, const char *name,
                                     bevel_message *why) {
    cli_watch_begin(&run->watch, search, name);
    const bevel_error error = bevel_search_run(search, run->seconds, run->nodes, why);
    cli_watch_end(&run->watch);
    /* The search keeps its best plan, and a refusal is mostly of one large block. */
    if (error == BEVEL_ERROR_MEMORY &&
        bevel_results_add_search(run->results, name, search, NULL) == BEVEL_OK) {
        cli_table_add(&run->table, run->results);
    }
    return error == BEVEL_OK ? bevel_results_add_search(run->results, name, search, why) : error;
}

static bevel_error check_guarantee(session *run, const bevel_search *search, const char *name,
                                   bevel_message *why) {
    const bevel_error error = bevel_search_check_guarantee(search, why);
    if (error != BEVEL_ERROR_STATE) {
        return error;
    }
    cli_warn("query \"%s\" has no guarantee: %s", name, why->text);
    run->lacks_guarantee = true;
    return BEVEL_OK;
}

static int show_search(session *run, const bevel_query *query, const bevel_search *search) {
    const char *map = cli_text(run->arguments, "--entry-map", NULL);
    cli_table_add(&run->table, run->results);
    if (cli_first_surface(query)) {
        cli_table_add_start(&run->table, run->results);
    }
    return map ? cli_write_entry_map(query, search, map, run->table.stream) : CLI_OK;
}

static int plan_query(session *run, size_t index, const char *name) {
    bevel_message why;
    bevel_query query = {.size = sizeof query};
    bevel_search *search = NULL;
    bevel_error error = bevel_problem_query(run->problem, index, &query, &why);
    if (error == BEVEL_OK) {
        error = bevel_search_create(bevel_problem_world(run->problem), &query, &run->options,
                                    &search, &why);
    }
    if (error == BEVEL_OK && run->earlier) {
        error = cli_warm_start(search, &query, name, run->earlier,
                               cli_number(run->arguments, "--followed", NAN), &why);
    }
    if (error == BEVEL_OK) {
        error = search_and_record(run, search, name, &why);
    }
    if (error == BEVEL_OK && run->options.seek_guarantee) {
        error = check_guarantee(run, search, name, &why);
    }
    const int status = error == BEVEL_OK ? show_search(run, &query, search)
                                         : cli_fail(cli_status(error), "%s: query \"%s\": %s",
                                                    cli_operand(run->arguments, 0), name, why.text);
    bevel_search_destroy(search);
    return status;
}

static size_t count_wanted(const session *run) {
    size_t wanted = 0;
    for (size_t i = 0; i < bevel_problem_query_count(run->problem); i++) {
        wanted += cli_wants_query(run->arguments, bevel_problem_query_name(run->problem, i));
    }
    return wanted;
}

static int plan_queries(session *run) {
    const size_t count = bevel_problem_query_count(run->problem), wanted = count_wanted(run);
    cli_watch_install(&run->watch, wanted, &run->options);
    cli_table_begin(&run->table, cli_is_standard_output(run->out) ? stderr : stdout, run->problem);
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < count && !cli_was_interrupted(); i++) {
        const char *name = bevel_problem_query_name(run->problem, i);
        if (cli_wants_query(run->arguments, name)) {
            status = plan_query(run, i, name);
        }
    }
    if (status != CLI_OK) {
        return status;
    }
    cli_table_end(&run->table, bevel_problem_load_seconds(run->problem));
    if (cli_was_interrupted()) {
        cli_warn("interrupted after %zu of %zu queries", bevel_results_count(run->results), wanted);
    }
    return run->table.counts[BEVEL_STATUS_SOLVED] == wanted && !run->lacks_guarantee ? CLI_OK
                                                                                     : CLI_NEGATIVE;
}

/* Whatever ended the run, finished queries are kept; with none, an earlier file is left alone. */
static int save(const session *run, int status) {
    if (!run->out || bevel_results_count(run->results) == 0) {
        return status;
    }
    bevel_message why;
    const int failure = cli_call(bevel_results_write(run->results, run->out, &why), &why);
    return failure != CLI_OK ? failure : status;
}

static int plan(const cli_arguments *arguments) {
    session run = {.arguments = arguments};
    int status = prepare(&run);
    if (status == CLI_OK) {
        status = save(&run, plan_queries(&run));
    }
    bevel_results_destroy(run.results);
    bevel_results_destroy(run.earlier);
    bevel_problem_destroy(run.problem);
    return status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "RESULTS.json",
     "Write the results here. Without it only the table is printed.", 0, 0},
    {"--query", CLI_TEXTS, "NAME", "Plan only this query. May be repeated.", 0, 0},
    {"--time", CLI_POSITIVE, "SECONDS", "Time for each query. Default 1, or no limit with --nodes.",
     0, 0},
    {"--nodes", CLI_INTEGER, "N",
     "Nodes for each query. Without --time, the plans are the same on every run and for every "
     "number of threads.",
     1, 0},
    {"--memory", CLI_NUMBER, "MB",
     "Memory for each query, beyond the scene, in millions of bytes. Default 2147.", 1, 1e9},
    {"--threads", CLI_INTEGER, "N",
     "Threads for loading and for each query. Default 0: every core.", 0, 256},
    {"--gap", CLI_NUMBER, "FRACTION",
     "Stop once the plan is proved this near to the optimum: 0.05 is 5%. Default 0.", 0, 0},
    {"--alternatives", CLI_INTEGER, "K", "Seek up to K plans by different routes. Default 1.", 1,
     16},
    {"--separation", CLI_POSITIVE, "MM",
     "How far apart such routes must get. Default: two diameters, or a 25th of max_length if that "
     "is more.",
     0, 1e4},
    CLI_MAX_HARM_FLAG,
    CLI_STEP_FLAG,
    {"--entry-map", CLI_TEXT, "MAP.nii.gz",
     "For a query that starts on a surface: seek a plan from every site, and write each one's cost "
     "here, with -1 if it is proved hopeless and -2 if it is undecided. The results get the same.",
     0, 0},
    {"--warm", CLI_TEXT, "RESULTS.json",
     "Start each query from its plan in this earlier file, or from the file's only plan.", 0, 0},
    {"--followed", CLI_NUMBER, "MM",
     "How far the needle has followed that plan. Default: to where the plan comes nearest to the "
     "query's start.",
     0, 0},
    {"--planner", CLI_TEXT, "NAME",
     "auto (the default), or one of the paper's searches: rcs-star, rcs-star-np or rcs.", 0, 0},
    {"--guarantee", CLI_SWITCH, NULL,
     "Stop once the plan costs at most 1 + epsilon times any plan with delta to spare, and exit 1 "
     "unless the optimality theorem then says so.",
     0, 0},
    {"--certificate", CLI_SWITCH, NULL,
     "Add to each result what bevel-verify needs to prove a lower bound, or that no plan exists.",
     0, 0},
    {"--check-invariants", CLI_SWITCH, NULL,
     "Check the search's invariants as it runs, and count the checks in the results.", 0, 0},
    {"--portable", CLI_SWITCH, NULL, "Use no vector kernels.", 0, 0},
    {"--without", CLI_TEXTS, "RULE",
     "Switch off a part of RCS*: duplicates, cost-bound, reachability, inevitable-collision, "
     "equivalent-nodes, goal-connection or heuristic. May be repeated.",
     0, 0},
    {"--look-ahead", CLI_INTEGER, "N", "Ranks that RCS* looks ahead. Default 3.", 0, 30},
    {"--max-step", CLI_POSITIVE, "MM", "The coarsest primitive's length. Default 20.", 0, 0},
    {"--min-step", CLI_POSITIVE, "MM", "The length cutoff. Default 0.125.", 0, 0},
    {"--min-roll", CLI_POSITIVE, "RADIANS", "The roll cutoff. Default 0.157.", 0, 0},
    {"--angle-weight", CLI_POSITIVE, "MM",
     "Millimetres per radian in the distance between poses. Default 10.", 0, 0},
    {"--epsilon", CLI_POSITIVE, "E", "The approximation sought. Default 0.1.", 0, 0},
    {"--delta", CLI_POSITIVE, "MM", "The robustness assumed. Default: derived from epsilon.", 0, 0},
    {"--d-sim", CLI_POSITIVE, "MM",
     "The radius within which poses are duplicates. Default: the Lipschitz bound. More than that "
     "voids the guarantee.",
     0, 0},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_plan_command = {
    .name = "plan",
    .summary = "plan the queries of a problem file",
    .operands = "PROBLEM.json",
    .description =
        "Plans each query of the problem file in turn, and prints a table. No valid plan costs "
        "less than a row's bound, and its gap is how far the cost is above that. Ctrl-C stops the "
        "search and still writes the results so far.\n"
        " bevel plan problem.json --time 0.5 --out results.json\n"
        "To replan, give the query its new start and an \"entry\", and name the last results:\n"
        " bevel plan moved.json --warm results.json --time 0.01 --out next.json",
    .flags = flags,
    .statuses = "0: every query is solved. 1: some are not, or lack the guarantee that --guarantee "
                "asks for; the results are still written.",
    .run = plan};
