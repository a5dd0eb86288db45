/* What `steer` and `simulate` share: a controller for a query, from a results file or a search. */
#ifndef BEVEL_CLI_STEERING_H
#define BEVEL_CLI_STEERING_H

#include "cli/answers.h"

#include <bevel/steering.h>
#include <jansson.h>

#define CLI_MAX_HARM_FLAG                                                                          \
    {                                                                                              \
        "--max-harm", CLI_NUMBER, "PROBABILITY",                                                   \
            "Under an uncertainty: the probability of harm that may be expected. Default 0.01.",   \
            1e-6, 0.5                                                                              \
    }
#define CLI_STEP_FLAG                                                                              \
    {                                                                                              \
        "--step", CLI_NUMBER, "MM",                                                                \
            "Under an uncertainty: the longest arc between two readings. Default 2.", 0.1, 50      \
    }
#define CLI_PLANNING_FLAGS                                                                         \
    {"--plans", CLI_TEXT, "RESULTS.json", "Follow these plans. Default: plan each query first.",   \
     0,         0},                                                                                \
        {"--time",  CLI_POSITIVE,                                                                  \
         "SECONDS", "Time to plan each query. Default 1.5, or no limit with --nodes.",             \
         0,         0},                                                                            \
        {"--nodes", CLI_INTEGER,                                                                   \
         "N",       "Nodes to plan each query. Default 1500000, or no limit with --time.",         \
         1,         0},                                                                            \
        {"--threads", CLI_INTEGER,                                                                 \
         "N",         "Threads to load, plan and simulate on. Default 0: every core.",             \
         0,           256},                                                                        \
        CLI_MAX_HARM_FLAG, CLI_STEP_FLAG

typedef struct cli_steering {
    const cli_arguments *arguments;
    cli_answers answers; /* its results are NULL without --plans */
    bevel_options options;
} cli_steering;

/* Whether it states an "uncertainty". */
bool cli_is_uncertain(const bevel_problem *problem);

/* Loads the operand PROBLEM.json and any --plans. `output` may be NULL. Call cli_answers_close
 * whatever it returns. */
int cli_steering_open(const cli_arguments *arguments, const char *output, cli_steering *steering);

/* *controller is NULL if the query has no plan. Else *start is where its plan begins. */
int cli_steering_controller(const cli_steering *steering, size_t query,
                            bevel_controller **controller, bevel_pose *start);

/* Sets KEY and KEY_interval. False if memory is short, as it is if `object` is NULL. */
bool cli_set_share(json_t *object, const char *key, bevel_share share);

/* Sets "start", likewise. */
bool cli_set_start(json_t *object, const bevel_pose *start);

#endif
