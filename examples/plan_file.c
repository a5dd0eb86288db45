/* Usage: plan_file PROBLEM.json RESULTS.json
 * Plans every query of a problem file, as `bevel plan` does. */
#include <bevel/scene.h>
#include <stdio.h>

static bevel_error plan(const bevel_problem *problem, size_t index, bevel_results *results,
                        bevel_message *why) {
    const char *name = bevel_problem_query_name(problem, index);
    bevel_query query = {.size = sizeof query};
    bevel_result result = {.size = sizeof result};
    bevel_search *search = NULL;
    bevel_error error = bevel_problem_query(problem, index, &query, why);
    if (!error)
        error = bevel_search_create(bevel_problem_world(problem), &query, NULL, &search, why);
    if (!error)
        error = bevel_search_run(search, 10 /* seconds */, 50000 /* nodes */, why);
    if (!error)
        error = bevel_search_result(search, &result, why);
    if (!error) {
        printf("%s: %s\n", name, bevel_status_name(result.status));
        error = bevel_results_add_search(results, name, search, why);
    }
    bevel_search_destroy(search);
    return error;
}

int main(int count, char **words) {
    if (count != 3) {
        fputs("Usage: plan_file PROBLEM.json RESULTS.json\n", stderr);
        return 2;
    }
    bevel_problem *problem = NULL;
    bevel_results *results = NULL;
    bevel_message why;
    int failed = bevel_problem_read(words[1], &problem, &why) ||
                 bevel_problem_check_output(problem, words[2], &why) ||
                 bevel_problem_load(problem, 0, &why) || bevel_results_create(NULL, &results, &why);
    for (size_t i = 0; !failed && i < bevel_problem_warning_count(problem); i++) {
        fprintf(stderr, "warning: %s\n", bevel_problem_warning(problem, i));
        failed =
            bevel_results_add_warning(results, bevel_problem_warning(problem, i), &why) != BEVEL_OK;
    }
    for (size_t i = 0; !failed && i < bevel_problem_query_count(problem); i++)
        failed = plan(problem, i, results, &why) != BEVEL_OK;
    failed = failed || bevel_results_write(results, words[2], &why);
    if (failed)
        fprintf(stderr, "%s\n", why.text);
    bevel_results_destroy(results);
    bevel_problem_destroy(problem);
    return failed;
}
