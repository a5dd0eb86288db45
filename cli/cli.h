/* What every command shares: its description, its parsed arguments, its messages and its outputs.
 *
 * A command is a file that defines `const cli_command cli_NAME_command`, and a line in commands.h.
 * Its --help and its man page are both made from that description. */
#ifndef BEVEL_CLI_H
#define BEVEL_CLI_H

#include <bevel/scene.h>

#include <stdbool.h>
#include <stdio.h>

/* Exit statuses. Every helper below that returns an int returns one of these, having printed the
 * message if it is not CLI_OK. */
enum { CLI_OK = 0, CLI_NEGATIVE = 1, CLI_BAD_INPUT = 2, CLI_FAILURE = 3 };

typedef enum cli_type {
    CLI_SWITCH,   /* takes no value */
    CLI_TEXT,     /* at most once */
    CLI_TEXTS,    /* any number of times */
    CLI_NUMBER,   /* finite, from `low` to `high` */
    CLI_POSITIVE, /* above 0, up to `high` */
    CLI_INTEGER   /* whole, from `low` to `high` */
} cli_type;

typedef struct cli_flag {
    const char *name; /* with its dashes; NULL ends a table */
    cli_type type;
    const char *value; /* the value's name in the help, such as "SECONDS"; NULL for a switch */
    const char *help;  /* sentences, with the default */
    double low, high;  /* a `high` of 0 is no limit */
} cli_flag;

typedef struct cli_arguments cli_arguments;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* one lower-case line, with no full stop */
    const char *operands;    /* such as "PROBLEM.json RESULTS.json": each word is required */
    const char *description; /* paragraphs, parted by "\n"; one that starts with a space is code */
    const cli_flag *flags;   /* --help is implied */
    const char *statuses;    /* what exit statuses 0 and 1 mean here; may be NULL */
    int (*run)(const cli_arguments *arguments);
} cli_command;

/* ---- Arguments (arguments.c). They have been checked against the command's description. ---- */

const char *cli_operand(const cli_arguments *arguments, size_t index);

/* How many times a flag was given. */
size_t cli_count(const cli_arguments *arguments, const char *flag);
bool cli_has(const cli_arguments *arguments, const char *flag);
bool cli_has_value(const cli_arguments *arguments, const char *flag, const char *value);
const char *cli_text(const cli_arguments *arguments, const char *flag, const char *otherwise);
const char *cli_text_at(const cli_arguments *arguments, const char *flag, size_t index);
double cli_number(const cli_arguments *arguments, const char *flag, double otherwise);

/* Sets *index to the place of the flag's value among `names`, which ends with NULL. Leaves it alone
 * if the flag was not given. */
int cli_choice(const cli_arguments *arguments, const char *flag, const char *const *names,
               int *index);

/* The same for one value of a flag that repeats. */
int cli_choose(const char *flag, const char *text, const char *const *names, int *index);

/* Whether `text` is exactly `count` finite numbers, parted by commas. Prints nothing. */
bool cli_parse_numbers(const char *text, size_t count, double *values);

/* ---- Messages (messages.c), on standard error. Control characters in them are made harmless. */

/* Prints "bevel: ..." and returns `status`. */
__attribute__((format(printf, 2, 3))) int cli_fail(int status, const char *format, ...);
__attribute__((format(printf, 1, 2))) void cli_warn(const char *format, ...);
int cli_fail_memory(void);

/* The exit status that an error deserves. Prints nothing. */
int cli_status(bevel_error error);

/* The exit status for a library call, as in `cli_call(bevel_...(..., &why), &why)`. */
int cli_call(bevel_error error, const bevel_message *why);

/* A user's text for a terminal, padded with spaces to `width` columns. */
void cli_print_text(FILE *stream, const char *text, int width);
int cli_text_width(const char *text);

/* ---- Inputs (inputs.c) ---- */

/* For the flags of every command that loads a problem. */
#define CLI_STRICT_FLAG                                                                            \
    { "--strict", CLI_SWITCH, NULL, "Refuse a problem that gives a warning.", 0, 0 }

/* Reads and loads a problem, and prints its warnings. Before the wait it runs cli_check_queries
 * and, if `output` is not NULL, cli_check_output. After a failure *problem is NULL. */
int cli_load_problem(const cli_arguments *arguments, const char *path, const char *output,
                     int threads, bevel_problem **problem);

/* The same in two steps, for a command that has more to check before the wait. */
int cli_read_problem(const char *path, bevel_problem **problem);
int cli_finish_loading(const cli_arguments *arguments, bevel_problem *problem, int threads);

/* An empty set of results that has the problem's warnings. Destroy it even after a failure. */
int cli_create_results(const bevel_run_info *run, const bevel_problem *problem,
                       bevel_results **results);

/* Refuses a "--query" that names no query of the problem. */
int cli_check_queries(const cli_arguments *arguments, const bevel_problem *problem);

/* Whether "--query" names this query, or was not given. */
bool cli_wants_query(const cli_arguments *arguments, const char *name);

/* ---- Outputs (outputs.c) ---- */

/* Refuses a path that cannot be written, is one of the operands, or is a file of `problem` (which
 * may be NULL). */
int cli_check_output(const cli_arguments *arguments, const bevel_problem *problem,
                     const char *path);

/* Refuses an output that is the same file as `input`. */
int cli_check_distinct(const char *output, const char *input);

/* Whether `path`, which may be NULL, is where standard output goes. */
bool cli_is_standard_output(const char *path);

/* Reports an error on standard output. main does so after every command. */
int cli_flush_standard_output(void);

/* Text that reaches its file whole or not at all. Print to `stream` between the two calls. */
typedef struct cli_output {
    FILE *stream;
    const char *path;
    char *text;
    size_t length;
} cli_output;

/* A NULL `path` is standard output. */
int cli_output_begin(cli_output *output, const char *path);

/* Writes the file if `status` is CLI_OK or CLI_NEGATIVE, and frees the text in any case. Returns
 * `status`, or the failure to write. */
int cli_output_end(cli_output *output, int status);

/* One CSV field that a spreadsheet takes as text, even if it starts with "=". */
void cli_print_csv_text(FILE *stream, const char *text);

#endif
