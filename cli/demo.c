#include "cli/frame.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

extern const cli_command cli_plan_command;

static bool is_demo_folder(const char *folder) {
    char path[PATH_MAX], line[128] = "";
    snprintf(path, sizeof path, "%s/ABOUT.txt", folder);
    FILE *about = fopen(path, "r");
    const bool is_demo = about && fgets(line, sizeof line, about) && strstr(line, "`bevel demo`");
    if (about) {
        fclose(about);
    }
    return is_demo;
}

static void say(const char *before, const char *path, const char *after) {
    fputs(before, stdout);
    cli_print_text(stdout, path, 0);
    fputs(after, stdout);
    fflush(stdout);
}

static int plan_file(const cli_arguments *arguments, const char *folder, const char *name,
                     const char *results_name) {
    char problem[PATH_MAX], results[PATH_MAX];
    snprintf(problem, sizeof problem, "%s/%s", folder, name);
    snprintf(results, sizeof results, "%s/%s", folder, results_name);
    const bool saves = cli_has(arguments, "--force") || access(results, F_OK) != 0;
    const char *seconds = cli_text(arguments, "--time", "0.3");
    const char *words[] = {"--out", results, "--time", seconds, "--", problem};
    const int skipped = saves ? 0 : 2;
    say("$ bevel plan ", problem, " --time ");
    say(seconds, saves ? " --out " : "", "");
    say("", saves ? results : "", "\n");
    const int status = cli_run(&cli_plan_command, 6 - skipped, words + skipped);
    if (!saves) {
        say("Kept the earlier ", results, ".\n");
    }
    return status;
}

static int demo(const cli_arguments *arguments) {
    const char *folder = cli_text(arguments, "--out", "bevel-demo");
    const bool force = cli_has(arguments, "--force");
    int status = CLI_OK;
    if (!force && is_demo_folder(folder)) {
        say("Using the phantom that is already in ", folder, "; --force makes it anew.\n");
    } else {
        bevel_message why;
        status = cli_call(bevel_demo_write(folder, force, &why), &why);
        if (status != CLI_OK) {
            return status;
        }
        say("Saved a synthetic lung in ", folder, "; ABOUT.txt there lists the files.\n");
    }
    /* A folder that an earlier release made has no such file. */
    char masks[PATH_MAX];
    snprintf(masks, sizeof masks, "%s/masks.json", folder);
    if (access(masks, F_OK) == 0) {
        puts("\nFrom masks alone, choosing where to enter, which way to point and where to end:");
        status = plan_file(arguments, folder, "masks.json", "masks-results.json");
    }
    if (status > CLI_NEGATIVE) {
        return status;
    }
    puts("\nFrom given poses to given points:");
    const int second = plan_file(arguments, folder, "problem.json", "results.json");
    return second > status ? second : status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "FOLDER", "Save the files here. Default bevel-demo.", 0, 0},
    {"--time", CLI_POSITIVE, "SECONDS", "Time for each query. Default 0.3.", 0, 0},
    {"--force", CLI_SWITCH, NULL, "Replace files that are already there.", 0, 0},
    {0}};

const cli_command cli_demo_command = {
    .name = "demo",
    .summary = "make a synthetic lung and plan on it",
    .description =
        "Makes a lung-like phantom with airways, branching vessels, nodules and a risk map, saves "
        "it as ordinary files, and plans on it: first masks.json, from masks alone, and then "
        "problem.json, from given poses. The folder also gets the scene as 3D Slicer would export "
        "it: a CT-like image, a segmentation and markups.\n"
        "No file is replaced without --force. Run again, it plans on the phantom that is there.",
    .flags = flags,
    .statuses = "0: every query is solved. 1: some are not.",
    .run = demo};
