#include "planner/refine/linearise.h"

#include "planner/task/collision.h"
#include "planner/task/contacts.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

#include <string.h>

/* Tuning, in the task's scale: obstacles with less clearance than this shape the next step. */
#define NEAR 0.5

/* Tuning, likewise. A penalty starts at this clearance, so that it centres a path in a narrow
 * passage. It is the square of the shortfall times half this stiffness, in mm of path. */
#define PENALISED 0.04
#define STIFFNESS 100

/* Tuning. A link is linearised in pieces of at most this many samples, and its obstacles in spans
 * of this length, in the task's scale. */
enum { PIECE = 16 };
#define SPAN 2.5

typedef struct walk {
    const bv_task *task;
    bv_linearisation *model;
    int link;
    bv_curve curve;
    double facing[2];
    bool penalises;
    double near;            /* the clearance under which an obstacle counts */
    double least_slack;     /* of the constraints */
    double least_clearance; /* of the obstacles that are penalised */
} walk;

/* From the curve's normal and binormal to the unrolled frame. */
static void unroll(const walk *at, double normal, double binormal, double out[2]) {
    out[0] = at->facing[0] * normal - at->facing[1] * binormal;
    out[1] = at->facing[1] * normal + at->facing[0] * binormal;
}

static void add_constraint(walk *at, const bv_frame *frame, double share, bv_vec away, double slack,
                           bool is_turn) {
    bv_linearisation *model = at->model;
    at->least_slack = bv_min(at->least_slack, slack);
    bv_constraint *constraint = &model->constraints[model->constraint_count];
    if (model->constraint_count < BV_MAX_CONSTRAINTS) {
        model->constraint_count++;
    } else {
        constraint = model->constraints;
        for (int i = 1; i < BV_MAX_CONSTRAINTS; i++)
            if (model->constraints[i].slack > constraint->slack)
                constraint = &model->constraints[i];
        if (constraint->slack <= slack)
            return;
    }
    *constraint =
        (bv_constraint){.link = at->link, .is_turn = is_turn, .share = share, .slack = slack};
    unroll(at, bv_dot(away, frame->normal), bv_dot(away, bv_frame_binormal(frame)),
           constraint->away);
}

static void add_penalty(walk *at, const bv_frame *frame, double t, const bv_span_contact *contact) {
    const double stiffness = STIFFNESS / at->task->scale;
    const double depth = at->near - contact->clearance;
    at->least_clearance = bv_min(at->least_clearance, contact->clearance);
    bv_link_model *sums = &at->model->links[at->link];
    double away[2];
    unroll(at, bv_dot(contact->away, frame->normal),
           bv_dot(contact->away, bv_frame_binormal(frame)), away);
    const double weights[3] = {(1 - t) * (1 - t), 2 * t * (1 - t), t * t};
    for (int b = 0; b < 3; b++)
        for (int a = 0; a < 2; a++)
            sums->force[b][a] -= weights[b] * stiffness * depth * away[a];
    sums->stiffness[0] += stiffness * away[0] * away[0];
    sums->stiffness[1] += stiffness * away[0] * away[1];
    sums->stiffness[2] += stiffness * away[1] * away[1];
    at->model->cost += stiffness * depth * depth / 2;
}

static void linearise_span(walk *at, double from, double to) {
    const bv_span span = bv_curve_span(&at->curve, from, to);
    bv_span_contact contacts[BV_MAX_SPAN_CONTACTS];
    const int count = bv_span_contacts(at->task, &span, at->near, contacts);
    for (int i = 0; i < count; i++) {
        const double depth = from + contacts[i].depth;
        const bv_frame frame = bv_curve_frame(&at->curve, depth);
        if (at->penalises)
            add_penalty(at, &frame, depth / at->curve.length, &contacts[i]);
        else
            add_constraint(at, &frame, depth / at->curve.length, contacts[i].away,
                           contacts[i].clearance, false);
    }
    at->model->nodes += 2;
}

static void linearise_obstacles(walk *at, const bv_points *points, int count, double from,
                                double step) {
    float bounds[PIECE];
    const double near = bv_max(at->near, step / 2 + bv_scp_margin(at->task));
    bv_clearance_bounds_within(at->task, points, count, near, bounds);
    const double radius = 1 / bv_max(at->curve.curvature, at->task->curvature);
    const int per_span = (int)bv_clamp(bv_min(SPAN * at->task->scale, radius) / step, 1, PIECE);
    for (int first = 0; first < count; first += per_span) {
        const int end = first + per_span < count ? first + per_span : count;
        float least = INFINITY;
        for (int i = first; i < end; i++)
            least = bounds[i] < least ? bounds[i] : least;
        if (least < near)
            linearise_span(at, from + first * step, from + end * step);
    }
}

static void linearise_cost(walk *at, const bv_points *points, int count, double from, double step) {
    const bv_task *task = at->task;
    float densities[PIECE];
    bv_points gradients;
    bv_densities(task, points, count, densities, &gradients);
    bv_link_model *sums = &at->model->links[at->link];
    const bv_frame frame = bv_curve_frame(&at->curve, from + step / 2);
    const bv_vec binormal = bv_frame_binormal(&frame);
    const double k = at->curve.curvature, floor = task->cost->floor;
    for (int i = 0; i < count; i++) {
        const bv_vec gradient = {gradients.x[i], gradients.y[i], gradients.z[i]};
        const double turn = k * step * i, t = (from + (i + 0.5) * step) / at->curve.length;
        const double inward = bv_dot(gradient, frame.normal) * (1 - turn * turn / 2) -
                              bv_dot(gradient, frame.tangent) * turn;
        double slope[2];
        unroll(at, inward, bv_dot(gradient, binormal), slope);
        /* A push toward the centre of the turn also shortens the curve. */
        const double weights[3] = {(1 - t) * (1 - t) * step, 2 * t * (1 - t) * step, t * t * step};
        for (int b = 0; b < 3; b++)
            for (int a = 0; a < 2; a++)
                sums->force[b][a] += weights[b] * (slope[a] - densities[i] * k * at->facing[a]);
        /* As if the density rose from its floor like a parabola. */
        const double curving = step / (2 * densities[i] - floor + 1e-30);
        sums->stiffness[0] += curving * slope[0] * slope[0];
        sums->stiffness[1] += curving * slope[0] * slope[1];
        sums->stiffness[2] += curving * slope[1] * slope[1];
        sums->cost += densities[i] * step;
    }
    at->model->end_density = densities[count - 1];
}

static void linearise_uniform_cost(walk *at) {
    bv_link_model *sums = &at->model->links[at->link];
    at->model->end_density = at->task->cost->constant;
    sums->cost = at->model->end_density * at->curve.length;
    for (int b = 0; b < 3; b++)
        for (int a = 0; a < 2; a++)
            sums->force[b][a] -= sums->cost / 3 * at->curve.curvature * at->facing[a];
}

static void linearise_turn(walk *at) {
    const bv_query *query = &at->task->query;
    const double cosine = bv_curve_least_cosine(&at->curve, query->entry_direction);
    /* The cosine changes no faster than the angle. */
    if (cosine > at->task->least_cosine + 0.15 || query->max_turn >= BV_PI)
        return;
    const bv_frame end = bv_curve_frame(&at->curve, at->curve.length);
    const double angle = acos(bv_clamp(cosine, -1, 1)), lever = bv_scp_lever(at->task);
    add_constraint(at, &end, 1, bv_scale(query->entry_direction, lever / bv_max(sin(angle), 1e-3)),
                   lever * (query->max_turn - angle), true);
}

static void linearise_link(walk *at, double spacing) {
    const bv_task *task = at->task;
    memset(&at->model->links[at->link], 0, sizeof *at->model->links);
    const int samples =
        (int)bv_max(at->curve.length / spacing, at->curve.length * at->curve.curvature) + 1;
    const double step = at->curve.length / samples;
    for (int first = 0; first < samples; first += PIECE) {
        const int count = samples - first < PIECE ? samples - first : PIECE;
        bv_points points;
        bv_task_points(task, &at->curve, (first + 0.5) * step, step, count, &points);
        linearise_obstacles(at, &points, count, first * step, step);
        if (!bv_cost_is_uniform(task))
            linearise_cost(at, &points, count, first * step, step);
        at->model->nodes++;
    }
    if (bv_cost_is_uniform(task))
        linearise_uniform_cost(at);
    else if (task->cost->uses_direction || task->world->sampled)
        at->model->links[at->link].cost = bv_curve_cost(task, &at->curve, INFINITY);
    linearise_turn(at);
    if (task->world->sampled && !at->model->refused)
        at->model->refused = !bv_curve_passes_samples(task, &at->curve);
}

static double goal_violation(const bv_task *task, const bv_frame *end) {
    const bv_goal *goal = &task->query.goal;
    const double lever = bv_scp_lever(task);
    const bv_sphere inner = bv_goal_inner_ball(goal, end->position);
    const double miss =
        bv_distance(end->position, inner.centre) - bv_within_margin(task, inner.radius);
    if (!goal->directed)
        return miss;
    return bv_max(miss, lever * bv_angle_between(end->tangent, goal->direction) -
                            bv_within_margin(task, lever * goal->direction_tolerance));
}

void bv_linearise(const bv_task *task, const bv_path *path, double spacing, bool penalises,
                  bv_linearisation *model) {
    walk at = {.task = task,
               .model = model,
               .least_slack = INFINITY,
               .least_clearance = INFINITY,
               .penalises = penalises,
               .near = (penalises ? PENALISED : NEAR) * task->scale};
    model->cost = model->length = 0;
    model->refused = model->is_too_tight = false;
    model->constraint_count = 0;
    model->nodes = 1;
    model->end = task->start;
    for (; at.link < path->count; at.link++) {
        at.curve = bv_link_follow(&path->links[at.link], &model->end, at.facing);
        linearise_link(&at, spacing);
        model->cost += model->links[at.link].cost;
        model->length += at.curve.length;
        model->is_too_tight |= bv_is_too_tight(task, &at.curve);
    }
    const double slack = bv_min(at.least_slack, task->length - model->length);
    model->violation =
        bv_max(bv_max(bv_scp_margin(task) - slack, 0), goal_violation(task, &model->end));
    model->valid = bv_min(slack, at.least_clearance) >= 2 * BV_SAFETY && !model->refused &&
                   !model->is_too_tight && bv_goal_reached(task, &model->end);
}
