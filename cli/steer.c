/* bevel steer: the controller, on standard input and output. */
#include "cli/steering.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A registration's rotation may be off by this much, as one printed with four decimals is. */
static const double RIGID_ENOUGH = 1e-3;

typedef struct insertion {
    bool is_planned;
    bevel_controller *controller; /* NULL without a plan */
    bevel_pose start;
} insertion;

typedef struct session {
    cli_steering steering;
    insertion *insertions;     /* one for each query */
    bevel_controller *current; /* NULL while nothing may be inserted */
    bevel_pose tracker;
    int status;
} session;

static json_t *refusal(const char *cause, const char *error) {
    /* A message may quote bytes that are not UTF-8, and then it is left out. */
    return json_pack("{ss ss so*}", "stop", "unsafe", "cause", cause, "error",
                     error ? json_string(error) : NULL);
}

static bool read_numbers(const json_t *list, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        if (!json_is_number(json_array_get(list, i)))
            return false;
        values[i] = json_number_value(json_array_get(list, i));
    }
    return json_array_size(list) == count;
}

static bool is_rigid(double m[4][4]) {
    double error = fabs(m[3][0]) + fabs(m[3][1]) + fabs(m[3][2]) + fabs(m[3][3] - 1), volume = 0;
    for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++)
            error = fmax(
                error, fabs(m[0][a] * m[0][b] + m[1][a] * m[1][b] + m[2][a] * m[2][b] - (a == b)));
        volume += m[0][a] *
                  (m[1][(a + 1) % 3] * m[2][(a + 2) % 3] - m[1][(a + 2) % 3] * m[2][(a + 1) % 3]);
    }
    return error <= RIGID_ENOUGH && volume > 0;
}

/* Each row is the quaternion times four times one of its parts, and the largest is the surest. */
static bevel_pose pose_of_matrix(double m[4][4]) {
    const double xx = m[0][0], yy = m[1][1], zz = m[2][2];
    const double rows[4][4] = {
        {1 + xx + yy + zz, m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]},
        {m[2][1] - m[1][2], 1 + xx - yy - zz, m[1][0] + m[0][1], m[0][2] + m[2][0]},
        {m[0][2] - m[2][0], m[1][0] + m[0][1], 1 - xx + yy - zz, m[2][1] + m[1][2]},
        {m[1][0] - m[0][1], m[0][2] + m[2][0], m[2][1] + m[1][2], 1 - xx - yy + zz}};
    int best = 0;
    for (int i = 1; i < 4; i++)
        best = rows[i][i] > rows[best][best] ? i : best;
    bevel_pose pose = {{m[0][3], m[1][3], m[2][3]}, {0}};
    memcpy(pose.quaternion_wxyz, rows[best], sizeof pose.quaternion_wxyz);
    return pose;
}

static int read_tracker(const cli_arguments *arguments, bevel_pose *tracker) {
    const char *text = cli_text(arguments, "--tracker", "0,0,0,1,0,0,0");
    double values[16], m[4][4], direction[3];
    if (cli_parse_numbers(text, 7, values)) {
        memcpy(tracker, values, sizeof *tracker);
    } else if (cli_parse_numbers(text, 16, values)) {
        memcpy(m, values, sizeof m);
        if (!is_rigid(m))
            return cli_fail(CLI_BAD_INPUT, "--tracker: the matrix, read row by row, is not rigid");
        *tracker = pose_of_matrix(m);
    } else {
        return cli_fail(CLI_BAD_INPUT, "--tracker needs 7 or 16 numbers parted by commas");
    }
    bevel_message why;
    return bevel_pose_direction(tracker, direction, &why) == BEVEL_OK
               ? CLI_OK
               : cli_fail(CLI_BAD_INPUT, "--tracker: %s", why.text);
}

static json_t *forecast_answer(const bevel_forecast *forecast, const bevel_pose *start) {
    json_t *answer = forecast->acceptable ? json_object() : refusal("refused", NULL);
    json_t *figures = forecast->acceptable ? json_incref(answer) : json_object();
    bool made = cli_set_share(figures, "hit", forecast->hit) &&
                cli_set_share(figures, "harm", forecast->harm) && cli_set_start(figures, start);
    /* An insertion that is not made neither hits nor harms. */
    if (!forecast->acceptable)
        made &= json_object_update_new(answer, json_pack("{sf sf sO}", "hit", 0.0, "harm", 0.0,
                                                         "if_tried", figures)) == 0;
    json_decref(figures);
    if (!made)
        json_decref(answer);
    return made ? answer : NULL;
}

static json_t *begin(session *s, const json_t *line) {
    const char *name = json_string_value(json_object_get(line, "begin"));
    const size_t query = bevel_problem_find_query(s->steering.answers.problem, name);
    s->current = NULL;
    if (query == BEVEL_NO_INDEX || json_object_size(line) > 1)
        return refusal("input", "\"begin\" must stand alone, and name a query of the problem");
    insertion *chosen = &s->insertions[query];
    if (!chosen->is_planned) {
        const int status =
            cli_steering_controller(&s->steering, query, &chosen->controller, &chosen->start);
        s->status = status > s->status ? status : s->status;
        chosen->is_planned = status == CLI_OK;
    }
    if (!chosen->controller)
        return json_pack("{ss ss sf sf}", "stop", "unsafe", "cause", "no_plan", "hit", 0.0, "harm",
                         0.0);
    s->current = chosen->controller;
    bevel_forecast forecast = {0};
    bevel_controller_forecast(s->current, &forecast, NULL);
    bevel_controller_register(s->current, &s->tracker, NULL);
    bevel_controller_begin(s->current);
    return forecast_answer(&forecast, &chosen->start);
}

static json_t *command_answer(const bevel_command *command) {
    const bevel_arc *arc = &command->arc;
    if (command->action == BEVEL_ACTION_INSERT)
        return json_pack("{sf sf sf}", "roll", arc->roll, "curvature", arc->curvature, "length",
                         arc->length);
    if (command->action == BEVEL_ACTION_ARRIVED)
        return json_pack("{ss sf}", "stop", "arrived", "in_goal", command->in_goal);
    return refusal(bevel_cause_name(command->cause), NULL);
}

static json_t *step(session *s, const json_t *line) {
    const json_t *goal = json_object_get(line, "goal");
    bevel_pose reading;
    double position[3];
    /* An unknown key is refused, as a mistyped "goal" must not leave the old one standing. */
    if (!read_numbers(json_object_get(line, "position"), 3, reading.position) ||
        !read_numbers(json_object_get(line, "quaternion_wxyz"), 4, reading.quaternion_wxyz) ||
        (goal && !read_numbers(goal, 3, position)) || json_object_size(line) != (goal ? 3U : 2U))
        return refusal("reading",
                       "a reading has \"position\" (3 numbers), \"quaternion_wxyz\" (4), "
                       "perhaps \"goal\" (3), and no other key");
    if (!s->current)
        return refusal("input", "no insertion has begun");
    bevel_message why;
    bevel_command command = {.size = sizeof command};
    bevel_error error = goal ? bevel_controller_move_goal(s->current, position, &why) : BEVEL_OK;
    if (error == BEVEL_OK)
        error = bevel_controller_step(s->current, &reading, &command, &why);
    return error == BEVEL_OK ? command_answer(&command) : refusal("input", why.text);
}

static json_t *answer_line(session *s, const char *text, size_t length) {
    json_error_t error;
    json_t *line =
        json_loadb(text, length, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    json_t *answer = !line                            ? refusal("reading", error.text)
                     : json_object_get(line, "begin") ? begin(s, line)
                                                      : step(s, line);
    json_decref(line);
    return answer;
}

static int converse(session *s) {
    char *text = NULL;
    size_t room = 0;
    int status = CLI_OK;
    for (ssize_t length;
         status == CLI_OK && !ferror(stdout) && (length = getline(&text, &room, stdin)) >= 0;) {
        json_t *answer = answer_line(s, text, (size_t)length);
        char *printed = json_dumps(answer, 0);
        puts(printed ? printed : "{\"stop\": \"unsafe\", \"cause\": \"failure\"}");
        status = printed ? cli_flush_standard_output() : cli_fail_memory();
        free(printed);
        json_decref(answer);
    }
    free(text);
    return status > s->status ? status : s->status;
}

static int run(const cli_arguments *arguments) {
    session s = {0};
    int status = read_tracker(arguments, &s.tracker);
    if (status == CLI_OK)
        status = cli_steering_open(arguments, NULL, &s.steering);
    const size_t count =
        status == CLI_OK ? bevel_problem_query_count(s.steering.answers.problem) : 0;
    s.insertions = calloc(count + 1, sizeof *s.insertions);
    if (status == CLI_OK)
        status = s.insertions ? converse(&s) : cli_fail_memory();
    for (size_t q = 0; s.insertions && q < count; q++)
        bevel_controller_destroy(s.insertions[q].controller);
    free(s.insertions);
    cli_answers_close(&s.steering.answers);
    return status;
}

static const cli_flag FLAGS[] = {
    CLI_PLANNING_FLAGS,
    CLI_STRICT_FLAG,
    {"--tracker", CLI_TEXT, "NUMBERS",
     "The rigid transform from the tracker's frame to the image's: x,y,z,qw,qx,qy,qz, or a 4 by 4 "
     "matrix row by row. Default: none.",
     0, 0},
    {0},
};

const cli_command cli_steer_command = {
    .name = "steer",
    .summary = "steer a needle from a tracker's readings, a line of JSON at a time",
    .operands = "PROBLEM.json",
    .description =
        "Reads one JSON object a line, and answers each with one line. To begin an insertion, and "
        "get its start pose and its forecast, which is an estimate:\n"
        " {\"begin\": \"QUERY\"}\n"
        "Then send a reading of the tip, with \"goal\": [x, y, z] if the target has moved:\n"
        " {\"position\": [x, y, z], \"quaternion_wxyz\": [w, x, y, z]}\n"
        "The answer is an arc to carry out whole before the next reading, or a stop:\n"
        " {\"roll\": 0.3, \"curvature\": 0.012, \"length\": 2}\n"
        " {\"stop\": \"arrived\"}\n"
        " {\"stop\": \"unsafe\", \"cause\": \"obstacle\"}",
    .flags = FLAGS,
    .statuses = "0: the input has ended.",
    .run = run,
};
