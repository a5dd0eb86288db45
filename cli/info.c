#include "cli/regions.h"

#include <bevel/probe.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double REACH = 20, DEGREES = 180 / M_PI;

enum { MOST_VALUES_SHOWN = 24 };

static void print_point(const double point[3]) {
    printf("(%.6g, %.6g, %.6g)", point[0] + 0.0, point[1] + 0.0, point[2] + 0.0);
}

static void print_grid(const bevel_part *part) {
    double spacing[3];
    char toward[4] = "";
    for (int axis = 0; axis < 3; axis++) {
        const double step[3] = {part->affine[0][axis], part->affine[1][axis],
                                part->affine[2][axis]};
        int most = fabs(step[1]) > fabs(step[0]);
        most = fabs(step[2]) > fabs(step[most]) ? 2 : most;
        toward[axis] = (step[most] > 0 ? "RAS" : "LPI")[most];
        spacing[axis] = hypot(hypot(step[0], step[1]), step[2]);
    }
    printf("  grid     %zu x %zu x %zu voxels of %.4g x %.4g x %.4g mm, axes toward %s\n",
           part->shape[0], part->shape[1], part->shape[2], spacing[0], spacing[1], spacing[2],
           toward);
    printf("  values   %.6g to %.6g\n", part->least, part->most);
}

/* A cost map of whole numbers has no labels to speak of. */
static void print_labels(const bevel_part *part) {
    for (size_t i = 0; strcmp(part->kind, "mask") == 0 && i < part->label_count; i++) {
        const bevel_label *label = &part->labels[i];
        if (!label->name[0] && i == MOST_VALUES_SHOWN) {
            printf("  and %zu more labels\n", part->label_count - i);
            return;
        }
        printf("  %-8s ", label->name[0] ? "segment" : "label");
        cli_print_text(stdout, label->name, 0);
        printf("%s%" PRId64 ": %" PRIu64 " voxels\n", label->name[0] ? ", label " : "",
               label->value, label->voxels);
    }
}

static void print_part(const bevel_part *part) {
    printf("\n%s (%s): ", part->role, part->kind);
    cli_print_text(stdout, part->name, 0);
    putchar('\n');
    if (part->path[0]) {
        fputs("  file     ", stdout);
        cli_print_text(stdout, part->path, 0);
        printf("%s%s%s%s\n", part->format[0] ? ", " : "", part->format,
               part->format[0] ? ", placed by " : "", part->placed_by);
    }
    if (part->shape[0]) {
        print_grid(part);
        print_labels(part);
    }
    if (part->count || strcmp(part->kind, "mask") == 0) {
        printf("  uses     %" PRIu64 " %s\n", part->count, part->shape[0] ? "voxels" : "triangles");
    }
    if (part->low[0] <= part->high[0]) {
        fputs("  extent   ", stdout);
        print_point(part->low);
        fputs(" to ", stdout);
        print_point(part->high);
        putchar('\n');
    }
    if (part->margin > 0) {
        printf("  margin   %g mm, beside the query's\n", part->margin);
    }
    if (part->entry_clearing > 0) {
        printf("  clearing %g mm round the entry\n", part->entry_clearing);
    }
    if (part->weight > 0) {
        printf("  weight   %g\n", part->weight);
    }
}

static int show_parts(bevel_problem *problem) {
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < bevel_problem_part_count(problem); i++) {
        bevel_message why;
        bevel_part part = {.size = sizeof part};
        status = cli_call(bevel_problem_part(problem, i, &part, &why), &why);
        if (status == CLI_OK) {
            print_part(&part);
        }
    }
    return status;
}

typedef struct survey {
    bevel_world *world;
    const char *name;
    const bevel_query *query;
} survey;

static int show_point(const bevel_probe *probe, const char *end, const double point[3]) {
    bevel_message why;
    double clearance = 0;
    const char *obstacle = NULL;
    const bevel_error error =
        bevel_probe_clearance(probe, point, REACH, &clearance, &obstacle, &why);
    if (error != BEVEL_OK) {
        return cli_call(error, &why);
    }
    printf("  %-8s ", end);
    print_point(point);
    if (clearance >= REACH) {
        printf(", clearance over %g mm\n", REACH);
    } else {
        printf(", clearance %.2f mm%s", clearance, obstacle ? " from " : "");
        cli_print_text(stdout, obstacle ? obstacle : "", 0);
        puts(clearance < 0 ? ": blocked" : "");
    }
    return CLI_OK;
}

static void print_direction(const double direction[3]) {
    printf("%11sheading (%.3f, %.3f, %.3f)", "", direction[0], direction[1], direction[2]);
}

static void name_end(char *text, size_t size, const char *kind, size_t index, size_t more) {
    if (more) {
        snprintf(text, size, "%s %zu", kind, index);
    } else {
        snprintf(text, size, "%s", kind);
    }
}

static int show_ball(const bevel_query *query, const bevel_probe *probe, const char *end,
                     const bevel_goal *goal) {
    const double *at = goal->position, *from = query->start.position;
    const int status = show_point(probe, end, at);
    printf("%11swithin %g mm", "", goal->tolerance);
    if (!cli_first_surface(query)) {
        printf("; %.4g mm from the %sstart",
               hypot(hypot(at[0] - from[0], at[1] - from[1]), at[2] - from[2]),
               query->more_start_count ? "first " : "");
    }
    putchar('\n');
    return status;
}

static int show_goals(const survey *work, const bevel_probe *probe) {
    const bevel_query *query = work->query;
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i <= query->more_goal_count; i++) {
        const bevel_goal *goal = i ? &query->more_goals[i - 1] : &query->goal;
        char end[32];
        name_end(end, sizeof end, "goal", i, query->more_goal_count);
        if (query->goal_def_count > 0 && query->goal_defs[i].mask) {
            cli_show_goal_mask(end, &query->goal_defs[i]);
        } else {
            status = show_ball(query, probe, end, goal);
        }
        if (goal->direction_tolerance > 0) {
            print_direction(goal->direction);
            printf(" within %g degrees\n", goal->direction_tolerance * DEGREES);
        }
    }
    return status;
}

/* Each start is its own entry, and so has its own clearing. */
static int create_probe(const survey *work, const bevel_pose *start, bevel_probe **probe) {
    bevel_query alone = *work->query;
    alone.start = *start;
    alone.more_start_count = alone.more_goal_count = 0;
    alone.start_def_count = alone.goal_def_count = 0;
    bevel_message why;
    return cli_call(bevel_probe_create(work->world, &alone, probe, &why), &why);
}

static const bevel_pose *start_at(const bevel_query *query, size_t index) {
    return index ? &query->more_starts[index - 1] : &query->start;
}

static bool is_surface(const bevel_query *query, size_t index) {
    return query->start_def_count > 0 && query->start_defs[index].surface;
}

/* The starts of a cone share a position, and are shown as one. */
static size_t count_alike(const bevel_query *query, size_t first) {
    const double *at = start_at(query, first)->position;
    size_t count = 1;
    for (; first + count <= query->more_start_count; count++) {
        const double *next = start_at(query, first + count)->position;
        if (is_surface(query, first) || is_surface(query, first + count) || next[0] != at[0] ||
            next[1] != at[1] || next[2] != at[2]) {
            break;
        }
    }
    return count;
}

static int show_start(const survey *work, size_t index, size_t alike) {
    const bevel_pose *start = start_at(work->query, index);
    bevel_probe *probe = NULL;
    char end[32];
    double direction[3];
    name_end(end, sizeof end, "start", index, work->query->more_start_count);
    if (is_surface(work->query, index)) {
        return cli_show_surface(end, &work->query->start_defs[index]);
    }
    int status = create_probe(work, start, &probe);
    if (status == CLI_OK) {
        status = show_point(probe, end, start->position);
    }
    if (status == CLI_OK && bevel_pose_direction(start, direction, NULL) == BEVEL_OK) {
        print_direction(direction);
        if (alike > 1) {
            printf("; starts %zu to %zu head other ways from here", index + 1, index + alike - 1);
        }
        putchar('\n');
    }
    bevel_probe_destroy(probe);
    return status;
}

static int show_query(const survey *work) {
    const bevel_query *query = work->query;
    fputs("\nquery: ", stdout);
    cli_print_text(stdout, work->name, 0);
    printf("\n  margin   %g mm\n", query->margin);
    if (query->inserted > 0) {
        fputs("  entry    ", stdout);
        print_point(query->entry_position);
        printf(", %g mm inserted\n", query->inserted);
    }
    int status = CLI_OK;
    for (size_t i = 0, alike = 0; status == CLI_OK && i <= query->more_start_count; i += alike) {
        alike = count_alike(query, i);
        status = show_start(work, i, alike);
    }
    bevel_probe *probe = NULL;
    if (status == CLI_OK) {
        status = create_probe(work, &query->start, &probe);
    }
    if (status == CLI_OK) {
        status = show_goals(work, probe);
    }
    bevel_probe_destroy(probe);
    return status;
}

static int show_problem(const cli_arguments *arguments, bevel_problem *problem) {
    bevel_message why;
    bevel_query query = {.size = sizeof query};
    int status = cli_call(bevel_problem_query(problem, 0, &query, &why), &why);
    if (status == CLI_OK) {
        printf("needle: %g mm wide, %g mm long, least radius %g mm, turns up to %g degrees\n",
               query.diameter, query.max_length, query.min_radius, query.max_turn * DEGREES);
        status = show_parts(problem);
    }
    for (size_t i = 0;
         status == CLI_OK && bevel_problem_query(problem, i, &query, NULL) == BEVEL_OK; i++) {
        const survey work = {bevel_problem_world(problem), bevel_problem_query_name(problem, i),
                             &query};
        status = cli_wants_query(arguments, work.name) ? show_query(&work) : CLI_OK;
    }
    return status;
}

static int info(const cli_arguments *arguments) {
    bevel_problem *problem = NULL;
    int status = cli_load_problem(arguments, cli_operand(arguments, 0), NULL, 0, &problem);
    if (status == CLI_OK) {
        status = show_problem(arguments, problem);
    }
    bevel_problem_destroy(problem);
    return status;
}

static const cli_flag flags[] = {
    {"--query", CLI_TEXTS, "NAME", "Show only this query. May be repeated.", 0, 0},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_info_command = {
    .name = "info",
    .summary = "show what Bevel understands of a problem file",
    .operands = "PROBLEM.json",
    .description =
        "Shows each obstacle, mask and cost with its grid, extent and labels, and each start and "
        "goal with its clearance: how far the needle there is from breaking the collision rule. "
        "Coordinates are RAS millimetres, whatever the files use.\n"
        "Like every command, it warns on standard error of likely slips, such as LPS for RAS "
        "or metres for millimetres.",
    .flags = flags,
    .statuses = "0: the problem loads, with or without warnings.",
    .run = info};
