#include "cli/answers.h"

#include <math.h>

/* Room for a start that was printed with six decimals, in millimetres and in a quaternion. */
static const double SAME_START = 1e-5;

static int check_names(const cli_arguments *arguments, const cli_answers *answers) {
    for (size_t i = 0; i < bevel_results_count(answers->results); i++) {
        const char *name = bevel_results_name(answers->results, i);
        if (bevel_problem_find_query(answers->problem, name) == BEVEL_NO_INDEX)
            return cli_fail(CLI_BAD_INPUT, "%s: results[%zu].name: %s has no query \"%s\"",
                            answers->results_path, i, cli_operand(arguments, 0), name);
    }
    for (size_t i = 0; i < cli_count(arguments, "--query"); i++) {
        const char *name = cli_text_at(arguments, "--query", i);
        if (bevel_results_find(answers->results, name) == BEVEL_NO_INDEX)
            return cli_fail(CLI_BAD_INPUT, "--query: %s has no result named \"%s\"",
                            answers->results_path, name);
    }
    return CLI_OK;
}

int cli_answers_open(const cli_arguments *arguments, const char *output, cli_answers *answers) {
    bevel_message why;
    *answers = (cli_answers){.results_path = cli_operand(arguments, 1)};
    int status = cli_read_problem(cli_operand(arguments, 0), &answers->problem);
    if (status == CLI_OK)
        status = cli_call(bevel_results_read(answers->results_path, &answers->results, &why), &why);
    if (status == CLI_OK)
        status = check_names(arguments, answers);
    if (status == CLI_OK && output)
        status = cli_check_output(arguments, answers->problem, output);
    return status == CLI_OK ? cli_finish_loading(arguments, answers->problem, 0) : status;
}

void cli_answers_close(cli_answers *answers) {
    bevel_results_destroy(answers->results);
    bevel_problem_destroy(answers->problem);
}

static double quaternion_norm(const double q[4]) {
    return hypot(hypot(q[0], q[1]), hypot(q[2], q[3]));
}

static bool same_pose(const bevel_pose *a, const bevel_pose *b) {
    double sum[4], difference[4];
    for (int i = 0; i < 4; i++) {
        const double p = a->quaternion_wxyz[i] / quaternion_norm(a->quaternion_wxyz);
        const double q = b->quaternion_wxyz[i] / quaternion_norm(b->quaternion_wxyz);
        sum[i] = p + q;
        difference[i] = p - q;
    }
    for (int i = 0; i < 3; i++)
        if (fabs(a->position[i] - b->position[i]) > SAME_START)
            return false;
    return fmin(quaternion_norm(sum), quaternion_norm(difference)) <= SAME_START;
}

/* Whether the surface offers it is for bevel_check to say. */
static int take_chosen_start(const cli_answers *answers, size_t index, const bevel_result *plan,
                             bevel_query *query) {
    query->start = plan->start;
    query->start_defs += plan->start_index;
    query->start_def_count = 1;
    if (quaternion_norm(plan->start.quaternion_wxyz) > 0)
        return CLI_OK;
    return cli_fail(CLI_BAD_INPUT,
                    "%s: results[%zu]: \"%s\" starts on a surface, so its plan needs a \"start\"",
                    answers->results_path, index, bevel_results_name(answers->results, index));
}

int cli_answers_query(const cli_answers *answers, size_t index, const bevel_result *plan,
                      bevel_query *query) {
    bevel_message why;
    const char *name = bevel_results_name(answers->results, index);
    const size_t place = bevel_problem_find_query(answers->problem, name);
    query->size = sizeof *query;
    const int status = cli_call(bevel_problem_query(answers->problem, place, query, &why), &why);
    if (status != CLI_OK)
        return status;
    if (plan->start_index > query->more_start_count)
        return cli_fail(CLI_BAD_INPUT,
                        "%s: results[%zu]: start_index is %zu, but \"%s\" has only %zu "
                        "to start from",
                        answers->results_path, index, plan->start_index, name,
                        query->more_start_count + 1);
    if (plan->goal_index > query->more_goal_count)
        return cli_fail(
            CLI_BAD_INPUT, "%s: results[%zu]: goal_index is %zu, but \"%s\" has only %zu to end at",
            answers->results_path, index, plan->goal_index, name, query->more_goal_count + 1);
    if (plan->start_index > 0)
        query->start = query->more_starts[plan->start_index - 1];
    query->more_start_count = 0;
    if (query->start_def_count > 0 && query->start_defs[plan->start_index].surface)
        return take_chosen_start(answers, index, plan, query);
    if (quaternion_norm(plan->start.quaternion_wxyz) > 0 && !same_pose(&plan->start, &query->start))
        return cli_fail(CLI_BAD_INPUT,
                        "%s: results[%zu]: its start is not start %zu of \"%s\": was "
                        "it planned for another problem?",
                        answers->results_path, index, plan->start_index, name);
    return CLI_OK;
}
