#include "cli/draft_regions.h"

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

static void add_obstacle(cli_draft *draft, json_t *list, const char *flag, const char *text,
                         bool is_pierced) {
    json_t *obstacle = cli_draft_obstacle(draft, flag, text);
    if (is_pierced) {
        cli_draft_put(draft, obstacle, "entry_clearing",
                      json_real(cli_number(draft->arguments, "--entry-clearing", 3)));
    }
    cli_draft_margin(draft, obstacle, text);
    cli_draft_put(draft, list, NULL, obstacle);
}

/* The mask that is entered is added apart, whichever flag names it too. */
static void add_obstacles(cli_draft *draft, json_t *list, const char *flag, bool is_pierced) {
    const char *text = NULL;
    for (size_t i = 0; (text = cli_text_at(draft->arguments, flag, i)); i++) {
        if (!cli_has_value(draft->arguments, "--enter-from", text)) {
            add_obstacle(draft, list, flag, text, is_pierced);
        }
    }
}

static json_t *draft_scene(cli_draft *draft) {
    json_t *scene = json_pack("{s[] s[]}", "obstacles", "inside");
    json_t *obstacles = json_object_get(scene, "obstacles");
    json_t *inside = json_object_get(scene, "inside");
    const char *entered = cli_text(draft->arguments, "--enter-from", NULL);
    if (entered) {
        add_obstacle(draft, strcmp(cli_heading(draft->arguments), "in") == 0 ? inside : obstacles,
                     "--enter-from", entered, true);
    }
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

static json_t *draft_starts(cli_draft *draft) {
    json_t *list = json_array();
    const char *text = NULL;
    for (size_t i = 0; (text = cli_text_at(draft->arguments, "--start", i)); i++) {
        json_t *start = cli_draft_place(draft, "--start", text);
        finish_start(draft, start);
        cli_draft_put(draft, list, NULL, start);
    }
    if (cli_has(draft->arguments, "--enter-from")) {
        cli_draft_put(draft, list, NULL, cli_draft_surface(draft));
    }
    return list;
}

static void add_goal(cli_draft *draft, json_t *list, json_t *goal) {
    cli_draft_numbers(draft, goal, "direction", "--goal-direction", 3);
    cli_draft_number(draft, goal, "direction_tolerance_deg", "--goal-angle-deg");
    cli_draft_put(draft, list, NULL, goal);
}

static json_t *draft_goals(cli_draft *draft) {
    json_t *list = json_array();
    const char *text = NULL;
    for (size_t i = 0; (text = cli_text_at(draft->arguments, "--goal", i)); i++) {
        json_t *goal = cli_draft_place(draft, "--goal", text);
        cli_draft_put(draft, goal, "tolerance",
                      json_real(cli_number(draft->arguments, "--tolerance", 1)));
        add_goal(draft, list, goal);
    }
    for (size_t i = 0; (text = cli_text_at(draft->arguments, "--goal-mask", i)); i++) {
        add_goal(draft, list, cli_draft_goal_mask(draft, text));
    }
    return list;
}

/* Takes over `list`. */
static void put_ends(cli_draft *draft, json_t *query, const char *singular, const char *plural,
                     json_t *list) {
    const bool is_one = json_array_size(list) == 1;
    cli_draft_put(draft, query, is_one ? singular : plural,
                  json_incref(is_one ? json_array_get(list, 0) : list));
    json_decref(list);
}

static json_t *draft_problem(cli_draft *draft) {
    json_t *query = json_object(), *root = json_pack("{si}", "format", 1);
    cli_draft_text(draft, query, "name", cli_text(draft->arguments, "--name", "plan"));
    put_ends(draft, query, "start", "starts", draft_starts(draft));
    put_ends(draft, query, "goal", "goals", draft_goals(draft));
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
                                           {"--goal-direction", "--goal-angle-deg"},
                                           {"--heading", "--enter-from"},
                                           {"--max-angle-deg", "--enter-from"},
                                           {"--within", "--enter-from"},
                                           {"--smoothing", "--enter-from"},
                                           {"--scope-diameter", "--enter-from"},
                                           {"--trachea", "--scope-diameter"},
                                           {"--depth", "--goal-mask"},
                                           {"--tolerance", "--goal"},
                                           {"--direction", "--start"},
                                           {"--toward", "--start"},
                                           {"--quaternion", "--start"},
                                           {"--cone-deg", "--start"}};
    if ((!cli_has(arguments, "--start") && !cli_has(arguments, "--enter-from")) ||
        (!cli_has(arguments, "--goal") && !cli_has(arguments, "--goal-mask"))) {
        return cli_fail(CLI_BAD_INPUT, "--start and --goal are needed, or --enter-from and "
                                       "--goal-mask in their places; see `bevel init --help`");
    }
    for (size_t i = 0; i < sizeof needs / sizeof *needs; i++) {
        if (cli_has(arguments, needs[i][0]) && !cli_has(arguments, needs[i][1])) {
            return cli_fail(CLI_BAD_INPUT, "%s needs %s", needs[i][0], needs[i][1]);
        }
    }
    if (cli_has(arguments, "--entry-clearing") && !cli_has(arguments, "--pierce") &&
        !cli_has(arguments, "--pierce-inside") && !cli_has(arguments, "--enter-from")) {
        return cli_fail(CLI_BAD_INPUT, "--entry-clearing needs --pierce or --pierce-inside, to "
                                       "name the masks that the needle enters through");
    }
    if (!cli_has(arguments, "--force") && access(out, F_OK) == 0) {
        return cli_fail(CLI_BAD_INPUT, "%s: exists already; choose another --out, or --force", out);
    }
    int status = check_heading(arguments);
    status = status == CLI_OK ? cli_check_region_flags(arguments) : status;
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

/* NULL on failure. jansson leaves out a key that it has no memory for, and still returns the text.
 */
static char *print_problem(const json_t *root) {
    errno = 0;
    char *text = json_dumps(root, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    if (errno == ENOMEM) {
        free(text);
        return NULL;
    }
    return text;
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
    char *text = print_problem(root);
    if (text && draft.status == CLI_OK && !cli_has(arguments, "--entry-clearing")) {
        cli_choose_clearings(&draft, root, text, out);
        free(text);
        text = print_problem(root);
    }
    json_decref(root);
    status = draft.status != CLI_OK ? draft.status
             : text                 ? save(arguments, out, text)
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
     "Voxels of pierced masks this near to the entry are no obstacle. Default: 3, or more if the "
     "needle, the margins and the voxels need it.",
     0, 0},
    {"--margin", CLI_NUMBER, "MM", "Extra clearance. Default 0.", 0, 0},
    {"--margin-for", CLI_TEXTS, "MASK=MM",
     "More clearance still from one of the masks or meshes above. May be repeated.", 0, 0},
    {"--transform", CLI_TEXT, "FORM", "sform or qform, for NIfTI files in which the two disagree.",
     0, 0},
    {"--enter-from", CLI_TEXT, "MASK",
     "Start anywhere on this mask's surface. It is added as a pierced mask: one to stay within for "
     "the heading `in`, and else one to avoid.",
     0, 0},
    {"--heading", CLI_TEXT, "WAY",
     "in, for an organ; out, for an airway; or airway, for a bronchoscope. Default: airway with "
     "--scope-diameter; out if the mask is also an --obstacle, or another is --inside; else in.",
     0, 0},
    {"--max-angle-deg", CLI_NUMBER, "DEGREES",
     "How far the needle may point from that heading. Default 30 for in, 60 for out and 45 for "
     "airway.",
     0, 180},
    {"--within", CLI_TEXT, "REGION", "Start only in this mask, or in the ball X,Y,Z,RADIUS.", 0, 0},
    {"--smoothing", CLI_POSITIVE, "MM", "The scale of the surface's normals. Default 2.", 0, 0},
    {"--scope-diameter", CLI_NUMBER, "MM",
     "Start only where a bronchoscope this wide gets to, pointing along the airway.", 0, 0},
    {"--trachea", CLI_TEXT, "X,Y,Z",
     "The top of the trachea. Default: the most superior wide airway.", 0, 0},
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
    {"--goal-mask", CLI_TEXTS, "MASK", "End anywhere in this mask. May be repeated.", 0, 0},
    {"--depth", CLI_NUMBER, "MM", "How far from every voxel outside it. Default 0.", 0, 0},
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
        " bevel init --out mine.json --inside lung.nii.gz --obstacle vessels.nii.gz \\\n"
        "   --enter-from airways.nii.gz --goal-mask nodule.nii.gz --cost-map risk.nii.gz\n"
        "Or from a pose to a point:\n"
        " bevel init --out pose.json --inside segmentation.seg.nrrd:lung \\\n"
        "   --obstacle segmentation.seg.nrrd:vessels \\\n"
        "   --pierce segmentation.seg.nrrd:airways --cost-map risk.nii.gz \\\n"
        "   --start points.mrk.json:entry --toward points.mrk.json:aim \\\n"
        "   --goal points.mrk.json:target",
    .flags = flags,
    .run = init};
