/* bevel simulate: seeded insertions of a noisy needle. */
#include "cli/steering.h"

#include <math.h>

static const double DEGREES = 180 / M_PI;

typedef struct session {
    cli_steering steering;
    bevel_simulation_options options;
    FILE *summary;
    json_t *entries;
} session;

static void print_share(FILE *stream, const char *label, bevel_share share) {
    fprintf(stream, "  %-9s %5.1f%%  (%.1f to %.1f%%)", label, 100 * share.value, 100 * share.low,
            100 * share.high);
}

static void print_summary(FILE *stream, const bevel_simulation *s) {
    print_share(stream, "hit", s->hit);
    if (s->hit.value > 0)
        fprintf(stream, "  mean cost %.4g", s->cost);
    fputc('\n', stream);
    print_share(stream, "wide", s->wide);
    fputc('\n', stream);
    print_share(stream, "stopped", s->stopped);
    for (size_t c = 0; c < s->cause_count; c++)
        if (s->stops[c] > 0)
            fprintf(stream, "  %s %llu", bevel_cause_name((bevel_cause)c),
                    (unsigned long long)s->stops[c]);
    fputc('\n', stream);
    print_share(stream, "harmed", s->harmed);
    for (size_t c = 0; c < s->contact_count; c++) {
        fputs("  ", stream);
        cli_print_text(stream, s->contacts[c].obstacle, 0);
        fprintf(stream, " %llu", (unsigned long long)s->contacts[c].count);
    }
    fputc('\n', stream);
    if (!isnan(s->error_median))
        fprintf(stream, "  error     median %.2f mm, 90%% %.2f, 99%% %.2f, most %.2f\n",
                s->error_median, s->error_90, s->error_99, s->error_most);
    if (s->hand_off_position == 0 && s->hand_off_angle == 0)
        fputs("  hand-off  has no room for more error\n", stream);
    else
        fprintf(stream, "  hand-off  9 in 10 hit with %.2f mm more error, or %.1f degrees more\n",
                s->hand_off_position, s->hand_off_angle * DEGREES);
}

static bool add_counts(json_t *entry, const bevel_simulation *s) {
    json_t *stops = json_object(), *contacts = json_array();
    bool made = true;
    for (size_t c = BEVEL_CAUSE_READING; c < s->cause_count; c++)
        made &= json_object_set_new(stops, bevel_cause_name((bevel_cause)c),
                                    json_integer((json_int_t)s->stops[c])) == 0;
    for (size_t c = 0; c < s->contact_count; c++)
        made &= json_array_append_new(contacts,
                                      json_pack("{ss sI}", "obstacle", s->contacts[c].obstacle,
                                                "count", (json_int_t)s->contacts[c].count)) == 0;
    made &= json_object_set_new(entry, "stops", stops) == 0;
    return json_object_set_new(entry, "contacts", contacts) == 0 && made;
}

static bool add_paths(json_t *entry, const bevel_simulation *s) {
    json_t *paths = json_array();
    bool made = true;
    for (const bevel_true_path *path = s->paths; path < s->paths + s->path_count; path++) {
        json_t *points = json_array();
        for (const double *p = path->points; p < path->points + 3 * path->point_count; p += 3)
            made &= json_array_append_new(points, json_pack("[fff]", p[0], p[1], p[2])) == 0;
        made &= json_array_append_new(paths, json_pack("{ss so}", "ending",
                                                       bevel_ending_name(path->ending), "points",
                                                       points)) == 0;
    }
    return json_object_set_new(entry, "paths", paths) == 0 && made;
}

/* jansson makes no value of a NaN, and "o*" then leaves its key out. */
static bool add_figures(json_t *entry, const bevel_simulation *s) {
    json_t *errors = isnan(s->error_median)
                         ? NULL
                         : json_pack("{sf sf sf sf}", "median", s->error_median, "p90", s->error_90,
                                     "p99", s->error_99, "max", s->error_most);
    json_t *figures =
        json_pack("{so* so* so* sf sf}", "error_mm", errors, "cost", json_real(s->cost), "roll_deg",
                  json_real(s->total_roll * DEGREES), "hand_off_mm", s->hand_off_position,
                  "hand_off_deg", s->hand_off_angle * DEGREES);
    const bool made =
        cli_set_share(entry, "hit", s->hit) && cli_set_share(entry, "wide", s->wide) &&
        cli_set_share(entry, "stopped", s->stopped) && cli_set_share(entry, "harmed", s->harmed);
    return json_object_update_new(entry, figures) == 0 && made && add_counts(entry, s) &&
           (s->path_count == 0 || add_paths(entry, s));
}

static int simulate_plan(session *s, bevel_controller *controller, json_t *entry) {
    bevel_message why;
    bevel_forecast forecast = {0};
    bevel_simulation simulation = {.size = sizeof simulation};
    const int status =
        cli_call(bevel_controller_simulate(controller, &s->options, &simulation, &why), &why);
    if (status != CLI_OK)
        return status;
    bevel_controller_forecast(controller, &forecast, NULL);
    fprintf(s->summary, ": %llu insertions, %s%s\n", (unsigned long long)simulation.trials,
            s->options.open_loop ? "open loop" : "steered",
            forecast.acceptable ? "" : "; `bevel steer` would refuse to try");
    print_summary(s->summary, &simulation);
    if (json_object_set_new(entry, "acceptable", json_boolean(forecast.acceptable)) != 0 ||
        !add_figures(entry, &simulation))
        return cli_fail_memory();
    return CLI_OK;
}

static int simulate_query(session *s, size_t query, const char *name) {
    bevel_controller *controller = NULL;
    bevel_pose start;
    int status = cli_steering_controller(&s->steering, query, &controller, &start);
    if (status != CLI_OK)
        return status;
    json_t *entry = json_pack("{ss sb}", "name", name, "solved", controller != NULL);
    cli_print_text(s->summary, name, 0);
    if (json_array_append_new(s->entries, entry) != 0 ||
        (controller && !cli_set_start(entry, &start))) {
        status = cli_fail_memory();
    } else if (controller) {
        status = simulate_plan(s, controller, entry);
    } else {
        fputs(": no plan\n", s->summary);
        status = CLI_NEGATIVE;
    }
    fflush(s->summary);
    bevel_controller_destroy(controller);
    return status;
}

static int save(const session *s, const char *path, int status) {
    cli_output output;
    const int failure = cli_output_begin(&output, path);
    if (failure != CLI_OK)
        return failure;
    const bevel_simulation_options *o = &s->options;
    json_t *root = json_pack("{si sI sI sf sb sO}", "format", 1, "trials", (json_int_t)o->trials,
                             "seed", (json_int_t)o->seed, "noise", o->noise, "open_loop",
                             o->open_loop, "simulations", s->entries);
    if (json_dumpf(root, output.stream, JSON_REAL_PRECISION(9)) != 0)
        status = cli_fail_memory();
    fputc('\n', output.stream);
    json_decref(root);
    return cli_output_end(&output, status);
}

static void read_options(const cli_arguments *arguments, bevel_simulation_options *options) {
    bevel_simulation_options_init(options, sizeof *options);
    options->trials = (uint64_t)cli_number(arguments, "--trials", (double)options->trials);
    options->seed = (uint64_t)cli_number(arguments, "--seed", (double)options->seed);
    options->noise = cli_number(arguments, "--noise", options->noise);
    options->open_loop = cli_has(arguments, "--open-loop");
    options->paths = (size_t)cli_number(arguments, "--paths", 0);
}

static int run(const cli_arguments *arguments) {
    const char *path = cli_text(arguments, "--out", NULL);
    if (!path && cli_has(arguments, "--paths"))
        return cli_fail(CLI_BAD_INPUT, "--paths means nothing without --out");
    session s = {.summary = cli_is_standard_output(path) ? stderr : stdout,
                 .entries = json_array()};
    read_options(arguments, &s.options);
    int status = cli_steering_open(arguments, path, &s.steering);
    const bevel_problem *problem = s.steering.answers.problem;
    for (size_t q = 0; status <= CLI_NEGATIVE && q < bevel_problem_query_count(problem); q++) {
        const char *name = bevel_problem_query_name(problem, q);
        const int outcome = cli_wants_query(arguments, name) ? simulate_query(&s, q, name) : CLI_OK;
        status = outcome > status ? outcome : status;
    }
    if (status <= CLI_NEGATIVE && path)
        status = save(&s, path, status);
    json_decref(s.entries);
    cli_answers_close(&s.steering.answers);
    return status;
}

static const cli_flag FLAGS[] = {
    {"--query", CLI_TEXTS, "NAME", "Simulate only this query. May be repeated.", 0, 0},
    {"--trials", CLI_INTEGER, "N", "Insertions of each query. Default 1000.", 1, 1e6},
    {"--seed", CLI_INTEGER, "N", "Of the noise. Default 1.", 0, 1e15},
    {"--noise", CLI_NUMBER, "FACTOR", "The true noise over the stated. Default 1.", 0, 10},
    {"--open-loop", CLI_SWITCH, NULL, "Carry out the plan's arcs with no reading.", 0, 0},
    {"--out", CLI_TEXT, "FILE.json", "Write the figures here too.", 0, 0},
    {"--paths", CLI_INTEGER, "N", "Write the true paths of this many insertions with them.", 0,
     1000},
    CLI_PLANNING_FLAGS,
    CLI_STRICT_FLAG,
    {0},
};

const cli_command cli_simulate_command = {
    .name = "simulate",
    .summary = "insert a simulated noisy needle many times, and count the outcomes",
    .operands = "PROBLEM.json",
    .description =
        "Inserts a needle with the problem's \"uncertainty\" under the controller of `bevel "
        "steer`. "
        "Prints the shares that hit, ended wide, were stopped or did harm, with 95% intervals, and "
        "why. These are estimates under a model of the noise, not proofs.\n"
        " bevel simulate problem.json --plans results.json",
    .flags = FLAGS,
    .statuses = "0: every query has a plan. 1: some have none; the others are simulated.",
    .run = run,
};
