#include "cli/cli.h"

int cli_read_problem(const char *path, bevel_problem **problem) {
    *problem = NULL;
    bevel_message why;
    return cli_call(bevel_problem_read(path, problem, &why), &why);
}

int cli_finish_loading(const cli_arguments *arguments, bevel_problem *problem, int threads) {
    bevel_message why;
    const int status = cli_call(bevel_problem_load(problem, threads, &why), &why);
    const size_t count = bevel_problem_warning_count(problem);
    for (size_t i = 0; i < count; i++) {
        cli_warn("%s", bevel_problem_warning(problem, i));
    }
    return count > 0 && cli_has(arguments, "--strict")
               ? cli_fail(CLI_BAD_INPUT, "--strict makes a warning an error")
               : status;
}

int cli_create_results(const bevel_run_info *run, const bevel_problem *problem,
                       bevel_results **results) {
    bevel_message why;
    bevel_error error = bevel_results_create(run, results, &why);
    for (size_t i = 0; error == BEVEL_OK && i < bevel_problem_warning_count(problem); i++) {
        error = bevel_results_add_warning(*results, bevel_problem_warning(problem, i), &why);
    }
    return cli_call(error, &why);
}

int cli_load_problem(const cli_arguments *arguments, const char *path, const char *output,
                     int threads, bevel_problem **problem) {
    int status = cli_read_problem(path, problem);
    if (status == CLI_OK) {
        status = cli_check_queries(arguments, *problem);
    }
    if (status == CLI_OK && output) {
        status = cli_check_output(arguments, *problem, output);
    }
    if (status == CLI_OK) {
        status = cli_finish_loading(arguments, *problem, threads);
    }
    if (status != CLI_OK) {
        bevel_problem_destroy(*problem);
        *problem = NULL;
    }
    return status;
}

int cli_check_queries(const cli_arguments *arguments, const bevel_problem *problem) {
    const char *name = NULL;
    for (size_t i = 0; (name = cli_text_at(arguments, "--query", i)); i++) {
        if (bevel_problem_find_query(problem, name) == BEVEL_NO_INDEX) {
            return cli_fail(CLI_BAD_INPUT, "--query: %s has no query \"%s\"; its first is \"%s\"",
                            cli_operand(arguments, 0), name, bevel_problem_query_name(problem, 0));
        }
    }
    return CLI_OK;
}

bool cli_wants_query(const cli_arguments *arguments, const char *name) {
    return !cli_has(arguments, "--query") || cli_has_value(arguments, "--query", name);
}
