/* What `plan` and `info` do for start surfaces and goal masks. */
#ifndef BEVEL_CLI_REGIONS_H
#define BEVEL_CLI_REGIONS_H

#include "cli/cli.h"

/* The mask of the query's first start surface, or NULL if it has none. */
const bevel_mask *cli_first_surface(const bevel_query *query);

/* Refuses a volume's path that does not end in .nii or .nii.gz, or that cli_check_output does. */
int cli_check_volume_output(const cli_arguments *arguments, const bevel_problem *problem,
                            const char *path);

/* Refuses "--entry-map" unless it can be written, for just one query, which starts on a surface.
 * `problem` is loaded. */
int cli_check_entry_map(const cli_arguments *arguments, const bevel_problem *problem);

/* Writes a search's entry map, and says on `stream` what it holds. */
int cli_write_entry_map(const bevel_query *query, const bevel_search *search, const char *path,
                        FILE *stream);

/* The lines of `bevel info`. `end` is such as "start 2". */
int cli_show_surface(const char *end, const bevel_start_def *start);
void cli_show_goal_mask(const char *end, const bevel_goal_def *goal);

#endif
