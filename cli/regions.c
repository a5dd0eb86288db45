#include "cli/regions.h"

#include <bevel/export.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

const bevel_mask *cli_first_surface(const bevel_query *query) {
    for (size_t i = 0; i < query->start_def_count; i++) {
        if (query->start_defs[i].surface) {
            return query->start_defs[i].surface;
        }
    }
    return NULL;
}

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), size = strlen(ending);
    return length >= size && strcmp(text + length - size, ending) == 0;
}

int cli_check_volume_output(const cli_arguments *arguments, const bevel_problem *problem,
                            const char *path) {
    return ends_with(path, ".nii") || ends_with(path, ".nii.gz")
               ? cli_check_output(arguments, problem, path)
               : cli_fail(CLI_BAD_INPUT, "%s: a volume's name ends in .nii or .nii.gz", path);
}

int cli_check_entry_map(const cli_arguments *arguments, const bevel_problem *problem) {
    const char *path = cli_text(arguments, "--entry-map", NULL);
    bevel_query query = {.size = sizeof query};
    size_t wanted = 0;
    for (size_t i = 0; path && bevel_problem_query(problem, i, &query, NULL) == BEVEL_OK; i++) {
        const char *name = bevel_problem_query_name(problem, i);
        if (!cli_wants_query(arguments, name)) {
            continue;
        }
        if (++wanted > 1) {
            return cli_fail(CLI_BAD_INPUT, "--entry-map is for one query: name it with --query");
        }
        if (!cli_first_surface(&query)) {
            return cli_fail(CLI_BAD_INPUT, "--entry-map: \"%s\" does not start on a surface", name);
        }
    }
    if (path && strcmp(path, cli_text(arguments, "--out", "")) == 0) {
        return cli_fail(CLI_BAD_INPUT, "--entry-map and --out are both %s", path);
    }
    return path ? cli_check_volume_output(arguments, problem, path) : CLI_OK;
}

int cli_write_entry_map(const bevel_query *query, const bevel_search *search, const char *path,
                        FILE *stream) {
    bevel_message why;
    bevel_result result = {.size = sizeof result};
    bevel_search_result(search, &result, NULL);
    if (result.entry_map_count == 0) {
        cli_warn("%s is not written: the search ended before it had listed the sites", path);
        return CLI_OK;
    }
    size_t planned = 0, hopeless = 0;
    for (size_t i = 0; i < result.entry_map_count; i++) {
        planned += result.entry_map[i].cost < INFINITY;
        hopeless += result.entry_map[i].lower_bound == INFINITY;
    }
    fprintf(stream, "  of %zu sites, %zu have a plan, %zu are hopeless and %zu are undecided\n",
            result.entry_map_count, planned, hopeless, result.entry_map_count - planned - hopeless);
    return cli_call(bevel_entry_map_write(cli_first_surface(query), result.entry_map,
                                          result.entry_map_count, path, &why),
                    &why);
}

static bevel_mask_summary print_mask_name(const bevel_mask *mask) {
    bevel_mask_summary summary = {.size = sizeof summary};
    bevel_mask_summarise(mask, &summary, NULL);
    cli_print_text(stdout, summary.name, 0);
    return summary;
}

int cli_show_surface(const char *end, const bevel_start_def *start) {
    bevel_message why;
    size_t count = 0, total = 0;
    const int status = cli_call(bevel_start_sites(start, NULL, 0, &count, &total, &why), &why);
    if (status != CLI_OK) {
        return status;
    }
    printf("  %-8s any of %zu sites on the surface of ", end, total);
    print_mask_name(start->surface);
    printf("\n%11sheading within %g degrees of ", "", start->max_angle * 180 / M_PI);
    if (start->heading == BEVEL_HEADING_AIRWAY) {
        printf("the airway's axis, where a scope of %g mm fits\n", start->scope_diameter);
    } else {
        printf("the %s normal, smoothed over %g mm\n",
               start->heading == BEVEL_HEADING_IN ? "inward" : "outward", start->smoothing);
    }
    if (start->within_radius < INFINITY) {
        printf("%11swithin %g mm of (%.6g, %.6g, %.6g)\n", "", start->within_radius,
               start->within_centre[0], start->within_centre[1], start->within_centre[2]);
    }
    if (start->within_mask) {
        printf("%11swithin ", "");
        print_mask_name(start->within_mask);
        putchar('\n');
    }
    return CLI_OK;
}

void cli_show_goal_mask(const char *end, const bevel_goal_def *goal) {
    printf("  %-8s at least %g mm deep in ", end, goal->depth);
    const bevel_mask_summary mask = print_mask_name(goal->mask);
    printf("\n%11s%" PRIu64 " voxels, from (%.6g, %.6g, %.6g) to (%.6g, %.6g, %.6g)\n", "",
           mask.voxels, mask.low[0], mask.low[1], mask.low[2], mask.high[0], mask.high[1],
           mask.high[2]);
}
