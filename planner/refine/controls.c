#include "planner/refine/controls.h"

/* More arcs than this gain little, and a step's work grows with their cube. */
enum {
    MOST_ARCS = 20,
    TRACKING_STEPS = 3,
    CLOSE_TRACKING_STEPS = 15,
    COST_STEPS = 40,
    ATTEMPTS = 3
};

static void list_arcs(const bv_task *task, const bv_path *path, bv_arc_list *list) {
    list->count = bv_path_to_arcs(path, task->curvature, list->arcs);
}

bool bv_path_keeps_control_limits(const bv_task *task, const bv_path *path) {
    const bv_control_limits *limits = &task->query.controls;
    if (!bv_limits_controls(limits))
        return true;
    bv_arc_list list;
    list_arcs(task, path, &list);
    bool keeps = (limits->max_arcs == 0 || list.count <= limits->max_arcs) &&
                 (limits->max_total_roll == 0 || bv_later_roll(&list) <= limits->max_total_roll);
    for (size_t i = 0; i < list.count; i++)
        keeps &= list.arcs[i].length >= limits->min_arc_length;
    return keeps;
}

/* Evenly spread in [0, 1), and 0.5 at the first attempt. */
static double scatter(unsigned attempt, double stride) {
    return fmod(0.5 + attempt * stride, 1);
}

/* The link to join with the next: about that which moves the curve least, among those that have a
 * link under `shortest`, if any has. */
static int best_join(const bv_path *path, double shortest, unsigned attempt) {
    int best = 0;
    double least = INFINITY, depth = 0;
    for (int i = 0; i + 1 < path->count; i++) {
        const bv_link *a = &path->links[i], *b = a + 1;
        depth += a->length;
        const double error = hypot(a->bend[0] - b->bend[0], a->bend[1] - b->bend[1]) * a->length *
                             b->length * exp(3 * scatter(attempt, 0.618034 * (1 + floor(depth))));
        const double rank = bv_min(a->length, b->length) < shortest ? -1 / (1 + error) : error;
        if (rank < least) {
            least = rank;
            best = i;
        }
    }
    return best;
}

static bool needs_joining(const bv_task *task, const bv_path *path, unsigned attempt) {
    const bv_control_limits *limits = &task->query.controls;
    const size_t most =
        limits->max_arcs > 0 && limits->max_arcs < MOST_ARCS ? limits->max_arcs : MOST_ARCS;
    bool needs =
        (size_t)path->count > most || path->count * limits->min_arc_length > bv_path_length(path);
    for (int i = 0; i < path->count; i++)
        needs |= path->links[i].length < 0.7 * limits->min_arc_length;
    if (needs || limits->max_total_roll == 0)
        return needs;
    /* The optimiser can take off some roll, and needs a few arcs to do it with. */
    bv_arc_list list;
    list_arcs(task, path, &list);
    const double share = scatter(attempt, 0.754878);
    return path->count > 2 + (int)(5 * share) &&
           bv_later_roll(&list) > limits->max_total_roll * (1 + share);
}

/* With no roll to spend, every arc bends the way that the path does on the whole. */
static void flatten(bv_path *path) {
    double mean[2] = {0, 0}, left = bv_path_length(path);
    for (int i = 0; i < path->count; i++) {
        const bv_link *link = &path->links[i];
        for (int a = 0; a < 2; a++)
            mean[a] += link->bend[a] * link->length * (left - link->length / 2);
        left -= link->length;
    }
    const double square = mean[0] * mean[0] + mean[1] * mean[1] + 1e-30;
    for (bv_link *link = path->links; link < path->links + path->count; link++) {
        const double along = bv_max((link->bend[0] * mean[0] + link->bend[1] * mean[1]) / square,
                                    1e-6 / sqrt(square) * (double)(1 + link - path->links));
        link->bend[0] = along * mean[0];
        link->bend[1] = along * mean[1];
    }
}

static bv_shooting_options options_within(const bv_control_limits *limits) {
    return (bv_shooting_options){.min_arc_length = limits->min_arc_length,
                                 .max_total_roll =
                                     limits->max_total_roll > 0 ? limits->max_total_roll : INFINITY,
                                 .rival = INFINITY};
}

/* Joining moves all that follows, so it then takes `steps` back toward the path. *straying is as
 * bv_shoot's value. */
static bv_status join_and_track(bv_run *run, const bv_path *path, unsigned attempt, int steps,
                                bv_arc_list *list, double *straying) {
    const bv_task *task = &run->task;
    const bv_control_limits *limits = &task->query.controls;
    bv_path joined;
    bv_arc_list reference;
    bv_path_copy(&joined, path);
    while (joined.count > 1 && needs_joining(task, &joined, attempt))
        bv_path_join(&joined, best_join(&joined, 0.7 * limits->min_arc_length, attempt));
    if (limits->max_total_roll > 0 && limits->max_total_roll < 0.1)
        flatten(&joined);
    list_arcs(task, path, &reference);
    list_arcs(task, &joined, list);
    bv_shooting_options options = options_within(limits);
    options.reference = &reference;
    options.steps = steps;
    return bv_shoot(run, &options, list, straying);
}

static bv_status fit(bv_run *run, const bv_path *path, unsigned attempt) {
    bv_arc_list list;
    double cost = INFINITY;
    bv_status status = join_and_track(run, path, attempt, TRACKING_STEPS, &list, &cost);
    bv_shooting_options options = options_within(&run->task.query.controls);
    options.steps = COST_STEPS;
    options.rival = run->best.cost;
    if (status == BV_OK)
        status = bv_shoot(run, &options, &list, &cost);
    run->nodes += 20;
    return status == BV_OK && cost < run->best.cost * 1.002
               ? bv_run_offer(run, list.arcs, list.count, NULL)
               : status;
}

bv_status bv_fit_control_limits(bv_run *run, const bv_path *path) {
    bv_status status = BV_OK;
    for (int i = 0; i < ATTEMPTS && status == BV_OK && bv_run_spend(run, 0); i++)
        status = fit(run, path, i == 0 ? 0 : (unsigned)(run->nodes % 100003));
    return status;
}

bv_status bv_approximate_within_control_limits(bv_run *run, bv_arc_list *list) {
    bv_path path;
    bv_path_from_arcs(&path, list->arcs, list->count, 0);
    bv_status status = BV_OK;
    double least = bv_path_keeps_control_limits(&run->task, &path) ? 0 : INFINITY;
    for (unsigned i = 0; i < ATTEMPTS && least > 0 && status == BV_OK; i++) {
        bv_arc_list trial;
        double straying = INFINITY;
        status = join_and_track(run, &path, i, CLOSE_TRACKING_STEPS, &trial, &straying);
        if (straying < least) {
            least = straying;
            *list = trial;
        }
    }
    return status;
}
