#include "cli/options.h"
#include "cli/watch.h"

#include <bevel/export.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const double DEFAULT_SECONDS = 8;

typedef struct session {
    const cli_arguments *arguments;
    const char *out, *name;
    bevel_problem *problem;
    bevel_query query;
    bevel_options options;
} session;

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), size = strlen(ending);
    return length >= size && strcasecmp(text + length - size, ending) == 0;
}

static int check_output(const session *run) {
    const char *out = run->out, *results = cli_text(run->arguments, "--start-of", NULL);
    if (!ends_with(out, ".seg.nrrd") && !ends_with(out, ".nii") && !ends_with(out, ".nii.gz")) {
        return cli_fail(CLI_BAD_INPUT, "%s: the name must end in .seg.nrrd, .nii or .nii.gz", out);
    }
    const int status = results ? cli_check_distinct(out, results) : CLI_OK;
    return status == CLI_OK ? cli_check_output(run->arguments, run->problem, out) : status;
}

static int load(session *run) {
    const char *path = cli_operand(run->arguments, 0);
    int status = cli_read_problem(path, &run->problem);
    if (status == CLI_OK) {
        status = cli_check_queries(run->arguments, run->problem);
    }
    if (status == CLI_OK && !cli_has(run->arguments, "--query") &&
        bevel_problem_query_count(run->problem) > 1) {
        status = cli_fail(CLI_BAD_INPUT, "%s has %zu queries: name one with --query", path,
                          bevel_problem_query_count(run->problem));
    }
    if (status == CLI_OK && run->out) {
        status = check_output(run);
    }
    if (status == CLI_OK) {
        status = cli_finish_loading(run->arguments, run->problem, run->options.threads);
    }
    if (status != CLI_OK) {
        return status;
    }
    run->name = cli_text(run->arguments, "--query", bevel_problem_query_name(run->problem, 0));
    bevel_message why;
    return cli_call(bevel_problem_query(run->problem,
                                        bevel_problem_find_query(run->problem, run->name),
                                        &run->query, &why),
                    &why);
}

/* A results file may leave out a start that is one of the query's own poses. */
static int take_start(session *run, const bevel_results *results, const char *path) {
    bevel_result plan = {.size = sizeof plan};
    if (bevel_results_get(results, bevel_results_find(results, run->name), &plan, NULL) !=
            BEVEL_OK ||
        plan.status != BEVEL_STATUS_SOLVED) {
        return cli_fail(CLI_BAD_INPUT, "--start-of: %s has no plan for \"%s\"", path, run->name);
    }
    double direction[3];
    bevel_start_def start = {.size = sizeof start, .pose = plan.start};
    if (bevel_pose_direction(&plan.start, direction, NULL) != BEVEL_OK &&
        (bevel_query_start(&run->query, plan.start_index, &start, NULL) != BEVEL_OK ||
         start.surface)) {
        return cli_fail(CLI_BAD_INPUT, "--start-of: %s does not say where \"%s\" starts", path,
                        run->name);
    }
    run->query.start = start.pose;
    run->query.start_def_count = run->query.more_start_count = 0;
    return CLI_OK;
}

static int choose_start(session *run) {
    const char *path = cli_text(run->arguments, "--start-of", NULL);
    if (!path) {
        bevel_start_def start = {.size = sizeof start};
        bevel_query_start(&run->query, 0, &start, NULL);
        return !start.surface && bevel_query_start_count(&run->query) == 1
                   ? CLI_OK
                   : cli_fail(CLI_BAD_INPUT,
                              "reach is from one pose, and \"%s\" %s: plan it, and give the "
                              "results to --start-of",
                              run->name,
                              start.surface ? "starts on a surface" : "has several starts");
    }
    bevel_message why;
    bevel_results *results = NULL;
    int status = cli_call(bevel_results_read(path, &results, &why), &why);
    if (status == CLI_OK) {
        status = take_start(run, results, path);
    }
    bevel_results_destroy(results);
    return status;
}

static void show(const session *run, const bevel_reach_map *map) {
    const uint64_t counts[] = {map->reachable, map->unreachable, map->undecided};
    const double total = (double)(counts[0] + counts[1] + counts[2]), spacing = map->affine[0][0];
    FILE *stream = cli_is_standard_output(run->out) ? stderr : stdout;
    cli_print_text(stream, run->name, 0);
    fprintf(stream, ": voxels of %g mm, each a goal with a tolerance of %g mm\n", spacing,
            map->tolerance);
    for (int i = 0; i < 3; i++) {
        fprintf(stream, "  %-12s %10" PRIu64 "  %6.2f%%  %9.1f ml\n",
                bevel_reach_label_name((bevel_reach_label)(BEVEL_REACH_REACHABLE + i)), counts[i],
                100 * (double)counts[i] / total, (double)counts[i] * pow(spacing, 3) / 1000);
    }
    if (*map->reason) {
        fputs("  ", stream);
        cli_print_text(stream, map->reason, 0);
        fputc('\n', stream);
    }
    fprintf(stream, "%.2f s and %" PRIu64 " nodes, after %.2f s of loading; stopped: %s\n",
            map->seconds, map->nodes, bevel_problem_load_seconds(run->problem),
            map->undecided ? bevel_stop_name(map->stopped) : "all decided");
}

static int map_reach(session *run) {
    bevel_reach_options grid;
    bevel_reach_options_init(&grid, sizeof grid);
    grid.spacing = cli_number(run->arguments, "--spacing", grid.spacing);
    grid.tolerance = cli_number(run->arguments, "--tolerance", grid.tolerance);
    if (cli_has(run->arguments, "--in-goal")) {
        bevel_goal_def goal = {.size = sizeof goal};
        bevel_query_goal(&run->query, 0, &goal, NULL);
        if (!goal.mask || bevel_query_goal_count(&run->query) > 1) {
            return cli_fail(CLI_BAD_INPUT, "--in-goal: the goal of \"%s\" is not one mask",
                            run->name);
        }
        grid.within = goal.mask;
    }
    const uint64_t nodes = (uint64_t)cli_number(run->arguments, "--nodes", 0);
    const double seconds = cli_number(run->arguments, "--time", nodes ? INFINITY : DEFAULT_SECONDS);
    cli_watch watch;
    cli_watch_install(&watch, 1, &run->options);
    bevel_message why;
    bevel_reach *reach = NULL;
    bevel_reach_map map = {.size = sizeof map};
    bevel_error error = bevel_reach_create(bevel_problem_world(run->problem), &run->query, &grid,
                                           &run->options, &reach, &why);
    if (error == BEVEL_OK) {
        bevel_reach_get(reach, &map, NULL);
        error = bevel_reach_run(reach, fmax(seconds - map.seconds, 0), nodes, &why);
    }
    if (error == BEVEL_OK) {
        bevel_reach_get(reach, &map, NULL);
        show(run, &map);
        error = run->out ? bevel_reach_write(reach, run->out, &why) : BEVEL_OK;
    }
    bevel_reach_destroy(reach);
    const int status = cli_call(error, &why);
    return status == CLI_OK && map.reachable == 0 ? CLI_NEGATIVE : status;
}

static int reach(const cli_arguments *arguments) {
    session run = {.arguments = arguments,
                   .out = cli_text(arguments, "--out", NULL),
                   .query.size = sizeof run.query};
    int status = cli_read_options(arguments, &run.options);
    if (status == CLI_OK) {
        status = load(&run);
    }
    if (status == CLI_OK) {
        status = choose_start(&run);
    }
    if (status == CLI_OK) {
        status = map_reach(&run);
    }
    bevel_problem_destroy(run.problem);
    return status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "FILE",
     "Write the labels here: a Slicer segmentation (.seg.nrrd) or a NIfTI label map (.nii.gz or "
     ".nii). Without it only the counts are printed.",
     0, 0},
    {"--query", CLI_TEXT, "NAME", "The query whose start and needle to take, if there are several.",
     0, 0},
    {"--start-of", CLI_TEXT, "RESULTS.json",
     "Start where the query's plan in this file does. A query with a start surface, or with "
     "several starts, needs it.",
     0, 0},
    {"--spacing", CLI_NUMBER, "MM", "The voxels' edge. Default 2.", 1e-3, 1e3},
    {"--tolerance", CLI_NUMBER, "MM",
     "How near to a voxel's centre a plan must end. Default: the goal's tolerance, or 1 if the "
     "goal "
     "is a mask.",
     1e-6, 1e4},
    {"--in-goal", CLI_SWITCH, NULL, "Label only the voxels in the query's goal mask.", 0, 0},
    {"--time", CLI_POSITIVE, "SECONDS", "Time after loading. Default 8, or no limit with --nodes.",
     0, 0},
    {"--nodes", CLI_INTEGER, "N",
     "Work to do. Without --time, the labels are the same on every run and for every number of "
     "threads.",
     1, 0},
    {"--memory", CLI_NUMBER, "MB", "Memory beyond the scene, in millions of bytes. Default 2147.",
     1, 1e9},
    {"--threads", CLI_INTEGER, "N", "Default 0: every core.", 0, 256},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_reach_command = {
    .name = "reach",
    .summary = "map where the needle can get to from one start",
    .operands = "PROBLEM.json",
    .description =
        "Takes the centre of each voxel of a grid as the query's goal. The voxel is reachable (1) "
        "if the certifier has passed a plan to it, unreachable (2) if it is proved to have none, "
        "and otherwise undecided (3). Voxels outside the scene's \"inside\" masks are 0. More time "
        "decides more, and Ctrl-C still writes what is known.\n"
        " bevel reach problem.json --out reach.seg.nrrd\n"
        "To see how much of a target a chosen entry covers:\n"
        " bevel reach problem.json --start-of results.json --in-goal --spacing 1",
    .flags = flags,
    .statuses = "0: some voxel is reachable. 1: none is known to be; the file is still written.",
    .run = reach};
