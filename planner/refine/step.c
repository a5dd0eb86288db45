#include "planner/refine/step.h"

#include <string.h>

_Static_assert(BV_BAND_PADDING + 2 * BV_MAX_PATH + 2 <= BV_MAX_UNKNOWNS &&
                   BV_MAX_PATH + 2 <= BV_MAX_BALLS &&
                   (int)BV_MAX_CONSTRAINTS + 2 <= BV_MAX_HALF_SPACES,
               "a program holds any path");

/* Tuning: what a mm of broken limit costs in the model, in mm of path. */
#define PENALTY 2000.0

/* Tuning: the stiffness that holds a straight link's bend at 0, to well within the margin. */
#define HOLD 1e6

/* Tuning: the length limit enters the model within this much of it, in the task's scale. */
#define NEAR_FULL_LENGTH 5.0

/* The unknowns are the control points of links 1, 2, ..., the end's displacement, and a last pair
 * whose first is the extension. Link 0's control point, and the one before it, are padding: the
 * start does not move. Link i sees the three pairs from here. */
static int window_of(int link) {
    return BV_BAND_PADDING - 4 + 2 * link;
}

enum { EXTENSION = 4 };

/* Weights on a link's three control points. */
typedef struct blend {
    double of[3];
} blend;

typedef struct basis {
    blend bezier[3];
    blend mean, first_slope, last_slope, second;
} basis;

static blend mix(blend a, double of_a, blend b, double of_b) {
    for (int i = 0; i < 3; i++)
        a.of[i] = a.of[i] * of_a + b.of[i] * of_b;
    return a;
}

static basis basis_of(const bv_path *path, int index) {
    const double length = path->links[index].length;
    const double before = index > 0 ? path->links[index - 1].length : 0;
    const double after = index + 1 < path->count ? path->links[index + 1].length : 0;
    const double back = length / (length + before), on = length / (length + after);
    basis b = {.bezier = {{{back, 1 - back, 0}}, {{0, 1, 0}}, {{0, 1 - on, on}}}};
    for (int i = 0; i < 3; i++)
        for (int fixed = 0; fixed < 2 - index; fixed++)
            b.bezier[i].of[fixed] = 0;
    b.mean = mix(mix(b.bezier[0], 1, b.bezier[1], 1), 1. / 3, b.bezier[2], 1. / 3);
    b.first_slope = mix(b.bezier[1], 2 / length, b.bezier[0], -2 / length);
    b.last_slope = mix(b.bezier[2], 2 / length, b.bezier[1], -2 / length);
    b.second = mix(b.last_slope, 1 / length, b.first_slope, -1 / length);
    return b;
}

static blend value_at(const basis *b, double t) {
    return mix(mix(b->bezier[0], (1 - t) * (1 - t), b->bezier[1], 2 * t * (1 - t)), 1, b->bezier[2],
               t * t);
}

/* Adds the row that gives (x, y) . the blended displacement. */
static void add_row(double row[BV_BAND], blend weights, double x, double y) {
    for (int i = 0; i < 3; i++) {
        row[2 * i] += weights.of[i] * x;
        row[2 * i + 1] += weights.of[i] * y;
    }
}

/* Adds d' M d / 2 for the blended displacement d. M is xx, xy, yy. */
static void add_square(bv_socp *program, int first, blend weights, const double m[3]) {
    for (int a = 0; a < 2; a++) {
        double plain[BV_BAND] = {0}, weighted[BV_BAND] = {0};
        add_row(plain, weights, a == 0, a == 1);
        add_row(weighted, weights, m[a], m[a + 1]);
        bv_band_add(program->p, first, weighted, plain);
    }
}

static void bend_rows(const bv_link *link, const basis *b, double scale, double rows[][BV_BAND]) {
    for (int a = 0; a < 2; a++) {
        memset(rows[a], 0, sizeof rows[a]);
        add_row(rows[a], b->second, a == 0 ? scale : 0, a == 1 ? scale : 0);
        add_row(rows[a], b->mean, scale * link->bend[a] * link->bend[0],
                scale * link->bend[a] * link->bend[1]);
    }
}

static void model_cost(const bv_link_model *sums, const basis *b, int first, double length,
                       double unit, double damping, bv_socp *program) {
    for (int i = 0; i < 3; i++)
        add_row(program->q + first, b->bezier[i], sums->force[i][0] / unit,
                sums->force[i][1] / unit);
    /* Two Gauss points. Tilting a curve lengthens it, which is the slope's term. */
    const double even = damping * length / 2, tilt = (sums->cost / unit + 1e-3 * length) / 2;
    const double *own = sums->stiffness;
    const double stiffness[3] = {own[0] / unit / 2 + even, own[1] / unit / 2,
                                 own[2] / unit / 2 + even};
    for (int point = 0; point < 2; point++) {
        const double t = point ? 0.78867513 : 0.21132487;
        add_square(program, first, value_at(b, t), stiffness);
        add_square(program, first, mix(b->first_slope, 1 - t, b->last_slope, t),
                   (double[3]){tilt, 0, tilt});
    }
}

static void model_bend(const bv_task *task, const bv_link *link, const basis *b, int first,
                       bv_socp *program) {
    bv_norm_bound ball = {.first = first,
                          .dimension = 2,
                          .centre = {link->bend[0] * task->radius, link->bend[1] * task->radius},
                          .radius = 1};
    bend_rows(link, b, link->straight ? sqrt(HOLD * task->scale) * task->radius : task->radius,
              ball.rows);
    for (int a = 0; link->straight && a < 2; a++)
        bv_band_add(program->p, first, ball.rows[a], ball.rows[a]);
    if (!link->straight)
        program->balls[program->ball_count++] = ball;
}

static void model_constraint(const bv_task *task, const bv_path *path,
                             const bv_constraint *constraint, bv_socp *program) {
    const basis b = basis_of(path, constraint->link);
    bv_half_space half_space = {.first = window_of(constraint->link),
                                .offset = constraint->slack - bv_scp_margin(task)};
    add_row(half_space.row, constraint->is_turn ? b.last_slope : value_at(&b, constraint->share),
            constraint->away[0], constraint->away[1]);
    /* At the start itself nothing can give, so the margin is not asked there. */
    if (constraint->link > 0 || constraint->share > 0.05 || constraint->slack < 0)
        program->half_spaces[program->half_space_count++] = half_space;
}

/* A last link's weights, seen from the window after it. */
static blend shifted(blend weights) {
    return (blend){{weights.of[1], weights.of[2], 0}};
}

static void model_goal(const bv_task *task, const bv_path *path, const bv_frame *end,
                       bv_socp *program) {
    const bv_goal *goal = &task->query.goal;
    const bv_link *last = &path->links[path->count - 1];
    const basis b = basis_of(path, path->count - 1);
    const bv_vec axes[3] = {end->normal, bv_frame_binormal(end), end->tangent};
    bv_norm_bound ball = {.first = window_of(path->count), .dimension = 3, .elastic = 1};
    bv_norm_bound cone = ball;
    const bv_sphere inner = bv_goal_inner_ball(goal, end->position);
    for (int a = 0; a < 3; a++)
        ball.centre[a] = bv_dot(bv_sub(end->position, inner.centre), axes[a]);
    for (int a = 0; a < 2; a++)
        add_row(ball.rows[a], shifted(b.bezier[2]), a == 0, a == 1);
    ball.rows[2][EXTENSION] = 1;
    ball.radius = bv_within_margin(task, inner.radius);
    program->balls[program->ball_count++] = ball;
    if (!goal->directed)
        return;

    /* In the map that keeps angles and bearings from the end's tangent. */
    const double aside[2] = {bv_dot(goal->direction, axes[0]), bv_dot(goal->direction, axes[1])};
    const double stretch =
        bv_angle_between(goal->direction, axes[2]) / bv_max(hypot(aside[0], aside[1]), 1e-12);
    const double lever = bv_scp_lever(task);
    cone.dimension = 2;
    cone.radius = bv_within_margin(task, lever * goal->direction_tolerance);
    for (int a = 0; a < 2; a++) {
        cone.centre[a] = -lever * stretch * aside[a];
        add_row(cone.rows[a], shifted(b.last_slope), a == 0 ? lever : 0, a == 1 ? lever : 0);
        cone.rows[a][EXTENSION] = lever * last->bend[a];
    }
    program->balls[program->ball_count++] = cone;
}

void bv_step_model(const bv_task *task, const bv_path *path, const bv_linearisation *model,
                   double unit, double damping, bv_socp *program) {
    bv_socp_clear(program, 2 * path->count + 2);
    program->penalty = PENALTY;
    program->scale = task->scale;
    program->has_dense = model->length > task->length - NEAR_FULL_LENGTH * task->scale;
    program->dense_half_space.offset = task->length - model->length - bv_scp_margin(task);
    memset(program->dense, 0, (size_t)program->size * sizeof *program->dense);
    for (int i = 0; i < path->count; i++) {
        const bv_link *link = &path->links[i];
        const basis b = basis_of(path, i);
        model_cost(&model->links[i], &b, window_of(i), link->length, unit,
                   damping / (task->scale * task->scale), program);
        model_bend(task, link, &b, window_of(i), program);
        add_row(program->dense + window_of(i), b.mean, link->bend[0] * link->length,
                link->bend[1] * link->length);
    }
    for (int i = 0; i < model->constraint_count; i++)
        model_constraint(task, path, &model->constraints[i], program);
    model_goal(task, path, &model->end, program);

    const int extension = window_of(path->count) + EXTENSION;
    program->q[extension] = model->end_density / unit;
    program->dense[extension] = -1;
    program->p[extension].at[BV_BAND - 1] += (0.1 + damping) / task->scale;
    program->p[extension + 1].at[BV_BAND - 1] = 1;
}

static void displacement(blend weights, const double *x, double share, double d[2]) {
    for (int a = 0; a < 2; a++)
        d[a] = share * (weights.of[0] * x[a] + weights.of[1] * x[2 + a] + weights.of[2] * x[4 + a]);
}

/* Extending may use up the last links, and must leave none too short to have a basis. */
static void extend(bv_path *path, double extension) {
    while (path->count > 1 && path->links[path->count - 1].length + extension <= 0)
        extension += path->links[--path->count].length;
    bv_link *last = &path->links[path->count - 1];
    last->length = bv_max(last->length + extension, 1e-3);
    if (path->count > 1 && last->length < 0.02 * last[-1].length) {
        last[-1].length += last->length;
        path->count--;
    }
}

void bv_step_take(const bv_task *task, const bv_path *path, const bv_socp *program, double share,
                  double curvature, bv_path *moved) {
    /* The moved path's unrolled frame twists against the old one's at the rate -u x d'. */
    double twist = 0;
    moved->count = path->count;
    for (int i = 0; i < path->count; i++) {
        const bv_link *link = &path->links[i];
        const double *u = link->bend, *x = program->x + window_of(i);
        const basis b = basis_of(path, i);
        double first[2], mean[2], last[2], second[2];
        displacement(b.bezier[0], x, share, first);
        displacement(b.mean, x, share, mean);
        displacement(b.bezier[2], x, share, last);
        displacement(b.second, x, share, second);
        const double inward = bv_clamp(u[0] * mean[0] + u[1] * mean[1], -0.5, 0.5);
        const double bend[2] = {u[0] * (1 + inward) + second[0], u[1] * (1 + inward) + second[1]};
        const double half = (twist - u[0] * (mean[1] - first[1]) + u[1] * (mean[0] - first[0])) / 2;
        const double c = (1 - half * half) / (1 + half * half), s = 2 * half / (1 + half * half);
        twist -= u[0] * (last[1] - first[1]) - u[1] * (last[0] - first[0]);
        moved->links[i] = (bv_link){{c * bend[0] + s * bend[1], c * bend[1] - s * bend[0]},
                                    link->length * (1 - inward),
                                    link->straight};
        bv_link_limit(&moved->links[i], link->straight ? 0 : curvature);
    }
    const double farthest = task->radius / 4;
    extend(moved,
           bv_clamp(share * program->x[window_of(path->count) + EXTENSION], -farthest, farthest));
}
