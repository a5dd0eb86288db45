#include "cli/references.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static json_t *draft_needle(cli_draft *draft) {
    bevel_query usual;
    bevel_query_init(&usual, sizeof usual);
    json_t *needle = json_pack("{sf sf sf}", "min_radius", usual.min_radius, "diameter",
                               usual.diameter, "max_length", usual.max_length);
    cli_draft_number(draft, needle, "min_radius", "--min-radius");
    cli_draft_number(draft, needle, "diameter", "--diameter");
    cli_draft_number(draft, needle, "max_length", "--max-length");
    cli_draft_number(draft, needle, "max_turn_deg", "--max-turn-deg");
    return needle;
}

static void add_obstacles(cli_draft *draft, json_t *list, const char *flag, bool is_pierced) {
    const char *text = NULL;
    for (size_t i = 0; (text = cli_text_at(draft->arguments, flag, i)); i++) {
        json_t *obstacle = cli_draft_obstacle(draft, flag, text);
        if (is_pierced) {
            cli_draft_put(draft, obstacle, "entry_clearing",
                          json_real(cli_number(draft->arguments, "--entry-clearing", 3)));
        }
        cli_draft_put(draft, list, NULL, obstacle);
    }
}

static json_t *draft_scene(cli_draft *draft) {
    json_t *scene = json_pack("{s[] s[]}", "obstacles", "inside");
    json_t *obstacles = json_object_get(scene, "obstacles");
    json_t *inside = json_object_get(scene, "inside");
    add_obstacles(draft, obstacles, "--obstacle", false);
    add_obstacles(draft, obstacles, "--pierce", true);
    add_obstacles(draft, inside, "--pierce-inside", true);
    add_obstacles(draft, inside, "--inside", false);
    cli_draft_number(draft, scene, "margin", "--margin");
    return scene;
}

static void add_term(cli_draft *draft, json_t *terms, const char *type, const char *flag) {
    if (cli_has(draft->arguments, flag)) {
        json_t *term = json_pack("{ss}", "type", type);
        cli_draft_number(draft, term, "weight", flag);
        cli_draft_put(draft, terms, NULL, term);
    }
}

static json_t *draft_cost(cli_draft *draft) {
    json_t *terms = json_array();
    const char *map = cli_text(draft->arguments, "--cost-map", NULL);
    if (map) {
        json_t *term = cli_draft_map(draft, "--cost-map", map);
        cli_draft_number(draft, term, "floor", "--floor");
        cli_draft_put(draft, terms, NULL, term);
    }
    add_term(draft, terms, "length", "--length-weight");
    add_term(draft, terms, "clearance", "--clearance-weight");
    const size_t count = json_array_size(terms);
    json_t *cost = count == 0   ? json_pack("{ss}", "type", "length")
                   : count == 1 ? json_incref(json_array_get(terms, 0))
                                : json_pack("{ss sO}", "type", "sum", "terms", terms);
    json_decref(terms);
    return cost;
}

static void finish_start(cli_draft *draft, json_t *start) {
    const char *toward = cli_text(draft->arguments, "--toward", NULL);
    cli_draft_numbers(draft, start, "direction", "--direction", 3);
    cli_draft_numbers(draft, start, "quaternion_wxyz", "--quaternion", 4);
    if (toward) {
        cli_draft_put(draft, start, "toward", cli_draft_place(draft, "--toward", toward));
    }
    if (cli_has(draft->arguments, "--cone-deg")) {
        json_t *cone = json_object();
        cli_draft_number(draft, cone, "half_angle_deg", "--cone-deg");
        cli_draft_number(draft, cone, "count", "--cone-count");
        cli_draft_put(draft, start, "cone", cone);
    }
}

static void finish_goal(cli_draft *draft, json_t *goal) {
    cli_draft_put(draft, goal, "tolerance",
                  json_real(cli_number(draft->arguments, "--tolerance", 1)));
    cli_draft_numbers(draft, goal, "direction", "--goal-direction", 3);
    cli_draft_number(draft, goal, "direction_tolerance_deg", "--goal-angle-deg");
}

static void add_ends(cli_draft *draft, json_t *query, const char *flag, const char *plural,
                     void (*finish)(cli_draft *, json_t *)) {
    json_t *list = json_array();
    const char *text = NULL;
    for (size_t i = 0; (text = cli_text_at(draft->arguments, flag, i)); i++) {
        json_t *end = cli_draft_place(draft, flag, text);
        finish(draft, end);
        cli_draft_put(draft, list, NULL, end);
    }
    const bool is_one = json_array_size(list) == 1;
    cli_draft_put(draft, query, is_one ? flag + 2 : plural,
                  json_incref(is_one ? json_array_get(list, 0) : list));
    json_decref(list);
}

static json_t *draft_problem(cli_draft *draft) {
    json_t *query = json_object(), *root = json_pack("{si}", "format", 1);
    cli_draft_text(draft, query, "name", cli_text(draft->arguments, "--name", "plan"));
    add_ends(draft, query, "--start", "starts", finish_start);
    add_ends(draft, query, "--goal", "goals", finish_goal);
    cli_draft_put(draft, root, "needle", draft_needle(draft));
    cli_draft_put(draft, root, "scene", draft_scene(draft));
    cli_draft_put(draft, root, "cost", draft_cost(draft));
    cli_draft_put(draft, root, "queries", json_pack("[o]", query));
    return root;
}

/* A file may hold a pose, but coordinates never say which way the needle points. */
static int check_heading(const cli_arguments *arguments) {
    const int headings = cli_has(arguments, "--direction") + cli_has(arguments, "--toward") +
                         cli_has(arguments, "--quaternion");
    for (size_t i = 0; headings == 0 && i < cli_count(arguments, "--start"); i++) {
        const char *start = cli_text_at(arguments, "--start", i);
        double position[3];
        if (cli_parse_numbers(start, 3, position)) {
            return cli_fail(CLI_BAD_INPUT, "--start %s needs --direction, --toward or --quaternion",
                            start);
        }
    }
    return CLI_OK;
}

static int check_flags(const cli_arguments *arguments, const char *out) {
    static const char *const needs[][2] = {{"--floor", "--cost-map"},
                                           {"--cone-count", "--cone-deg"},
                                           {"--goal-direction", "--goal-angle-deg"}};
    if (!cli_has(arguments, "--start") || !cli_has(arguments, "--goal")) {
        return cli_fail(CLI_BAD_INPUT, "--start and --goal are needed; see `bevel init --help`");
    }
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++) {
        if (cli_has(arguments, needs[i][0]) && !cli_has(arguments, needs[i][1])) {
            return cli_fail(CLI_BAD_INPUT, "%s needs %s", needs[i][0], needs[i][1]);
        }
    }
    if (cli_has(arguments, "--entry-clearing") && !cli_has(arguments, "--pierce") &&
        !cli_has(arguments, "--pierce-inside")) {
        return cli_fail(CLI_BAD_INPUT, "--entry-clearing needs --pierce or --pierce-inside, to "
                                       "name the masks that the needle enters through");
    }
    if (!cli_has(arguments, "--force") && access(out, F_OK) == 0) {
        return cli_fail(CLI_BAD_INPUT, "%s: exists already; choose another --out, or --force", out);
    }
    const int status = check_heading(arguments);
    return status == CLI_OK ? cli_check_output(arguments, NULL, out) : status;
}

/* Only a problem that loads is written. */
static int check_problem(const cli_arguments *arguments, const char *out, const char *text) {
    bevel_message why;
    bevel_problem *problem = NULL;
    int status = cli_call(bevel_problem_parse(text, strlen(text), out, &problem, &why), &why);
    if (status == CLI_OK) {
        status = cli_call(bevel_problem_check_output(problem, out, &why), &why);
    }
    if (status == CLI_OK) {
        status = cli_finish_loading(arguments, problem, 0);
    }
    bevel_problem_destroy(problem);
    return status;
}

static int save(const cli_arguments *arguments, const char *out, const char *text) {
    cli_output output;
    int status = cli_output_begin(&output, out);
    if (status == CLI_OK) {
        fprintf(output.stream, "%s\n", text);
        status = cli_output_end(&output, check_problem(arguments, out, text));
    }
    if (status == CLI_OK && !cli_is_standard_output(out)) {
        fputs("Wrote ", stdout);
        cli_print_text(stdout, out, 0);
        puts(". `bevel info` shows what it holds, and `bevel plan` plans it.");
    }
    return status;
}

static int init(const cli_arguments *arguments) {
    const char *out = cli_text(arguments, "--out", "problem.json");
    int status = check_flags(arguments, out);
    if (status != CLI_OK) {
        return status;
    }
    cli_draft draft;
    cli_draft_begin(&draft, arguments, out);
    json_t *root = draft_problem(&draft);
    /* jansson leaves out a key that it has no memory for, and still returns the text. */
    errno = 0;
    char *text = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    const bool is_whole = text && errno != ENOMEM;
    json_decref(root);
    status = draft.status != CLI_OK ? draft.status
             : is_whole             ? save(arguments, out, text)
                                    : cli_fail_memory();
    free(text);
    return status;
}

static const cli_flag flags[] = {
    {"--out", CLI_TEXT, "PROBLEM.json", "The file to write. Default problem.json.", 0, 0},
    {"--force", CLI_SWITCH, NULL, "Replace it if it exists.", 0, 0},
    {"--obstacle", CLI_TEXTS, "MASK",
     "A mask to avoid, or a mesh (.stl, .obj, .ply, .vtk, .vtp; add :RAS or :LPS if it doesn't "
     "say). May be repeated.",
     0, 0},
    {"--pierce", CLI_TEXTS, "MASK",
     "A mask to avoid except at the entry, such as the airways. May be repeated.", 0, 0},
    {"--inside", CLI_TEXTS, "MASK", "A mask to stay within. If repeated, their union.", 0, 0},
    {"--pierce-inside", CLI_TEXTS, "MASK",
     "The same, for an organ that is entered through its surface.", 0, 0},
    {"--entry-clearing", CLI_NUMBER, "MM",
     "Voxels of pierced masks this near to the entry are no obstacle. Default 3.", 0, 0},
    {"--margin", CLI_NUMBER, "MM", "Extra clearance. Default 0.", 0, 0},
    {"--transform", CLI_TEXT, "FORM", "sform or qform, for NIfTI files in which the two disagree.",
     0, 0},
    {"--start", CLI_TEXTS, "PLACE",
     "Where the needle starts. If repeated, the best is chosen. Unless it is a pose file, give one "
     "of the next three flags.",
     0, 0},
    {"--direction", CLI_TEXT, "X,Y,Z", "The direction of insertion.", 0, 0},
    {"--toward", CLI_TEXT, "PLACE", "A point that the needle first aims at.", 0, 0},
    {"--quaternion", CLI_TEXT, "W,X,Y,Z", "The tip's orientation, whose +z is that direction.", 0,
     0},
    {"--cone-deg", CLI_POSITIVE, "DEGREES", "Choose the direction, within this angle of that one.",
     0, 180},
    {"--cone-count", CLI_INTEGER, "N", "Directions to try in the cone. Default 32.", 1, 0},
    {"--goal", CLI_TEXTS, "PLACE", "The target. If repeated, any will do.", 0, 0},
    {"--tolerance", CLI_POSITIVE, "MM", "How near to it the needle must end. Default 1.", 0, 0},
    {"--goal-direction", CLI_TEXT, "X,Y,Z", "The direction to arrive in.", 0, 0},
    {"--goal-angle-deg", CLI_POSITIVE, "DEGREES", "That direction's tolerance.", 0, 180},
    {"--name", CLI_TEXT, "NAME", "The query's name. Default plan.", 0, 0},
    {"--min-radius", CLI_POSITIVE, "MM", "The needle's tightest radius of curvature. Default 50.",
     0, 0},
    {"--diameter", CLI_NUMBER, "MM", "Its diameter. Default 2.", 0, 0},
    {"--max-length", CLI_POSITIVE, "MM", "Its length. Default 100.", 0, 0},
    {"--max-turn-deg", CLI_POSITIVE, "DEGREES",
     "How far it may turn from the entry's direction. Default 90.", 0, 180},
    {"--cost-map", CLI_TEXT, "VOLUME",
     "Cost per millimetre. With no cost flag the cost is length; several are summed.", 0, 0},
    {"--floor", CLI_NUMBER, "VALUE", "The map's least value. Default 0.01.", 0, 0},
    {"--length-weight", CLI_POSITIVE, "W", "Add W times the length to the cost.", 0, 0},
    {"--clearance-weight", CLI_POSITIVE, "W", "Add W times the integral of 1 / clearance.", 0, 0},
    CLI_STRICT_FLAG,
    {0}};

const cli_command cli_init_command = {
    .name = "init",
    .summary = "write a problem file from flags",
    .description =
        "Writes a problem file with one query, after checking that it loads.\n"
        "A MASK is a NIfTI, NRRD, MetaImage or MGH file. FILE:NAME,NAME takes those segments of a "
        "segmentation, "
        "and FILE:1,2 those labels.\n"
        "A PLACE is X,Y,Z in RAS millimetres; a markups, pose or points file, as FILE, FILE:LABEL, "
        "FILE:all, FILE:RAS or FILE:LPS; or a MASK, for its centroid. In the demo's folder:\n"
        " bevel init --out mine.json --inside segmentation.seg.nrrd:lung \\\n"
        "   --obstacle segmentation.seg.nrrd:vessels \\\n"
        "   --pierce segmentation.seg.nrrd:airways --cost-map risk.nii.gz \\\n"
        "   --start points.mrk.json:entry --toward points.mrk.json:aim \\\n"
        "   --goal points.mrk.json:target",
    .flags = flags,
    .run = init};
