#include "cli/draft_regions.h"

#include <math.h>
#include <string.h>

/* In degrees from a wall's normal: the steepest entry that a clearing allows for, and the one that
 * is assumed of a pose. */
static const double STEEPEST_ENTRY = 60, POSE_ENTRY = 30;

static const char *const OBSTACLE_FLAGS[] = {"--obstacle", "--pierce", "--inside",
                                             "--pierce-inside", "--enter-from"};

const char *cli_heading(const cli_arguments *arguments) {
    const char *mask = cli_text(arguments, "--enter-from", "");
    const bool is_avoided =
        cli_has_value(arguments, "--obstacle", mask) || cli_has_value(arguments, "--pierce", mask);
    const bool is_stayed_in = cli_has_value(arguments, "--inside", mask) ||
                              cli_has_value(arguments, "--pierce-inside", mask);
    /* The target's own mask may be among those to stay in, beside the organ that is entered. */
    const char *inside = NULL;
    bool stays_in_another = false;
    for (size_t i = 0; (inside = cli_text_at(arguments, "--inside", i)); i++) {
        stays_in_another |= !cli_has_value(arguments, "--goal-mask", inside);
    }
    const char *implied = cli_has(arguments, "--scope-diameter")              ? "airway"
                          : is_avoided || (stays_in_another && !is_stayed_in) ? "out"
                                                                              : "in";
    return cli_text(arguments, "--heading", implied);
}

static double max_angle_of(const cli_arguments *arguments) {
    const char *heading = cli_heading(arguments);
    return cli_number(arguments, "--max-angle-deg",
                      strcmp(heading, "in") == 0    ? 30
                      : strcmp(heading, "out") == 0 ? 60
                                                    : 45);
}

static json_t *draft_within(cli_draft *draft, const char *text) {
    double ball[4];
    return cli_parse_numbers(text, 4, ball)
               ? json_pack("{s[fff] sf}", "centre", ball[0], ball[1], ball[2], "radius", ball[3])
               : cli_draft_obstacle(draft, "--within", text);
}

json_t *cli_draft_surface(cli_draft *draft) {
    const cli_arguments *arguments = draft->arguments;
    const char *within = cli_text(arguments, "--within", NULL);
    json_t *start = json_object();
    cli_draft_put(
        draft, start, "surface",
        cli_draft_obstacle(draft, "--enter-from", cli_text(arguments, "--enter-from", "")));
    cli_draft_text(draft, start, "heading", cli_heading(arguments));
    cli_draft_put(draft, start, "max_angle_deg", json_real(max_angle_of(arguments)));
    cli_draft_number(draft, start, "smoothing", "--smoothing");
    cli_draft_number(draft, start, "scope_diameter", "--scope-diameter");
    cli_draft_numbers(draft, start, "trachea", "--trachea", 3);
    if (within) {
        cli_draft_put(draft, start, "within", draft_within(draft, within));
    }
    return start;
}

json_t *cli_draft_goal_mask(cli_draft *draft, const char *text) {
    json_t *goal = cli_draft_obstacle(draft, "--goal-mask", text);
    cli_draft_number(draft, goal, "depth", "--depth");
    return goal;
}

/* Whether `value`, which is MASK=MM, names `mask`. */
static bool gives_margin(const char *value, const char *mask, double *margin) {
    const size_t length = strlen(mask);
    return strncmp(value, mask, length) == 0 && value[length] == '=' &&
           cli_parse_numbers(value + length + 1, 1, margin);
}

void cli_draft_margin(cli_draft *draft, json_t *obstacle, const char *text) {
    const char *value = NULL;
    double margin = 0;
    for (size_t i = 0; (value = cli_text_at(draft->arguments, "--margin-for", i)); i++) {
        if (gives_margin(value, text, &margin)) {
            cli_draft_put(draft, obstacle, "margin", json_real(margin));
        }
    }
}

static bool names_an_obstacle(const cli_arguments *arguments, const char *value) {
    for (size_t f = 0; f < sizeof OBSTACLE_FLAGS / sizeof *OBSTACLE_FLAGS; f++) {
        const char *text = NULL;
        double margin = 0;
        for (size_t i = 0; (text = cli_text_at(arguments, OBSTACLE_FLAGS[f], i)); i++) {
            if (gives_margin(value, text, &margin)) {
                return true;
            }
        }
    }
    return false;
}

int cli_check_region_flags(const cli_arguments *arguments) {
    const char *value = NULL;
    for (size_t i = 0; (value = cli_text_at(arguments, "--margin-for", i)); i++) {
        if (!names_an_obstacle(arguments, value)) {
            return cli_fail(CLI_BAD_INPUT,
                            "--margin-for %s: must be MASK=MM, with MASK written just as in the "
                            "flag that adds it",
                            value);
        }
    }
    int unused = 0;
    return cli_choice(arguments, "--heading", (const char *[]){"in", "out", "airway", NULL},
                      &unused);
}

static double voxel_radius(const bevel_part *part) {
    double longest = 0;
    for (int corner = 0; corner < 4; corner++) {
        double diagonal[3];
        for (int row = 0; row < 3; row++) {
            const double *m = part->affine[row];
            diagonal[row] = m[0] + (corner & 1 ? m[1] : -m[1]) + (corner & 2 ? m[2] : -m[2]);
        }
        longest = fmax(longest, hypot(hypot(diagonal[0], diagonal[1]), diagonal[2]));
    }
    return longest / 2;
}

/* A needle that leaves a flat wall at an angle a to its normal passes the rim of a clearing c at a
 * distance of c cos(a). A voxel's radius more allows for a rough wall. */
static double sufficient_clearing(const cli_arguments *arguments, const json_t *root,
                                  const bevel_part *part) {
    const double angle = !cli_has(arguments, "--enter-from") ? POSE_ENTRY
                         : strcmp(cli_heading(arguments), "airway") == 0
                             ? STEEPEST_ENTRY
                             : fmin(max_angle_of(arguments), STEEPEST_ENTRY);
    const double diameter =
        json_number_value(json_object_get(json_object_get(root, "needle"), "diameter"));
    const double radius = voxel_radius(part);
    const double keep = diameter / 2 + cli_number(arguments, "--margin", 0) + part->margin + radius;
    return ceil(10 * (keep / cos(angle * M_PI / 180) + radius)) / 10;
}

/* A problem that does not load is left as it is, for the check that follows to explain. */
void cli_choose_clearings(cli_draft *draft, json_t *root, const char *text, const char *out) {
    bevel_problem *problem = NULL;
    bevel_problem_parse(text, strlen(text), out, &problem, NULL);
    const json_t *scene = json_object_get(root, "scene");
    const json_t *obstacles = json_object_get(scene, "obstacles");
    const size_t obstacle_count = json_array_size(obstacles);
    for (size_t i = 0; i < bevel_problem_part_count(problem); i++) {
        json_t *mask = i < obstacle_count
                           ? json_array_get(obstacles, i)
                           : json_array_get(json_object_get(scene, "inside"), i - obstacle_count);
        bevel_part part = {.size = sizeof part};
        if (json_object_get(mask, "entry_clearing") &&
            bevel_problem_part(problem, i, &part, NULL) == BEVEL_OK) {
            const double enough = sufficient_clearing(draft->arguments, root, &part);
            cli_draft_put(draft, mask, "entry_clearing",
                          json_real(fmax(part.entry_clearing, enough)));
        }
    }
    bevel_problem_destroy(problem);
}
