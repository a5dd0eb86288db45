#include "cli/drawing.h"

#include "cli/cli.h"

#include <bevel/probe.h>
#include <math.h>
#include <stdlib.h>

enum {
    SITES_PER_START = 4096,  /* evenly spread over a surface */
    GOALS_PER_START = 200,   /* points tried before the start is given up */
    MOST_CANDIDATES = 20000, /* in a row that are rejected */
    PROOF_NODES = 1000000    /* spent on proving that a candidate is impossible */
};

typedef enum verdict { KEPT, NO_GOAL, IMPOSSIBLE, TRIVIAL } verdict;

/* SplitMix64, so that a seed means the same on every machine. */
static uint64_t next_bits(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15ULL;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
}

static double between(uint64_t *state, double low, double high) {
    return low + (high - low) * (double)(next_bits(state) >> 11) * 0x1p-53;
}

static bevel_error add_sites(cli_drawing *drawing, size_t index, bevel_pose *axes,
                             bevel_message *why) {
    bevel_start_def start = {.size = sizeof start};
    size_t count = 0, total = 0;
    bevel_error error = bevel_query_start(&drawing->model, index, &start, why);
    if (!error) {
        error = bevel_start_sites(&start, axes, SITES_PER_START, &count, &total, why);
    }
    cli_site *sites = realloc(drawing->sites, (drawing->site_count + count + 1) * sizeof *sites);
    if (!sites) {
        snprintf(why->text, sizeof why->text, "out of memory");
        return BEVEL_ERROR_MEMORY;
    }
    drawing->sites = sites;
    for (size_t i = 0; i < count; i++) {
        sites[drawing->site_count++] = (cli_site){axes[i], start.surface ? start.max_angle : 0};
    }
    return error;
}

int cli_drawing_begin(cli_drawing *drawing) {
    const double *entry = drawing->model.entry_direction;
    if (entry[0] != 0 || entry[1] != 0 || entry[2] != 0) {
        return cli_fail(CLI_BAD_INPUT, "the query has an entry, and drawn queries begin at theirs");
    }
    bevel_pose *axes = malloc(SITES_PER_START * sizeof *axes);
    int status = axes ? CLI_OK : cli_fail_memory();
    bevel_message why;
    for (size_t i = 0; status == CLI_OK && i < bevel_query_start_count(&drawing->model); i++) {
        status = cli_call(add_sites(drawing, i, axes, &why), &why);
    }
    free(axes);
    return status;
}

void cli_drawing_end(cli_drawing *drawing) {
    free(drawing->sites);
}

/* Uniform over the directions within the site's cone. */
static bevel_error draw_start(const cli_drawing *drawing, uint64_t *random, bevel_pose *start,
                              bevel_message *why) {
    const cli_site *site = &drawing->sites[next_bits(random) % drawing->site_count];
    const double roll = between(random, -M_PI, M_PI);
    const bevel_arc tilt = {roll, acos(between(random, cos(site->max_angle), 1)), 1};
    const bevel_error error = bevel_pose_along(&site->axis, &tilt, 1, INFINITY, start, why);
    for (int i = 0; i < 3; i++) {
        start->position[i] = site->axis.position[i];
    }
    return error;
}

/* The one arc to a point that is uniform over the volume of the half shell ahead. An arc's chord
 * leaves its start at half the angle that the arc turns through. */
static bevel_arc draw_arc(const cli_drawing *drawing, uint64_t *random) {
    const double chord = cbrt(between(random, pow(drawing->nearest, 3), pow(drawing->farthest, 3)));
    const double aside = acos(between(random, 0, 1));
    const double curvature = 2 * sin(aside) / chord;
    return (bevel_arc){between(random, -M_PI, M_PI), curvature, 2 * aside / curvature};
}

/* Draws arcs until one ends in free space, and keeps the needle's limits. */
static bevel_error draw_goal(const cli_drawing *drawing, const bevel_probe *probe, uint64_t *random,
                             bevel_query *query, verdict *outcome, bevel_message *why) {
    bevel_error error = BEVEL_OK;
    *outcome = NO_GOAL;
    for (int i = 0; !error && *outcome == NO_GOAL && i < GOALS_PER_START; i++) {
        const bevel_arc arc = draw_arc(drawing, random);
        if (!(arc.curvature * query->min_radius <= 1 && arc.length <= query->max_length &&
              arc.curvature * arc.length <= query->max_turn)) {
            continue;
        }
        bevel_pose end;
        double clearance = 0;
        int is_free = 0;
        error = bevel_probe_arc(probe, &query->start, 0, &arc, &is_free, &end, NULL, why);
        if (!error) {
            error = bevel_probe_clearance(probe, end.position, 1, &clearance, NULL, why);
        }
        if (!error && clearance > 0) {
            *outcome = is_free ? TRIVIAL : KEPT;
            query->goal = (bevel_goal){{end.position[0], end.position[1], end.position[2]},
                                       .tolerance = drawing->tolerance};
        }
    }
    return error;
}

/* Only a proof rejects a pair. Keeping just those that Bevel solves would favour it in a race. */
static bevel_error try_to_refute(bevel_world *world, const bevel_query *query, verdict *outcome,
                                 bevel_message *why) {
    bevel_options options;
    bevel_options_init(&options, sizeof options);
    options.gap = 1e6; /* any plan settles it */
    bevel_search *search = NULL;
    bevel_result result = {.size = sizeof result};
    bevel_error error = bevel_search_create(world, query, &options, &search, why);
    if (!error) {
        error = bevel_search_run(search, INFINITY, PROOF_NODES, why);
    }
    if (!error) {
        error = bevel_search_result(search, &result, why);
    }
    *outcome = result.status == BEVEL_STATUS_INFEASIBLE ? IMPOSSIBLE : KEPT;
    bevel_search_destroy(search);
    return error;
}

/* Each candidate has a stream of its own, so a change in one verdict moves no other candidate. */
static bevel_error draw_candidate(cli_drawing *drawing, bevel_query *query, verdict *outcome,
                                  bevel_message *why) {
    uint64_t stream = drawing->seed;
    stream = next_bits(&stream) + drawing->candidates++;
    uint64_t random = next_bits(&stream);
    bevel_probe *probe = NULL;
    bevel_error error = draw_start(drawing, &random, &query->start, why);
    if (!error) {
        error = bevel_probe_create(drawing->world, query, &probe, why);
    }
    if (!error) {
        error = draw_goal(drawing, probe, &random, query, outcome, why);
    }
    bevel_probe_destroy(probe);
    return error || *outcome != KEPT ? error : try_to_refute(drawing->world, query, outcome, why);
}

int cli_draw(cli_drawing *drawing, cli_drawn *drawn) {
    bevel_query query = drawing->model;
    query.start_def_count = query.goal_def_count = 0;
    query.more_start_count = query.more_goal_count = 0;
    query.goal = (bevel_goal){.tolerance = drawing->tolerance};
    query.uncertainty = (bevel_uncertainty){0};
    for (int i = 0; i < MOST_CANDIDATES; i++) {
        verdict outcome = NO_GOAL;
        bevel_message why;
        const int status = cli_call(draw_candidate(drawing, &query, &outcome, &why), &why);
        if (status != CLI_OK || outcome == KEPT) {
            *drawn = (cli_drawn){query.start, query.goal};
            return status;
        }
        drawing->impossible += outcome == IMPOSSIBLE;
        drawing->trivial += outcome == TRIVIAL;
    }
    return cli_fail(
        CLI_NEGATIVE,
        "none of %d pairs in a row was kept. So far %zu were impossible and %zu trivial, "
        "and the rest had no free goal in reach from --nearest to --farthest",
        MOST_CANDIDATES, drawing->impossible, drawing->trivial);
}
