/* The parts of `bevel init` that draft a start surface, a goal mask, margins and entry clearings.
 */
#ifndef BEVEL_CLI_DRAFT_REGIONS_H
#define BEVEL_CLI_DRAFT_REGIONS_H

#include "cli/references.h"

/* The heading of "--enter-from": as given, or else as the other flags imply. */
const char *cli_heading(const cli_arguments *arguments);

json_t *cli_draft_surface(cli_draft *draft);
json_t *cli_draft_goal_mask(cli_draft *draft, const char *text);

/* Puts the margin that a "--margin-for" gives the obstacle named `text`, if one does. */
void cli_draft_margin(cli_draft *draft, json_t *obstacle, const char *text);

/* Refuses a "--margin-for" that is malformed or names no obstacle, and an unknown heading. */
int cli_check_region_flags(const cli_arguments *arguments);

/* Raises each pierced mask's "entry_clearing" in `root` to one that lets the needle through. `text`
 * is the problem as it stands, and `out` its path. */
void cli_choose_clearings(cli_draft *draft, json_t *root, const char *text, const char *out);

#endif
