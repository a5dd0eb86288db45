#include "cli/options.h"

#include <sched.h>

enum { MAX_NAMES = 32, MAX_THREADS = 256 };

static int count_cores(void) {
    cpu_set_t cores;
    const int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < MAX_THREADS ? count : MAX_THREADS;
}

static int read_planner(const cli_arguments *arguments, bevel_options *options) {
    const char *names[MAX_NAMES] = {0};
    for (int i = 0; i < MAX_NAMES - 1; i++) {
        names[i] = bevel_planner_name((bevel_planner)i);
    }
    int planner = (int)options->planner;
    const int status = cli_choice(arguments, "--planner", names, &planner);
    options->planner = (bevel_planner)planner;
    return status;
}

static int read_rules(const cli_arguments *arguments, bevel_options *options) {
    const char *names[MAX_NAMES] = {0};
    for (int bit = 0; bit < MAX_NAMES - 1; bit++) {
        names[bit] = bevel_rule_name((bevel_rule)(1U << bit));
    }
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < cli_count(arguments, "--without"); i++) {
        int bit = 0;
        status = cli_choose("--without", cli_text_at(arguments, "--without", i), names, &bit);
        options->disabled_rules |= 1U << bit;
    }
    return status;
}

int cli_read_options(const cli_arguments *arguments, bevel_options *options) {
    bevel_options_init(options, sizeof *options);
    options->threads = (int)cli_number(arguments, "--threads", 0);
    if (options->threads == 0) {
        options->threads = count_cores();
    }
    if (cli_has(arguments, "--memory")) {
        options->memory_limit = (size_t)(1e6 * cli_number(arguments, "--memory", 0));
    }
    options->gap = cli_number(arguments, "--gap", options->gap);
    options->max_harm = cli_number(arguments, "--max-harm", options->max_harm);
    options->step = cli_number(arguments, "--step", options->step);
    options->check_invariants = cli_has(arguments, "--check-invariants");
    options->seek_guarantee = cli_has(arguments, "--guarantee");
    options->portable = cli_has(arguments, "--portable");
    options->alternatives = (int)cli_number(arguments, "--alternatives", options->alternatives);
    options->separation = cli_number(arguments, "--separation", options->separation);
    options->look_ahead = (int)cli_number(arguments, "--look-ahead", options->look_ahead);
    options->max_step = cli_number(arguments, "--max-step", options->max_step);
    options->min_step = cli_number(arguments, "--min-step", options->min_step);
    options->min_roll = cli_number(arguments, "--min-roll", options->min_roll);
    options->angle_weight = cli_number(arguments, "--angle-weight", options->angle_weight);
    options->epsilon = cli_number(arguments, "--epsilon", options->epsilon);
    options->delta = cli_number(arguments, "--delta", options->delta);
    options->d_sim = cli_number(arguments, "--d-sim", options->d_sim);
    const int status = read_planner(arguments, options);
    return status == CLI_OK ? read_rules(arguments, options) : status;
}
