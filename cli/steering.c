#include "cli/steering.h"

#include "cli/options.h"

#include <math.h>

/* The nodes take about 0.7 s of one core, and give the same plans everywhere. The time is for a
 * slower machine, on which an insertion should still begin within two seconds. */
static const double DEFAULT_SECONDS = 1.5, DEFAULT_NODES = 1.5e6;

bool cli_is_uncertain(const bevel_problem *problem) {
    bevel_query query = {.size = sizeof query};
    const bevel_uncertainty *u = &query.uncertainty;
    return bevel_problem_query(problem, 0, &query, NULL) == BEVEL_OK &&
           u->start_position + u->start_angle + u->curvature + u->drift + u->tracker_position +
                   u->tracker_angle >
               0;
}

int cli_steering_open(const cli_arguments *arguments, const char *output, cli_steering *steering) {
    const char *plans = cli_text(arguments, "--plans", NULL);
    *steering = (cli_steering){.arguments = arguments, .answers.results_path = plans};
    if (plans && (cli_has(arguments, "--time") || cli_has(arguments, "--nodes")))
        return cli_fail(CLI_BAD_INPUT, "--time and --nodes mean nothing with --plans");
    bevel_message why;
    int status = cli_read_options(arguments, &steering->options);
    if (status == CLI_OK && plans && output)
        status = cli_check_distinct(output, plans);
    if (status == CLI_OK && plans)
        status = cli_call(bevel_results_read(plans, &steering->answers.results, &why), &why);
    if (status == CLI_OK)
        status = cli_load_problem(arguments, cli_operand(arguments, 0), output,
                                  steering->options.threads, &steering->answers.problem);
    if (status == CLI_OK && !cli_is_uncertain(steering->answers.problem))
        cli_warn("%s states no \"uncertainty\", so the needle and the tracker are taken as perfect",
                 cli_operand(arguments, 0));
    return status;
}

static bevel_error search_for_plan(const cli_steering *steering, const bevel_query *query,
                                   bevel_search **search, bevel_result *plan, bevel_message *why) {
    const cli_arguments *arguments = steering->arguments;
    const bool is_default = !cli_has(arguments, "--time") && !cli_has(arguments, "--nodes");
    const double seconds = cli_number(arguments, "--time", is_default ? DEFAULT_SECONDS : INFINITY);
    const double nodes = cli_number(arguments, "--nodes", is_default ? DEFAULT_NODES : 0);
    bevel_error error = bevel_search_create(bevel_problem_world(steering->answers.problem), query,
                                            &steering->options, search, why);
    if (error == BEVEL_OK)
        error = bevel_search_run(*search, seconds, (uint64_t)nodes, why);
    return error == BEVEL_OK ? bevel_search_result(*search, plan, why) : error;
}

/* The file may have been planned under another uncertainty, so its forecast is not taken. */
static int read_plan(const cli_steering *steering, const char *name, bevel_result *plan) {
    const size_t entry = bevel_results_find(steering->answers.results, name);
    if (entry == BEVEL_NO_INDEX)
        return CLI_OK;
    bevel_message why;
    bevel_query query = {0};
    int status = cli_call(bevel_results_get(steering->answers.results, entry, plan, &why), &why);
    plan->forecast.trials = 0;
    if (status != CLI_OK || plan->status != BEVEL_STATUS_SOLVED)
        return status;
    status = cli_answers_query(&steering->answers, entry, plan, &query);
    plan->start = query.start;
    return status;
}

int cli_steering_controller(const cli_steering *steering, size_t query,
                            bevel_controller **controller, bevel_pose *start) {
    const bevel_problem *problem = steering->answers.problem;
    const char *name = bevel_problem_query_name(problem, query);
    bevel_query whole = {.size = sizeof whole};
    bevel_result plan = {.size = sizeof plan};
    bevel_search *search = NULL;
    bevel_message why;
    *controller = NULL;
    const int status = steering->answers.results ? read_plan(steering, name, &plan) : CLI_OK;
    if (status != CLI_OK)
        return status;
    bevel_error error = bevel_problem_query(problem, query, &whole, &why);
    if (error == BEVEL_OK && !steering->answers.results)
        error = search_for_plan(steering, &whole, &search, &plan, &why);
    if (error == BEVEL_OK && plan.status == BEVEL_STATUS_SOLVED)
        error = bevel_controller_create(bevel_problem_world(problem), &whole, &plan,
                                        &steering->options, controller, &why);
    *start = plan.start;
    bevel_search_destroy(search);
    return error == BEVEL_OK ? CLI_OK
                             : cli_fail(cli_status(error), "%s: query \"%s\": %s",
                                        cli_operand(steering->arguments, 0), name, why.text);
}

bool cli_set_share(json_t *object, const char *key, bevel_share share) {
    char interval[64];
    snprintf(interval, sizeof interval, "%s_interval", key);
    return json_object_set_new(object, key, json_real(share.value)) == 0 &&
           json_object_set_new(object, interval, json_pack("[ff]", share.low, share.high)) == 0;
}

bool cli_set_start(json_t *object, const bevel_pose *start) {
    const double *p = start->position, *q = start->quaternion_wxyz;
    return json_object_set_new(object, "start",
                               json_pack("{s[fff] s[ffff]}", "position", p[0], p[1], p[2],
                                         "quaternion_wxyz", q[0], q[1], q[2], q[3])) == 0;
}
