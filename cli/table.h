/* The summary table of `bevel plan`, printed a row at a time. */
#ifndef BEVEL_CLI_TABLE_H
#define BEVEL_CLI_TABLE_H

#include "cli/cli.h"

typedef struct cli_table {
    FILE *stream;
    int name_width;
    bool expects_forecasts;
    size_t counts[3]; /* by bevel_status */
} cli_table;

void cli_table_begin(cli_table *table, FILE *stream, const bevel_problem *problem);

/* Prints the last entry of `results`. */
void cli_table_add(cli_table *table, const bevel_results *results);
/* Where the last entry's plan enters, for a query that chose it. */
void cli_table_add_start(const cli_table *table, const bevel_results *results);
void cli_table_end(const cli_table *table, double load_seconds);

#endif
