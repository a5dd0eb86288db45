/* What `bevel relax` found for one query, for people and for programs. */
#ifndef BEVEL_CLI_RELAXATIONS_H
#define BEVEL_CLI_RELAXATIONS_H

#include "cli/cli.h"

#include <bevel/relax.h>
#include <jansson.h>

/* Returns whether there is a plan, as it is or relaxed. */
bool cli_print_relaxations(FILE *stream, const char *name, const bevel_relax *relax);

/* NULL if memory ran out. */
json_t *cli_relaxations_json(const char *name, const bevel_relax *relax);

#endif
