#include "planner/refine/shooting.h"

#include "planner/task/cost.h"

#include <string.h>

/* Tuning: the ever shorter tries along one step, and the steps that may mend a converged plan. */
enum { MOST_HALVINGS = 4, MOST_REPAIRS = 5 };

/* Tuning, in mm: the longest link, unless there are too many, and the shortest arc under any limit.
 */
static const double LINK = 3, SHORTEST_ARC = 1e-3;

/* Tuning: it stops at a step that gains less than this share of the cost, or this many mm^3 of
 * straying. */
static const double COST_TOLERANCE = 1e-4, STRAY_TOLERANCE = 1e-5;

typedef struct descent {
    bv_run *run;
    bv_shooting_options options;
    bv_shot *here, *there;
    bv_dense_qp qp;
    bv_shooting_weights weights;
    double price, gain; /* of a mm of violation, and of the last step, in units */
    bv_arc_list *best;
    double best_value;
} descent;

double bv_later_roll(const bv_arc_list *list) {
    double sum = 0;
    for (size_t i = 1; i < list->count; i++)
        sum += fabs(list->arcs[i].roll);
    return sum;
}

static void cut_into_links(bv_shot *shot) {
    const bv_arc_list *list = &shot->list;
    const double spare = (double)(BV_MAX_PATH - list->count) + 0.5;
    const double longest = bv_max(LINK, bv_plan_length(list->arcs, list->count) / spare);
    double bearing = 0;
    shot->path.count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const bv_arc arc = list->arcs[i];
        const int pieces = (int)(arc.length / longest) + 1;
        bearing += arc.roll;
        const bv_link link = {{arc.curvature * cos(bearing), arc.curvature * sin(bearing)},
                              arc.length / pieces,
                              false};
        for (int piece = 0; piece < pieces; piece++)
            shot->path.links[shot->path.count++] = link;
        shot->last_link[i] = shot->path.count - 1;
    }
}

/* A place on the reference, which moves along it. */
typedef struct cursor {
    const bv_arc *next, *end;
    bv_curve curve;
    double depth; /* along that curve; it may be a little past either end */
} cursor;

static bv_vec abreast_of(cursor *c, bv_vec point) {
    bv_frame frame = c->curve.start;
    for (int round = 0; round < 3; round++) {
        for (; c->depth > c->curve.length && c->next < c->end; c->next++) {
            const bv_frame joint = bv_curve_frame(&c->curve, c->curve.length);
            c->depth -= c->curve.length;
            c->curve = bv_curve_from_arc(&joint, *c->next);
        }
        frame = bv_curve_frame(&c->curve, c->depth);
        c->depth += bv_dot(bv_sub(point, frame.position), frame.tangent);
    }
    return frame.position;
}

/* Replaces the cost with half the integral of the squared distance from the reference, and a price
 * for ending before or after it. */
static void measure_straying(const bv_task *task, const bv_arc_list *reference, bv_shot *shot) {
    cursor c = {reference->arcs, reference->arcs + reference->count, {task->start, 0, 0}, 0};
    bv_linearisation *model = &shot->model;
    bv_frame frame = task->start;
    const bv_frame end = bv_plan_frame(&task->start, reference->arcs, reference->count, INFINITY);
    const double beyond = bv_dot(bv_sub(model->end.position, end.position), end.tangent);
    model->end_density = BV_END_WEIGHT * beyond;
    model->cost = model->end_density * beyond / 2;
    for (int i = 0; i < shot->path.count; i++) {
        bv_link half = shot->path.links[i];
        const double length = half.length;
        half.length /= 2;
        bv_link_follow(&half, &frame, NULL);
        const bv_vec offset = bv_sub(frame.position, abreast_of(&c, frame.position));
        const double aside[2] = {bv_dot(offset, frame.normal),
                                 bv_dot(offset, bv_frame_binormal(&frame))};
        model->links[i] = (bv_link_model){.stiffness = {length, 0, length}};
        for (int b = 0; b < 3; b++)
            for (int a = 0; a < 2; a++)
                model->links[i].force[b][a] = length * aside[a] * (b == 1 ? 0.5 : 0.25);
        model->cost += length * (aside[0] * aside[0] + aside[1] * aside[1]) / 2;
        bv_link_follow(&half, &frame, NULL);
    }
}

static void evaluate(descent *d, bv_shot *shot) {
    const bv_task *task = &d->run->task;
    bv_linearisation *model = &shot->model;
    cut_into_links(shot);
    bv_linearise(task, &shot->path,
                 bv_cost_is_uniform(task) ? 0.8 * task->scale : 0.6 * bv_cost_spacing(task), false,
                 model);
    if (d->options.reference)
        measure_straying(task, d->options.reference, shot);
    const double excess = bv_later_roll(&shot->list) - d->options.max_total_roll;
    model->violation = bv_max(model->violation, excess);
    model->valid &= excess <= 0;
    bv_run_spend(d->run, model->nodes);
    if (model->valid && model->cost < d->best_value) {
        d->best_value = model->cost;
        *d->best = shot->list;
    }
}

static void hold_within_limits(const descent *d, bv_arc *arc, size_t index) {
    arc->roll =
        index > 0 && d->options.max_total_roll <= 1e-6 ? 0 : remainder(arc->roll, 2 * BV_PI);
    arc->roll = fabs(arc->roll) < 1e-8 ? 0 : arc->roll;
    arc->curvature = bv_clamp(arc->curvature, 0, d->run->task.curvature);
    arc->length = bv_max(arc->length, d->options.min_arc_length);
}

static double merit(const descent *d, const bv_shot *shot) {
    return shot->model.cost / d->weights.unit + d->price * shot->model.violation;
}

static bool try_share(descent *d, double share) {
    const bv_arc_list *from = &d->here->list;
    const double *x = d->qp.x;
    d->there->list.count = from->count;
    for (size_t i = 0; i < from->count; i++) {
        bv_arc arc = from->arcs[i];
        if (bv_control_is_free(&d->options, from, i, BV_ROLL))
            arc.roll += share * *x++;
        if (bv_control_is_free(&d->options, from, i, BV_CURVATURE))
            arc.curvature += share * *x++ * d->run->task.curvature;
        arc.length += share * *x++;
        hold_within_limits(d, &arc, i);
        d->there->list.arcs[i] = arc;
    }
    evaluate(d, d->there);
    const double gain = merit(d, d->here) - merit(d, d->there);
    if (!(gain > 0) || (d->there->model.refused && !d->here->model.refused))
        return false;
    bv_shot *left = d->here;
    d->here = d->there;
    d->there = left;
    d->gain = gain;
    return true;
}

/* Returns the gain that the model promised, in units. */
static double descend(descent *d) {
    bv_dense_qp *qp = &d->qp;
    bv_shooting_weights *weights = &d->weights;
    weights->flips_zero = !weights->flips_zero;
    bv_shooting_model(&d->run->task, &d->options, d->here, weights, qp);
    double value = 0, pressure = 0;
    const int iterations = bv_dense_qp_solve(qp, &value);
    bv_run_spend(d->run,
                 qp->size * (qp->size * (size_t)(d->here->path.count + 2 * iterations) / 1000 +
                             (size_t)d->here->path.count / 8 + 1));
    d->gain = 0;
    if (iterations == 0)
        return 0;
    for (size_t r = 0; r < qp->row_count; r++)
        pressure += qp->multipliers[r];
    memcpy(weights->goal, qp->multipliers, sizeof weights->goal);
    d->price = bv_max(bv_max(1.5 * pressure, d->price / 2), 0.01);
    const double promised = d->price * d->here->model.violation - value;
    int halvings = 0;
    while (halvings < MOST_HALVINGS && !try_share(d, 1. / (1 << halvings)))
        halvings++;
    weights->damping *= halvings > 0 ? 1 << halvings : d->gain > 0.5 * promised ? 0.4 : 1;
    weights->damping = bv_max(weights->damping, 1e-3);
    return halvings < MOST_HALVINGS ? bv_max(d->gain, promised / 4) : promised;
}

static void minimise(descent *d) {
    const bv_linearisation *first = &d->here->model;
    const bool tracks = d->options.reference != NULL;
    d->weights.unit = tracks ? 1 : first->cost / first->length;
    d->weights.damping = tracks || bv_cost_is_uniform(&d->run->task) ? 0.05 : 0.5;
    d->weights.goal[0] = tracks ? 0 : 1;
    if (!(d->weights.unit > 0 && isfinite(d->weights.unit)))
        return;
    const double tolerance = tracks ? STRAY_TOLERANCE : COST_TOLERANCE * first->length;
    for (int step = 0; step < d->options.steps && bv_run_spend(d->run, 0); step++) {
        const double hope = descend(d);
        if (d->here->model.cost - 10 * hope * d->weights.unit > d->options.rival)
            return;
        if (hope < tolerance)
            break;
    }
    /* Heavily damped steps change nothing but what the limits ask. */
    for (int step = 0; step < MOST_REPAIRS && !d->here->model.valid && bv_run_spend(d->run, 0);
         step++) {
        d->weights.damping = bv_max(d->weights.damping, 0.1) * 10;
        descend(d);
    }
}

bv_status bv_shoot(bv_run *run, const bv_shooting_options *options, bv_arc_list *list,
                   double *value) {
    descent d = {.run = run, .options = *options, .best = list, .best_value = INFINITY};
    d.options.min_arc_length = bv_max(options->min_arc_length, SHORTEST_ARC);
    size_t unknowns = 1;
    for (size_t i = 0; i < list->count; i++) {
        hold_within_limits(&d, &list->arcs[i], i);
        for (bv_control control = BV_ROLL; control < BV_CONTROLS; control++)
            unknowns += bv_control_is_free(options, list, i, control);
    }
    bv_status status = bv_dense_qp_init(&d.qp, unknowns, BV_SHOOTING_ROWS, run->ledger);
    bv_shot *shots = bv_allocate(run->ledger, 2, sizeof *shots, &status);
    if (status == BV_OK && list->count > 0) {
        d.here = shots;
        d.there = shots + 1;
        d.here->list = *list;
        evaluate(&d, d.here);
        minimise(&d);
        if (d.best_value == INFINITY)
            *list = d.here->list;
    }
    *value = d.best_value;
    bv_release(shots);
    bv_dense_qp_destroy(&d.qp);
    return status;
}
