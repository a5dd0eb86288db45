/* Along an optimal plan, the second difference of the slope's costate is the force that the cost
 * puts on the plan, but for pushes from the obstacles that it touches. That costate points against
 * the turn where the curvature is at its limit, and is 0 elsewhere. At the end it is 0, and the
 * position's costate points out of the goal. These conditions are solved by least squares. */
#include "planner/bound/costates.h"

#include "planner/bound/tuning.h"
#include "planner/refine/band.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"

#include <string.h>

enum { SAMPLES = 16, ITERATIONS = 4, SEGMENT_WORK = 8000 };

/* The weight of a condition that is switched off, which keeps the system definite. */
#define LOOSE 1e-4

/* What is known of one segment, and of the turn into it. Vectors have no z. */
typedef struct plane {
    bv_vec force, torque; /* the derivatives of its cost by its chord's position and by its move */
    bv_vec slope, change; /* of its chord, and since the one before */
    bv_vec push;          /* the unit direction of an obstacle's push on its plane; or zero */
    bool is_wedged;       /* pushed from two directions */
    bv_vec price;         /* the slope's costate so far */
    bv_vec net_torque;    /* less what a steeper slope adds to the greatest turn */
} plane;

typedef struct fit {
    const bv_pass *pass;
    int count; /* of segments */
    double spacing, end_density;
    bv_frame end; /* in the world */
    plane planes[BV_MAX_SEGMENTS + 2];
    bv_band_row rows[BV_BAND_PADDING + 2 * (BV_MAX_SEGMENTS + 3)];
    double sides[BV_BAND_PADDING + 2 * (BV_MAX_SEGMENTS + 3)];
} fit;

static bv_vec flat(bv_vec v) {
    return (bv_vec){v.x, v.y, 0};
}

static bv_vec across(bv_vec v) {
    return (bv_vec){-v.y, v.x, 0};
}

static bv_vec unit_or_x(bv_vec v) {
    return bv_norm(v) > 1e-12 ? bv_unit(v) : (bv_vec){1, 0, 0};
}

static void note_push(plane *p, bv_vec away) {
    p->is_wedged |= bv_norm(p->push) > 0 && fabs(bv_dot(p->push, away)) < 0.8;
    p->push = away;
}

static void sample_segment(fit *f, int i, const bv_arc *arcs, size_t count) {
    const bv_task *task = f->pass->task;
    const bv_goal_frame *frame = f->pass->frame;
    const double *depths = f->pass->witness.depths, step = (depths[i + 1] - depths[i]) / SAMPLES;
    bv_frame tips[SAMPLES];
    bv_points points, gradients;
    float densities[SAMPLES];
    for (int n = 0; n < SAMPLES; n++) {
        tips[n] = bv_plan_frame(&task->start, arcs, count, depths[i] + (n + 0.5) * step);
        bv_points_set(task, &points, n, tips[n].position);
    }
    bv_densities(task, &points, SAMPLES, densities, &gradients);
    plane *p = &f->planes[i];
    for (int n = 0; n < SAMPLES; n++) {
        const bv_vec gradient = flat(
            bv_turn_to_goal_frame(frame, (bv_vec){gradients.x[n], gradients.y[n], gradients.z[n]}));
        const bv_vec tangent = bv_turn_to_goal_frame(frame, tips[n].tangent);
        const double share = bv_to_goal_frame(frame, tips[n].position).z / f->spacing - i;
        p->force = bv_add_scaled(p->force, gradient, step);
        p->torque = bv_add_scaled(bv_add_scaled(p->torque, gradient, step * share), flat(tangent),
                                  densities[n] * tangent.z * step / f->spacing);
        const bv_contact contact =
            bv_nearest_contact(task, tips[n].position, BV_TOUCHING * frame->radius);
        for (int side = 0; side < 2 && contact.obstacle >= 0; side++)
            note_push(p + side, unit_or_x(flat(bv_turn_to_goal_frame(frame, contact.away))));
    }
    f->end_density = densities[SAMPLES - 1];
    p->slope = bv_scale(bv_sub(bv_witness_crossing(&f->pass->witness, i + 1),
                               bv_witness_crossing(&f->pass->witness, i)),
                        1 / f->spacing);
    p->change = i > 0 ? bv_sub(p->slope, p[-1].slope) : (bv_vec){0, 0, 0};
}

/* Asks that a sum of three neighbouring costates, from plane `first` on, be `value` along `way`. */
static void ask(fit *f, int first, const double times[3], bv_vec way, double value, double weight) {
    double row[BV_BAND], weighted[BV_BAND];
    const int at = BV_BAND_PADDING + 2 * first;
    for (int n = 0; n < BV_BAND; n++) {
        row[n] = times[n / 2] * (n & 1 ? way.y : way.x);
        weighted[n] = weight * row[n];
        f->sides[at + n] += weighted[n] * value;
    }
    bv_band_add(f->rows, at, row, weighted);
}

/* The same for a vector, with one weight along the unit `way` and another across it. */
static void ask_both(fit *f, int first, const double times[3], bv_vec value, bv_vec way,
                     double along, double sideways) {
    ask(f, first, times, way, bv_dot(value, way), along);
    ask(f, first, times, across(way), bv_dot(value, across(way)), sideways);
}

static void ask_of_plane(fit *f, int i) {
    const plane *p = &f->planes[i];
    const bv_vec force = bv_add(p->force, bv_sub(p[-1].net_torque, p->net_torque));
    ask_both(f, i - 1, (const double[3]){1, -2, 1}, force, unit_or_x(p->push),
             bv_norm(p->push) > 0 ? LOOSE : 1, p->is_wedged ? LOOSE : 1);

    /* The turns that lemma 3 allows fill an ellipse, and the costate is its inward normal. */
    const bv_vec middle = bv_add_scaled(p->slope, p->change, -0.5);
    const bv_vec normal =
        bv_add_scaled(p->change, across(middle), bv_dot(across(middle), p->change));
    const double most = f->spacing / f->pass->frame->radius * pow(1 + bv_dot(middle, middle), 1.5);
    const double unused =
        bv_clamp(BV_UNUSED_TURN * (1 - sqrt(bv_dot(normal, p->change)) / most), 0, 1);
    const bool is_backward = bv_dot(p->price, normal) > 0;
    ask_both(f, i, (const double[3]){1, 0, 0}, (bv_vec){0, 0, 0}, unit_or_x(normal),
             is_backward ? 1 : unused * unused + LOOSE, BV_ACROSS_TURN);
}

static void ask_of_end(fit *f) {
    const bv_goal_frame *frame = f->pass->frame;
    const bv_goal *goal = &f->pass->task->query.goal;
    const int last = f->count - 1;
    const bv_vec torque = f->planes[last].net_torque,
                 tangent = bv_turn_to_goal_frame(frame, f->end.tangent);
    bv_vec outward;
    bv_goal_distance(goal, f->end.position, &outward);
    outward = bv_turn_to_goal_frame(frame, outward);
    /* The position's costate after the last segment is the difference below, less the torque. Its
     * size makes up for the length that a move along the goal's edge saves. */
    const double difference[3] = {1, -1, 0}, entering = bv_max(-bv_dot(outward, tangent), 0);
    const bv_vec way = unit_or_x(flat(outward));
    const bv_vec position = bv_scale(flat(outward), f->end_density / bv_max(entering, LOOSE));
    ask_both(f, last, difference, bv_add(torque, position), way,
             entering * entering + LOOSE * LOOSE, 1);

    const double rest = f->count - bv_to_goal_frame(frame, f->end.position).z / f->spacing;
    const bool on_cone = goal->directed && bv_goal_excess_angle(goal, f->end.tangent) > -BV_ON_CONE;
    ask_both(f, last, (const double[3]){rest, 1 - rest, 0}, bv_scale(torque, rest),
             unit_or_x(flat(bv_sub(tangent, frame->arrival))), on_cone ? LOOSE : 1, 1);
}

/* The derivative, by the slope, of what the greatest turn can save at this price. */
static bv_vec turn_gradient(const fit *f, const plane *p) {
    const double along = bv_dot(p->price, p->slope),
                 root = sqrt(bv_dot(p->price, p->price) + along * along);
    const bv_vec gradient =
        bv_add_scaled(bv_scale(p->slope, 2 * root), p->price,
                      root > 0 ? (1 + bv_dot(p->slope, p->slope)) * along / root : 0);
    return bv_scale(gradient, f->spacing / f->pass->frame->radius);
}

static bool solve(fit *f) {
    const int size = BV_BAND_PADDING + 2 * (f->count + 3);
    memset(f->rows, 0, (size_t)size * sizeof *f->rows);
    memset(f->sides, 0, (size_t)size * sizeof *f->sides);
    for (int i = 0; i < size; i++)
        f->rows[i].at[BV_BAND - 1] = i < BV_BAND_PADDING ? 1 : LOOSE * LOOSE;
    for (plane *p = f->planes; p < f->planes + f->count; p++)
        p->net_torque =
            bv_add_scaled(p->torque, bv_add(turn_gradient(f, p), turn_gradient(f, p + 1)), -0.5);
    for (int i = 1; i < f->count; i++)
        ask_of_plane(f, i);
    ask_of_end(f);
    if (!bv_band_factor(f->rows, size))
        return false;
    bv_band_solve(f->rows, size, f->sides);
    for (int i = 0; i <= f->count; i++)
        f->planes[i].price =
            (bv_vec){f->sides[BV_BAND_PADDING + 2 * i], f->sides[BV_BAND_PADDING + 2 * i + 1], 0};
    return true;
}

bv_status bv_estimate_costates(bv_pass *pass, const bv_arc *arcs, size_t count, size_t *work) {
    if (pass->witness.segments < 3 || pass->witness.escapes)
        return BV_OK;
    bv_status status = BV_OK;
    fit *f = bv_allocate_zeroed(pass->pages.ledger, 1, sizeof *f, &status);
    if (!f)
        return status == BV_OVER_BUDGET ? BV_OK : status;
    f->pass = pass;
    f->count = pass->witness.segments;
    f->spacing = pass->chart.spacing;
    f->end = bv_plan_frame(&pass->task->start, arcs, count, INFINITY);
    for (int i = 0; i < f->count; i++)
        sample_segment(f, i, arcs, count);
    pass->has_costates = true;
    for (int n = 0; n < ITERATIONS && pass->has_costates; n++)
        pass->has_costates = solve(f);
    memset(pass->costates, 0, sizeof pass->costates);
    const double scale = pass->raster.scale;
    for (int i = 0; i < f->count; i++) {
        const plane *p = &f->planes[i];
        const bv_vec position =
            i > 0 ? bv_sub(bv_sub(p[-1].price, p->price), p[-1].net_torque) : (bv_vec){0, 0, 0};
        pass->costates[i] = (bv_costate){{scale * position.x, scale * position.y},
                                         {scale * p->price.x, scale * p->price.y}};
    }
    *work += SEGMENT_WORK * (size_t)f->count;
    bv_release(f);
    return BV_OK;
}
