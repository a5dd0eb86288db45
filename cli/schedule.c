/* bevel schedule: duty-cycled plans as steps of rotating and inserting. */
#include "cli/answers.h"

#include <bevel/check.h>
#include <math.h>
#include <stdlib.h>

static const double DEFAULT_DEVIATION = 0.01;
enum { MOST_STEPS = 20000 };

typedef struct scheduler {
    cli_answers answers;
    double deviation, min_step;
    size_t alternative;
    bevel_arc *steps;
    FILE *stream;
} scheduler;

static void print_steps(const scheduler *s, const char *name, size_t count, double depth) {
    for (size_t i = 0; i < count; i++) {
        const bevel_arc *step = &s->steps[i];
        const double degrees = remainder(step->roll, 2 * M_PI) * (180 / M_PI);
        depth += step->length;
        cli_print_csv_text(s->stream, name);
        fprintf(s->stream, ",%zu,%.15g,%.15g,%s,%.15g\n", i + 1, degrees, step->length,
                step->curvature > 0 ? "bend" : "straight", depth);
    }
}

static int read_plan(const scheduler *s, size_t index, bevel_result *plan) {
    const bevel_results *results = s->answers.results;
    bevel_message why;
    if (s->alternative == 0)
        return cli_call(bevel_results_get(results, index, plan, &why), &why);
    if (s->alternative >= bevel_results_alternative_count(results, index))
        return CLI_OK;
    return cli_call(bevel_results_alternative(results, index, s->alternative, plan, &why), &why);
}

static int schedule_entry(const scheduler *s, size_t index) {
    const char *name = bevel_results_name(s->answers.results, index);
    bevel_result plan = {.size = sizeof plan};
    bevel_query query;
    int status = read_plan(s, index, &plan);
    if (status == CLI_OK && plan.status != BEVEL_STATUS_SOLVED)
        return cli_fail(CLI_NEGATIVE, "\"%s\" gets no schedule: it has no %s", name,
                        s->alternative ? "such alternative" : "plan");
    if (status == CLI_OK)
        status = cli_answers_query(&s->answers, index, &plan, &query);
    if (status != CLI_OK)
        return status;
    bevel_message why;
    size_t count = 0;
    double deviation = 0;
    const bevel_error error = bevel_duty_cycle_min_step(
        bevel_problem_world(s->answers.problem), &query, plan.arcs, plan.arc_count, s->deviation,
        s->min_step, s->steps, MOST_STEPS, &count, &deviation, &why);
    if (error == BEVEL_ERROR_ARGUMENT || error == BEVEL_ERROR_LIMIT)
        return cli_fail(CLI_NEGATIVE, "\"%s\" gets no schedule: %s", name, why.text);
    if (error != BEVEL_OK)
        return cli_call(error, &why);
    print_steps(s, name, count, query.inserted);
    cli_print_text(stderr, name, 0);
    fprintf(stderr, ": %zu steps, within %.3g mm of the plan, certified\n", count, deviation);
    return CLI_OK;
}

/* With no schedule at all, an earlier file is worth more than a header alone. */
static int write_schedules(const cli_arguments *arguments, scheduler *s, const char *path) {
    cli_output output;
    int status = cli_output_begin(&output, path);
    if (status != CLI_OK)
        return status;
    s->stream = output.stream;
    fputs("query,step,rotate_deg,insert_mm,mode,depth_mm\n", s->stream);
    bool any = false;
    for (size_t i = 0; i < bevel_results_count(s->answers.results) && status <= CLI_NEGATIVE; i++) {
        if (!cli_wants_query(arguments, bevel_results_name(s->answers.results, i)))
            continue;
        const int outcome = schedule_entry(s, i);
        any = any || outcome == CLI_OK;
        status = outcome > status ? outcome : status;
    }
    if (any || status > CLI_NEGATIVE)
        return cli_output_end(&output, status);
    cli_output_end(&output, CLI_BAD_INPUT);
    return cli_fail(CLI_NEGATIVE, "there is no schedule to write");
}

static int run(const cli_arguments *arguments) {
    const char *path = cli_text(arguments, "--out", NULL);
    const double min_step = cli_number(arguments, "--min-step", 0);
    scheduler s = {.deviation =
                       cli_number(arguments, "--deviation", fmax(DEFAULT_DEVIATION, min_step)),
                   .min_step = min_step,
                   .alternative = (size_t)cli_number(arguments, "--alternative", 0),
                   .steps = malloc(MOST_STEPS * sizeof *s.steps)};
    if (!s.steps)
        return cli_fail_memory();
    int status = cli_answers_open(arguments, path, &s.answers);
    if (status == CLI_OK)
        status = write_schedules(arguments, &s, path);
    cli_answers_close(&s.answers);
    free(s.steps);
    return status;
}

static const cli_flag FLAGS[] = {
    {"--deviation", CLI_POSITIVE, "MM",
     "How far a schedule may stray from its plan. Default 0.01, or --min-step if that is more.", 0,
     1000},
    {"--min-step", CLI_NUMBER, "MM", "Make no shorter step than this. Default 0.", 0, 1000},
    {"--query", CLI_TEXTS, "NAME", "Schedule only this query. May be repeated.", 0, 0},
    {"--alternative", CLI_INTEGER, "N", "Take this alternative. Default 0, the best plan.", 0,
     1000},
    {"--out", CLI_TEXT, "FILE.csv", "Where to write. Default: standard output.", 0, 0},
    CLI_STRICT_FLAG,
    {0},
};

const cli_command cli_schedule_command = {
    .name = "schedule",
    .summary = "turn plans into certified insert-and-rotate steps, as CSV",
    .operands = "PROBLEM.json RESULTS.json",
    .description = "Replaces each plan with straight and full-curvature arcs (duty cycling), "
                   "certifies those again, and writes one row for each: rotate by rotate_deg, then "
                   "insert by insert_mm, holding the bevel still (bend) or spinning it by whole "
                   "turns (straight).",
    .flags = FLAGS,
    .statuses = "0 if every query has a schedule, 1 if some have none; the others are written.",
    .run = run,
};
