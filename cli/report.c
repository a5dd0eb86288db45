/* bevel report: results as one page to look at. */
#include "cli/answers.h"

#include <bevel/report.h>
#include <stdlib.h>

/* Refuses a plan that was made for another problem's start. */
static int check_starts(const cli_answers *answers, size_t index) {
    bevel_result plan = {.size = sizeof plan};
    bevel_query query;
    bevel_message why;
    int status = cli_call(bevel_results_get(answers->results, index, &plan, &why), &why);
    if (status == CLI_OK && plan.status == BEVEL_STATUS_SOLVED)
        status = cli_answers_query(answers, index, &plan, &query);
    return status;
}

static int write_report(const cli_arguments *arguments, const cli_answers *answers,
                        const char **names, const char *path) {
    size_t count = 0, invalid = 0;
    int status = CLI_OK;
    for (size_t i = 0; i < bevel_results_count(answers->results) && status == CLI_OK; i++) {
        names[count] = bevel_results_name(answers->results, i);
        if (cli_wants_query(arguments, names[count])) {
            status = check_starts(answers, i);
            count++;
        }
    }
    if (status != CLI_OK)
        return status;
    if (count == 0)
        return cli_fail(CLI_BAD_INPUT, "%s: there are no results to report", answers->results_path);
    bevel_message why;
    const bevel_report_options options = {sizeof options, names, count,
                                          cli_text(arguments, "--image", NULL)};
    status = cli_call(
        bevel_report_write_with(answers->problem, answers->results, &options, path, &invalid, &why),
        &why);
    if (status != CLI_OK)
        return status;
    if (!cli_is_standard_output(path)) {
        fputs("Wrote ", stdout);
        cli_print_text(stdout, path, 0);
        puts(". Open it in a browser.");
    }
    return invalid ? cli_fail(CLI_NEGATIVE, "%zu of the plans %s invalid, and the report says so",
                              invalid, invalid == 1 ? "is" : "are")
                   : CLI_OK;
}

static int run(const cli_arguments *arguments) {
    bevel_message why;
    if (bevel_report_available(&why) != BEVEL_OK)
        return cli_fail(CLI_FAILURE, "%s", why.text);
    const char *path = cli_text(arguments, "--out", "report.html");
    cli_answers answers;
    int status = cli_answers_open(arguments, path, &answers);
    if (status == CLI_OK) {
        const char **names = calloc(bevel_results_count(answers.results) + 1, sizeof *names);
        status = names ? write_report(arguments, &answers, names, path) : cli_fail_memory();
        free(names);
    }
    cli_answers_close(&answers);
    return status;
}

static const cli_flag FLAGS[] = {
    {"--out", CLI_TEXT, "FILE.html", "Where to write. Default report.html.", 0, 0},
    {"--query", CLI_TEXTS, "NAME", "Show only this query. May be repeated.", 0, 0},
    {"--image", CLI_TEXT, "VOLUME", "A CT or MR image to show under the slices.", 0, 0},
    CLI_STRICT_FLAG,
    {0},
};

const cli_command cli_report_command = {
    .name = "report",
    .summary = "show results in one HTML file that works offline",
    .operands = "PROBLEM.json RESULTS.json",
    .description =
        "Writes a page with a 3D view of each plan and the anatomy near it, slices, "
        "clearance, cost, curvature and roll along the depth, and tables of the routes and the "
        "queries. Every plan is checked again, and the page marks one that fails.\n"
        "The file holds the voxels of the masks and the image near the plans: share it as you "
        "would them.",
    .flags = FLAGS,
    .statuses = "0 if the report is written, 1 if it is written but shows an invalid plan.",
    .run = run,
};
