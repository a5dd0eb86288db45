#include "cli/table.h"

#include "cli/steering.h"

#include <math.h>

enum { LEAST_NAME_WIDTH = 10, MOST_NAME_WIDTH = 32, MOST_STARTS_SHOWN = 5 };

void cli_table_begin(cli_table *table, FILE *stream, const bevel_problem *problem) {
    *table = (cli_table){.stream = stream,
                         .name_width = LEAST_NAME_WIDTH,
                         .expects_forecasts = cli_is_uncertain(problem)};
    for (size_t i = 0; i < bevel_problem_query_count(problem); i++) {
        const int width = cli_text_width(bevel_problem_query_name(problem, i));
        if (width > table->name_width && width <= MOST_NAME_WIDTH) {
            table->name_width = width;
        }
    }
    fprintf(stream, "%-*s %-10s %9s %9s %6s %7s %4s %7s %s\n", table->name_width, "query", "status",
            "cost", "bound", "gap", "length", "arcs", "seconds", "stopped");
}

static void print_cell(FILE *stream, int width, bool is_known, const char *text) {
    fprintf(stream, " %*s", width, is_known ? text : "-");
}

static void print_figures(const cli_table *table, const char *name, const bevel_result *result) {
    FILE *stream = table->stream;
    const bool is_solved = result->status == BEVEL_STATUS_SOLVED;
    const double gap =
        result->cost > result->lower_bound ? 100 * (result->cost / result->lower_bound - 1) : 0;
    char text[32];
    cli_print_text(stream, name, table->name_width);
    fprintf(stream, " %-10s", bevel_status_name(result->status));
    snprintf(text, sizeof text, "%#.5g", result->cost);
    print_cell(stream, 9, is_solved, text);
    snprintf(text, sizeof text, "%#.5g", result->lower_bound);
    print_cell(stream, 9, isfinite(result->lower_bound), text);
    snprintf(text, sizeof text, "%.1f%%", gap);
    print_cell(stream, 6, is_solved, gap < 999 ? text : ">999%");
    snprintf(text, sizeof text, "%.2f", result->length);
    print_cell(stream, 7, is_solved, text);
    snprintf(text, sizeof text, "%zu", result->arc_count);
    print_cell(stream, 4, is_solved, text);
}

static void end_row(const cli_table *table, const bevel_result *result) {
    const bevel_forecast *forecast = &result->forecast;
    fputc('\n', table->stream);
    if (forecast->trials == 0) {
        if (table->expects_forecasts && result->status == BEVEL_STATUS_SOLVED) {
            fputs("    no forecast: it was not simulated, and may have no room for error\n",
                  table->stream);
        }
        return;
    }
    fprintf(
        table->stream,
        "    forecast: hit %.1f%% (%.1f to %.1f), harm %.2f%% (%.2f to %.2f), from %llu trials\n",
        100 * forecast->hit.value, 100 * forecast->hit.low, 100 * forecast->hit.high,
        100 * forecast->harm.value, 100 * forecast->harm.low, 100 * forecast->harm.high,
        (unsigned long long)forecast->trials);
    if (!forecast->acceptable) {
        fprintf(table->stream,
                "    not acceptable: it is not expected to hit with a harm of %g%% or less\n",
                100 * forecast->max_harm);
    }
}

static void print_details(const cli_table *table, const bevel_results *results, size_t index) {
    bevel_result result = {.size = sizeof result};
    char name[48];
    for (size_t rank = 1;
         bevel_results_alternative(results, index, rank, &result, NULL) == BEVEL_OK; rank++) {
        snprintf(name, sizeof name, "  alt. %zu", rank);
        print_figures(table, name, &result);
        end_row(table, &result);
    }
    for (size_t rank = 0;
         rank < MOST_STARTS_SHOWN &&
         bevel_results_ranked_start(results, index, rank, &result, NULL) == BEVEL_OK;
         rank++) {
        snprintf(name, sizeof name, "  start %zu", result.start_index);
        print_figures(table, name, &result);
        end_row(table, &result);
    }
    const size_t starts = bevel_results_ranked_start_count(results, index);
    if (starts > MOST_STARTS_SHOWN) {
        fprintf(table->stream, "  and %zu more starts\n", starts - MOST_STARTS_SHOWN);
    }
}

void cli_table_add(cli_table *table, const bevel_results *results) {
    const size_t index = bevel_results_count(results) - 1;
    bevel_result result = {.size = sizeof result};
    if (bevel_results_get(results, index, &result, NULL) != BEVEL_OK) {
        return;
    }
    table->counts[result.status]++;
    print_figures(table, bevel_results_name(results, index), &result);
    fprintf(table->stream, " %7.3f %s", result.seconds, bevel_stop_name(result.stopped));
    end_row(table, &result);
    if (result.reason[0]) {
        fputs("  ", table->stream);
        cli_print_text(table->stream, result.reason, 0);
        fputc('\n', table->stream);
    }
    print_details(table, results, index);
    fflush(table->stream);
}

void cli_table_add_start(const cli_table *table, const bevel_results *results) {
    bevel_result result = {.size = sizeof result};
    double heading[3];
    if (bevel_results_get(results, bevel_results_count(results) - 1, &result, NULL) == BEVEL_OK &&
        result.status == BEVEL_STATUS_SOLVED &&
        bevel_pose_direction(&result.start, heading, NULL) == BEVEL_OK) {
        const double *at = result.start.position;
        fprintf(table->stream, "  enters at (%.2f, %.2f, %.2f), heading (%.3f, %.3f, %.3f)\n",
                at[0], at[1], at[2], heading[0], heading[1], heading[2]);
    }
}

void cli_table_end(const cli_table *table, double load_seconds) {
    fprintf(table->stream, "%zu solved, %zu infeasible, %zu not found. Loading took %.2f s.\n",
            table->counts[BEVEL_STATUS_SOLVED], table->counts[BEVEL_STATUS_INFEASIBLE],
            table->counts[BEVEL_STATUS_NOT_FOUND], load_seconds);
    fflush(table->stream);
}
