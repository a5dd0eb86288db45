/* bevel check: certifies every plan of a results file, and what the file says of it. */
#include "cli/answers.h"

#include <bevel/check.h>
#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

/* What docs/formats.md allows a reported figure. */
static const double COST_SHARE = 2e-3, BOUND_SHARE = 2e-4, LENGTH_SLACK = 1e-3, COST_SLACK = 1e-6;

enum { MOST_FAULTS = 4, MOST_OBSTACLES_SHOWN = 12, NAME_WIDTH = 16 };

typedef struct finding {
    const char *name;
    const char *list; /* "alternative" or "ranked_start"; NULL for an entry's own plan */
    size_t rank;
    bevel_result plan;
    bevel_verdict verdict;
    char faults[MOST_FAULTS][sizeof((bevel_verdict){0}).reason];
    size_t fault_count;
    bevel_clearance *clearances; /* from each obstacle within 256 mm, least first */
    size_t clearance_count;
} finding;

typedef struct checker {
    cli_answers answers;
    FILE *stream;
    bool json;
    size_t printed, plans, faulty;
} checker;

__attribute__((format(printf, 2, 3))) static void add_fault(finding *f, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(f->faults[f->fault_count++], sizeof f->faults[0], format, values);
    va_end(values);
}

/* A figure that the file leaves out is NaN, and so is never wrong. */
static void find_faults(finding *f, double lower_bound) {
    const bevel_verdict *verdict = &f->verdict;
    if (!verdict->valid)
        add_fault(f, "%s", verdict->reason);
    if (fabs(f->plan.cost - verdict->cost) > COST_SHARE * verdict->cost + COST_SLACK)
        add_fault(f, "it reports a cost of %.6g, but costs %.6g", f->plan.cost, verdict->cost);
    if (fabs(f->plan.length - verdict->length) > LENGTH_SLACK)
        add_fault(f, "it reports a length of %.8g mm, but is %.8g mm long", f->plan.length,
                  verdict->length);
    if (verdict->valid && lower_bound > verdict->cost * (1 + BOUND_SHARE) + COST_SLACK)
        add_fault(f, "the lower bound of %.6g is above its cost of %.6g", lower_bound,
                  verdict->cost);
}

static json_t *number_or_null(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

/* Takes over `more`. After any failure *object is NULL. */
static void add_members(json_t **object, json_t *more) {
    if (json_object_update_new(*object, more) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

static void add_verdict(json_t **object, const finding *f) {
    const bevel_verdict *v = &f->verdict;
    const double *point = v->clearance_point;
    add_members(object,
                json_pack("{sbsIsIsososo}", "valid", v->valid, "start_index",
                          (json_int_t)f->plan.start_index, "goal_index", (json_int_t)v->goal_index,
                          "cost", number_or_null(v->cost), "length", number_or_null(v->length),
                          "clearance", number_or_null(v->clearance)));
    if (v->obstacle)
        add_members(object, json_pack("{sfs[fff]ss}", "clearance_depth", v->clearance_depth,
                                      "clearance_point", point[0], point[1], point[2], "obstacle",
                                      v->obstacle));
    if (!v->valid)
        add_members(object, json_pack("{sssIso}", "violation", bevel_violation_name(v->violation),
                                      "violation_arc", (json_int_t)v->violation_arc,
                                      "violation_depth", number_or_null(v->violation_depth)));
}

static void add_clearances(json_t **object, const finding *f) {
    json_t *list = json_array();
    int failed = 0;
    for (const bevel_clearance *c = f->clearances; c < f->clearances + f->clearance_count; c++)
        failed |= json_array_append_new(list, json_pack("{sssfsfsfs[fff]}", "obstacle", c->obstacle,
                                                        "margin", c->margin, "clearance",
                                                        c->clearance, "depth", c->depth, "point",
                                                        c->point[0], c->point[1], c->point[2]));
    add_members(object, failed ? NULL : json_pack("{sO}", "clearances", list));
    json_decref(list);
}

static int print_json(const checker *c, const finding *f) {
    json_t *object = json_pack("{sssss[]}", "name", f->name, "status",
                               bevel_status_name(f->plan.status), "faults");
    if (f->list)
        add_members(&object, json_pack("{sI}", f->list, (json_int_t)f->rank));
    if (f->plan.status == BEVEL_STATUS_SOLVED)
        add_verdict(&object, f);
    if (f->clearances)
        add_clearances(&object, f);
    int failed = !object;
    for (size_t i = 0; i < f->fault_count; i++)
        failed |=
            json_array_append_new(json_object_get(object, "faults"), json_string(f->faults[i]));
    fputs(c->printed ? ",\n  " : "\n  ", c->stream);
    failed |= json_dumpf(object, c->stream, 0);
    json_decref(object);
    return failed ? cli_fail_memory() : CLI_OK;
}

static void print_measures(FILE *stream, const bevel_verdict *v) {
    if (isnan(v->cost))
        return;
    fprintf(stream, "  cost %.6g, %.2f mm", v->cost, v->length);
    if (!v->obstacle)
        return;
    /* Spares a plan that is exactly on the limit a minus sign. */
    const double clearance = v->valid ? fmax(0, v->clearance) : v->clearance;
    fprintf(stream, ", clearance %.4g mm at depth %.2f (%.2f, %.2f, %.2f) from ", clearance,
            v->clearance_depth, v->clearance_point[0], v->clearance_point[1],
            v->clearance_point[2]);
    cli_print_text(stream, v->obstacle, 0);
}

static void print_clearances(FILE *stream, const finding *f) {
    for (size_t i = 0; f->clearance_count > 1 && i < f->clearance_count; i++) {
        const bevel_clearance *c = &f->clearances[i];
        if (i == MOST_OBSTACLES_SHOWN) {
            fprintf(stream, "\n    and %zu obstacles that are farther", f->clearance_count - i);
            return;
        }
        fprintf(stream, "\n    %8.3f mm at depth %6.2f from ", c->clearance, c->depth);
        cli_print_text(stream, c->obstacle, 0);
        if (c->margin > 0)
            fprintf(stream, ", beyond its margin of %g mm", c->margin);
    }
}

static void print_text(const checker *c, const finding *f) {
    cli_print_text(c->stream, f->name, NAME_WIDTH);
    if (f->list)
        fprintf(c->stream, " %s %zu:", f->list, f->rank);
    if (f->plan.status == BEVEL_STATUS_SOLVED) {
        fputs(!f->verdict.valid ? " INVALID"
              : f->fault_count  ? " MISREPORTED"
                                : " valid",
              c->stream);
        print_measures(c->stream, &f->verdict);
    } else {
        fprintf(c->stream, " no plan (%s)", bevel_status_name(f->plan.status));
    }
    for (size_t i = 0; i < f->fault_count; i++) {
        fputs("\n    ", c->stream);
        cli_print_text(c->stream, f->faults[i], 0);
    }
    print_clearances(c->stream, f);
    fputc('\n', c->stream);
}

static int nearer_first(const void *first, const void *second) {
    const bevel_clearance *a = first, *b = second;
    return (a->clearance > b->clearance) - (a->clearance < b->clearance);
}

static int measure_obstacles(const bevel_world *world, const bevel_query *query, finding *f) {
    const size_t count = bevel_world_obstacle_count(world);
    f->clearances = calloc(count + 1, sizeof *f->clearances);
    if (!f->clearances)
        return cli_fail_memory();
    for (size_t i = 0; i < count; i++) {
        bevel_message why;
        bevel_clearance *next = &f->clearances[f->clearance_count];
        next->size = sizeof *next;
        const bevel_error error =
            bevel_check_obstacle(world, query, f->plan.arcs, f->plan.arc_count, i, next, &why);
        if (error != BEVEL_OK)
            return cli_call(error, &why);
        f->clearance_count += isfinite(next->clearance);
        next->clearance = f->verdict.valid ? fmax(0, next->clearance) : next->clearance;
    }
    qsort(f->clearances, f->clearance_count, sizeof *f->clearances, nearer_first);
    return CLI_OK;
}

static int check_plan(checker *c, size_t index, finding *f, double lower_bound) {
    if (f->plan.status == BEVEL_STATUS_SOLVED) {
        bevel_query query;
        bevel_message why;
        f->verdict.size = sizeof f->verdict;
        int status = cli_answers_query(&c->answers, index, &f->plan, &query);
        if (status == CLI_OK)
            status = cli_call(bevel_check(bevel_problem_world(c->answers.problem), &query,
                                          f->plan.arcs, f->plan.arc_count, &f->verdict, &why),
                              &why);
        if (status == CLI_OK && !f->list)
            status = measure_obstacles(bevel_problem_world(c->answers.problem), &query, f);
        if (status != CLI_OK)
            return status;
        find_faults(f, fmax(lower_bound, f->plan.lower_bound));
        c->plans++;
        c->faulty += f->fault_count > 0;
    } else if (f->list) {
        return CLI_OK;
    }
    const int status = c->json ? print_json(c, f) : CLI_OK;
    if (!c->json)
        print_text(c, f);
    c->printed++;
    return status;
}

typedef bevel_error (*list_reader)(const bevel_results *results, size_t index, size_t rank,
                                   bevel_result *result, bevel_message *why);

static int check_list(checker *c, size_t index, const finding *own, const char *list, size_t count,
                      list_reader read) {
    int status = CLI_OK;
    for (size_t rank = 0; rank < count && status == CLI_OK; rank++) {
        bevel_message why;
        finding f = {own->name, list, rank, .plan = {.size = sizeof f.plan}};
        status = cli_call(read(c->answers.results, index, rank, &f.plan, &why), &why);
        if (status == CLI_OK)
            status = check_plan(c, index, &f, own->plan.lower_bound);
    }
    return status;
}

static int check_entry(checker *c, size_t index) {
    const bevel_results *results = c->answers.results;
    bevel_message why;
    finding own = {bevel_results_name(results, index), .plan = {.size = sizeof own.plan}};
    int status = cli_call(bevel_results_get(results, index, &own.plan, &why), &why);
    if (status == CLI_OK)
        status = check_plan(c, index, &own, 0);
    free(own.clearances);
    if (status == CLI_OK)
        status =
            check_list(c, index, &own, "alternative",
                       bevel_results_alternative_count(results, index), bevel_results_alternative);
    if (status == CLI_OK)
        status = check_list(c, index, &own, "ranked_start",
                            bevel_results_ranked_start_count(results, index),
                            bevel_results_ranked_start);
    return status;
}

static int check_entries(const cli_arguments *arguments, checker *c) {
    const bevel_results *results = c->answers.results;
    int status = CLI_OK;
    if (c->json)
        fputs("{\"format\": 1, \"verdicts\": [", c->stream);
    for (size_t i = 0; i < bevel_results_count(results) && status == CLI_OK; i++)
        if (cli_wants_query(arguments, bevel_results_name(results, i)))
            status = check_entry(c, i);
    if (c->json)
        fprintf(c->stream, "\n], \"plans\": %zu, \"faulty\": %zu}\n", c->plans, c->faulty);
    else
        fprintf(c->stream, "%zu plan%s checked, %zu with faults\n", c->plans,
                c->plans == 1 ? "" : "s", c->faulty);
    return status == CLI_OK && c->faulty ? CLI_NEGATIVE : status;
}

static int run(const cli_arguments *arguments) {
    checker c = {.json = cli_has(arguments, "--json")};
    cli_output output;
    int status = cli_answers_open(arguments, NULL, &c.answers);
    if (status == CLI_OK)
        status = cli_output_begin(&output, NULL);
    if (status == CLI_OK) {
        c.stream = output.stream;
        status = cli_output_end(&output, check_entries(arguments, &c));
    }
    cli_answers_close(&c.answers);
    return status;
}

static const cli_flag FLAGS[] = {
    {"--query", CLI_TEXTS, "NAME", "Check only this query. May be repeated.", 0, 0},
    {"--json", CLI_SWITCH, NULL, "Print the verdicts as JSON.", 0, 0},
    CLI_STRICT_FLAG,
    {0},
};

const cli_command cli_check_command = {
    .name = "check",
    .summary = "certify the plans of a results file, whoever made them",
    .operands = "PROBLEM.json RESULTS.json",
    .description =
        "Checks every point of each plan against the problem's rules, from the voxels "
        "themselves and with outward rounding, and reports its least clearance from "
        "each obstacle, and where. Alternatives and the plans of ranked starts are checked too.\n"
        "A reported cost or length that is wrong is a fault, and so is a lower bound "
        "above a valid plan's cost. A query without a plan has nothing to check.",
    .flags = FLAGS,
    .statuses = "0 if every plan is valid and rightly reported, 1 if not.",
    .run = run,
};
