/* bevel assumptions: which conditions of the optimality theorem hold for a problem. */
#include "cli/options.h"

#include <bevel/assumptions.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct report {
    const char *query;
    bevel_assumptions *assumptions;
    bevel_constants constants;
} report;

typedef struct survey {
    report *reports;
    size_t count;
} survey;

static bevel_condition condition_of(const report *one, size_t index) {
    bevel_condition condition = {.size = sizeof condition};
    bevel_assumptions_condition(one->assumptions, index, &condition, NULL);
    return condition;
}

static size_t condition_count(const survey *all) {
    return bevel_assumptions_count(all->reports[0].assumptions);
}

/* The first query for which a condition fares worst. */
static const report *worst_for(const survey *all, size_t index) {
    const report *worst = all->reports;
    for (size_t i = 1; i < all->count; i++)
        if (condition_of(&all->reports[i], index).truth > condition_of(worst, index).truth)
            worst = &all->reports[i];
    return worst;
}

/* Queries differ in tolerance and in needle left, so the least d_sim is the one safe for all. */
static const bevel_constants *strictest(const survey *all) {
    const bevel_constants *least = &all->reports[0].constants;
    for (size_t i = 1; i < all->count; i++)
        if (all->reports[i].constants.d_sim < least->d_sim)
            least = &all->reports[i].constants;
    return least;
}

static bool all_hold(const survey *all) {
    for (size_t i = 0; i < condition_count(all); i++)
        if (condition_of(worst_for(all, i), i).truth != BEVEL_TRUTH_HOLDS)
            return false;
    return true;
}

enum { FIGURES = 14 };

typedef struct figure {
    const char *key;
    double value;
} figure;

static void list_figures(const bevel_constants *c, figure figures[FIGURES]) {
    const figure rows[FIGURES] = {{"lipschitz", c->lipschitz},
                                  {"d_sim_paper", c->d_sim_paper},
                                  {"d_sim", c->d_sim},
                                  {"cost_floor", c->cost_floor},
                                  {"cost_lipschitz", c->cost_lipschitz},
                                  {"cost_ceiling", c->cost_ceiling},
                                  {"sufficient_step", c->sufficient_step},
                                  {"sufficient_roll_step", c->sufficient_roll_step},
                                  {"sufficient_min_step", c->sufficient_min_step},
                                  {"sufficient_min_roll", c->sufficient_min_roll},
                                  {"sufficient_d_sim", c->sufficient_d_sim},
                                  {"step", c->step},
                                  {"roll_step", c->roll_step},
                                  {"delta", c->delta}};
    memcpy(figures, rows, sizeof rows);
}

/* Jansson's calls accept NULL and then fail, so one flag covers every allocation. */
static int describe(json_t *object, const survey *all) {
    figure figures[FIGURES];
    list_figures(strictest(all), figures);
    int failed = 0;
    for (size_t i = 0; i < FIGURES; i++)
        failed |= json_object_set_new(object, figures[i].key,
                                      isfinite(figures[i].value) ? json_real(figures[i].value)
                                                                 : json_null());
    failed |= json_object_set_new(object, "all_hold", json_boolean(all_hold(all)));
    json_t *conditions = json_array();
    for (size_t i = 0; i < condition_count(all); i++) {
        const report *worst = worst_for(all, i);
        const bevel_condition c = condition_of(worst, i);
        /* A finding may quote a file's name, which need not be UTF-8. */
        json_t *finding = json_string(c.finding);
        failed |= json_array_append_new(conditions,
                                        json_pack("{ssssssso?ss}", "name", c.name, "status",
                                                  bevel_truth_name(c.truth), "query", worst->query,
                                                  "finding", finding, "advice", c.advice));
    }
    return failed | json_object_set_new(object, "conditions", conditions);
}

static int print_json(FILE *stream, const survey *all) {
    json_t *root = json_pack("{si}", "format", 1), *queries = json_array();
    int failed = describe(root, all);
    for (size_t i = 0; i < all->count; i++) {
        json_t *query = json_pack("{ss}", "name", all->reports[i].query);
        failed |= describe(query, &(survey){&all->reports[i], 1});
        failed |= json_array_append_new(queries, query);
    }
    failed |= json_object_set_new(root, "queries", queries);
    failed |= json_dumpf(root, stream, JSON_INDENT(2));
    json_decref(root);
    fputc('\n', stream);
    return failed ? cli_fail_memory() : CLI_OK;
}

static int print_text(FILE *stream, const survey *all) {
    for (size_t i = 0; i < condition_count(all); i++) {
        const report *worst = worst_for(all, i);
        const bevel_condition condition = condition_of(worst, i);
        size_t alike = 0;
        for (size_t q = 0; q < all->count; q++)
            alike += condition_of(&all->reports[q], i).truth == condition.truth;
        fprintf(stream, "%s: %s", condition.name,
                condition.truth == BEVEL_TRUTH_UNCHECKED ? "cannot be checked"
                                                         : bevel_truth_name(condition.truth));
        if (all->count > 1) {
            fprintf(stream, " for %zu of %zu queries, such as ", alike, all->count);
            cli_print_text(stream, worst->query, 0);
        }
        fputs("\n    ", stream);
        cli_print_text(stream, condition.finding, 0);
        if (condition.advice[0])
            fprintf(stream, "\n    %s", condition.advice);
        fputc('\n', stream);
    }
    fputc('\n', stream);
    figure figures[FIGURES];
    list_figures(strictest(all), figures);
    for (size_t i = 0; i < FIGURES; i++)
        fprintf(stream, "%-21s %.7g\n", figures[i].key, figures[i].value);
    return CLI_OK;
}

static int examine(const bevel_problem *problem, size_t index, const bevel_options *options,
                   report *made) {
    bevel_message why;
    bevel_query query = {.size = sizeof query};
    made->query = bevel_problem_query_name(problem, index);
    made->constants.size = sizeof made->constants;
    bevel_error error = bevel_problem_query(problem, index, &query, &why);
    if (!error)
        error = bevel_assumptions_create(bevel_problem_world(problem), &query, options,
                                         &made->assumptions, &why);
    if (!error)
        error = bevel_assumptions_constants(made->assumptions, &made->constants, &why);
    return cli_call(error, &why);
}

static int print_survey(const cli_arguments *arguments, const survey *all) {
    if (all->count == 0)
        return cli_fail(CLI_BAD_INPUT, "%s: there is no query", cli_operand(arguments, 0));
    cli_output output;
    int status = cli_output_begin(&output, NULL);
    if (status != CLI_OK)
        return status;
    status = (cli_has(arguments, "--json") ? print_json : print_text)(output.stream, all);
    if (status == CLI_OK && cli_has(arguments, "--strict") && !all_hold(all))
        status = CLI_NEGATIVE;
    return cli_output_end(&output, status);
}

static int survey_problem(const cli_arguments *arguments, const bevel_problem *problem,
                          const bevel_options *options) {
    const size_t queries = bevel_problem_query_count(problem);
    survey all = {calloc(queries + 1, sizeof *all.reports), 0};
    if (!all.reports)
        return cli_fail_memory();
    int status = CLI_OK;
    for (size_t i = 0; i < queries && status == CLI_OK; i++)
        if (cli_wants_query(arguments, bevel_problem_query_name(problem, i)))
            status = examine(problem, i, options, &all.reports[all.count++]);
    if (status == CLI_OK)
        status = print_survey(arguments, &all);
    for (size_t i = 0; i < all.count; i++)
        bevel_assumptions_destroy(all.reports[i].assumptions);
    free(all.reports);
    return status;
}

static int run(const cli_arguments *arguments) {
    bevel_options options;
    bevel_problem *problem = NULL;
    int status = cli_read_options(arguments, &options);
    if (status == CLI_OK)
        status = cli_load_problem(arguments, cli_operand(arguments, 0), NULL, 0, &problem);
    if (status == CLI_OK)
        status = survey_problem(arguments, problem, &options);
    bevel_problem_destroy(problem);
    return status;
}

static const cli_flag flags[] = {
    {"--query", CLI_TEXTS, "NAME", "Check only this query. May be repeated.", 0, 0},
    {"--delta", CLI_POSITIVE, "MM", "The robustness assumed. Default: derived from epsilon.", 0, 0},
    {"--epsilon", CLI_POSITIVE, "E", "The approximation sought. Default 0.1.", 0, 0},
    {"--max-step", CLI_POSITIVE, "MM", "As for bevel plan.", 0, 0},
    {"--min-step", CLI_POSITIVE, "MM", "As for bevel plan.", 0, 0},
    {"--min-roll", CLI_POSITIVE, "RADIANS", "As for bevel plan.", 0, 0},
    {"--angle-weight", CLI_POSITIVE, "MM", "As for bevel plan.", 0, 0},
    {"--d-sim", CLI_POSITIVE, "MM", "As for bevel plan.", 0, 0},
    {"--guarantee", CLI_SWITCH, NULL, "As for bevel plan.", 0, 0},
    {"--json", CLI_SWITCH, NULL, "Print JSON.", 0, 0},
    {"--strict", CLI_SWITCH, NULL,
     "Exit 1 unless every condition holds, and refuse a problem that gives a warning.", 0, 0},
    {0}};

const cli_command cli_assumptions_command = {
    "assumptions",
    "check the conditions under which a search is resolution optimal",
    "PROBLEM.json",
    "Reports each condition of the RCS* optimality theorem as holding, failing or impossible to "
    "check, with the numbers and what to change. The theorem speaks only of a search that runs "
    "out; plans are valid and lower bounds are sound without it.",
    flags,
    "0: reported. 1: with --strict, a condition fails or cannot be checked.",
    run};
