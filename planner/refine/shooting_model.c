/* To first order, changing one number of an arc moves all that follows it rigidly. */
#include "planner/refine/shooting.h"

#include <string.h>

enum { MOST_UNKNOWNS = BV_CONTROLS * BV_MAX_PATH + 1 };

/* The slack's linear and squared price, the second as a multiple of the damping. */
static const double SLACK_PRICE = 50, SLACK_WEIGHT = 1000;

/* Multiples of the damping on each unknown alone, and the most that one step changes it. */
static const double OWN_WEIGHTS[BV_CONTROLS] = {1, 0.3, 0.02}, FARTHEST[BV_CONTROLS] = {0.6, 1, 5};

/* A point p, from the start, moves by angular x p + linear. */
typedef struct twist {
    bv_vec angular, linear;
} twist;

typedef struct walk {
    const bv_task *task;
    const bv_shot *shot;
    const bv_shooting_weights *weights;
    bv_dense_qp *qp;
    bv_frame frame; /* unrolled, and from the start */
    size_t count;   /* of the unknowns that have begun to act */
    twist twists[MOST_UNKNOWNS];
    double bezier[3][2][MOST_UNKNOWNS]; /* of the link's sideways displacement */
} walk;

static bv_vec velocity(const twist *t, bv_vec point) {
    return bv_add(bv_cross(t->angular, point), t->linear);
}

static void note_displacements(walk *w, int point) {
    const bv_vec axes[2] = {w->frame.normal, bv_frame_binormal(&w->frame)};
    for (size_t j = 0; j < w->count; j++) {
        const bv_vec moved = velocity(&w->twists[j], w->frame.position);
        for (int a = 0; a < 2; a++)
            w->bezier[point][a][j] = bv_dot(moved, axes[a]);
    }
}

/* The middle Bezier point comes from the slope, in the same normal plane, at the link's start. */
static void note_slopes(walk *w, const bv_link *link) {
    const bv_vec axes[2] = {w->frame.normal, bv_frame_binormal(&w->frame)};
    for (size_t j = 0; j < w->count; j++) {
        const bv_vec turned = bv_cross(w->twists[j].angular, w->frame.tangent);
        const double ahead = bv_dot(velocity(&w->twists[j], w->frame.position), w->frame.tangent);
        for (int a = 0; a < 2; a++)
            w->bezier[1][a][j] =
                w->bezier[0][a][j] +
                link->length / 2 * (bv_dot(turned, axes[a]) - link->bend[a] * ahead);
    }
}

/* Adds direction . the Bezier points' blend to `row`. */
static void add_blend(const walk *w, const double blend[3], const double direction[2],
                      double *row) {
    for (int b = 0; b < 3; b++)
        for (int a = 0; a < 2; a++)
            for (size_t j = 0; j < w->count; j++)
                row[j] += blend[b] * direction[a] * w->bezier[b][a][j];
}

static void add_square(walk *w, const double blend[3], const double direction[2], double weight) {
    double row[MOST_UNKNOWNS];
    memset(row, 0, w->count * sizeof *row);
    add_blend(w, blend, direction, row);
    bv_dense_qp_add_square(w->qp, row, w->count, weight);
}

static void model_cost(walk *w, int index) {
    static const double MIDDLE[3] = {0.25, 0.5, 0.25},
                        ALONE[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const bv_link_model *sums = &w->shot->model.links[index];
    const double length = w->shot->path.links[index].length, unit = w->weights->unit;
    for (int b = 0; b < 3; b++)
        add_blend(w, ALONE[b], (double[2]){sums->force[b][0] / unit, sums->force[b][1] / unit},
                  w->qp->gradient);
    /* The stiffness as two squares, by Cholesky's method; and the length that a tilt adds. */
    const double even = w->weights->damping * length, *k = sums->stiffness;
    const double xx = k[0] / unit + even, lean = k[1] / unit / xx;
    add_square(w, MIDDLE, (double[2]){1, lean}, xx);
    add_square(w, MIDDLE, (double[2]){0, 1}, k[2] / unit + even - lean * lean * xx);
    for (int a = 0; a < 2; a++)
        add_square(w, (double[3]){-1 / length, 0, 1 / length}, ALONE[a], sums->cost / unit + even);
}

static double *add_limit(bv_dense_qp *qp, double slack) {
    double *row = bv_dense_qp_add_row(qp, slack);
    row[qp->size - 1] = 1;
    return row;
}

static void model_constraints(walk *w, int index) {
    const bv_linearisation *model = &w->shot->model;
    const double length = w->shot->path.links[index].length;
    for (const bv_constraint *c = model->constraints;
         c < model->constraints + model->constraint_count; c++) {
        /* At the start itself nothing can give, so the margin is not asked there. */
        if (c->link != index || (index == 0 && c->share < 0.05 && c->slack >= 0))
            continue;
        const double t = c->share, value[3] = {(1 - t) * (1 - t), 2 * t * (1 - t), t * t};
        const double slope[3] = {0, -2 / length, 2 / length};
        add_blend(w, c->is_turn ? slope : value, c->away,
                  add_limit(w->qp, c->slack - bv_scp_margin(w->task)));
    }
}

/* `bending` is the twist of the arc's curvature, or NULL; `facing` its unrolled direction. */
static void model_link(walk *w, int index, twist *bending, const double facing[2]) {
    const bv_link *link = &w->shot->path.links[index];
    const bv_frame from = w->frame;
    note_displacements(w, 0);
    note_slopes(w, link);
    bv_link_follow(link, &w->frame, NULL);
    if (bending) {
        const bv_vec axis =
            bv_add_scaled(bv_scale(bv_frame_binormal(&from), facing[0]), from.normal, -facing[1]);
        const bv_vec turn = bv_scale(axis, link->length * w->task->curvature);
        const bv_vec centroid =
            bv_add_scaled(bv_scale(bv_add(from.position, w->frame.position), 0.5),
                          bv_sub(from.tangent, w->frame.tangent), link->length / 12);
        bending->angular = bv_add(bending->angular, turn);
        bending->linear = bv_add(bending->linear, bv_cross(centroid, turn));
    }
    note_displacements(w, 2);
    model_cost(w, index);
    model_constraints(w, index);
}

/* Begins an unknown that may change from `low` to `high`. */
static twist *begin_unknown(walk *w, bv_control control, double low, double high, twist motion) {
    bv_dense_qp *qp = w->qp;
    qp->low[w->count] = bv_clamp(low, -FARTHEST[control], 0);
    qp->high[w->count] = bv_clamp(high, 0, FARTHEST[control]);
    qp->hessian[w->count * (qp->size + 1)] += OWN_WEIGHTS[control] * w->weights->damping;
    w->twists[w->count] = motion;
    return &w->twists[w->count++];
}

/* Under a limit a roll keeps its sign, which makes its magnitude linear. */
static void model_roll(walk *w, double roll, double *total) {
    const bv_vec axis = w->frame.tangent;
    const bool is_negative = roll < 0 || (roll == 0 && w->weights->flips_zero);
    if (total)
        total[w->count] = is_negative ? 1 : -1;
    begin_unknown(w, BV_ROLL, total && !is_negative ? -roll : -INFINITY,
                  total && is_negative ? -roll : INFINITY,
                  (twist){axis, bv_cross(w->frame.position, axis)});
}

static void model_arcs(walk *w, const bv_shooting_options *options) {
    const bv_arc_list *list = &w->shot->list;
    double *lengths =
        add_limit(w->qp, w->task->length - w->shot->model.length - bv_scp_margin(w->task));
    double *rolls =
        options->max_total_roll < INFINITY
            ? add_limit(w->qp, bv_max(options->max_total_roll - bv_scp_margin(w->task), 0) -
                                   bv_later_roll(list))
            : NULL;
    double bearing = 0;
    int link = 0;
    for (size_t i = 0; i < list->count; i++) {
        const bv_arc arc = list->arcs[i];
        const double share = arc.curvature * w->task->radius;
        bearing += arc.roll;
        const double facing[2] = {cos(bearing), sin(bearing)};
        if (bv_control_is_free(options, list, i, BV_ROLL))
            model_roll(w, arc.roll, i > 0 ? rolls : NULL);
        twist *bending =
            bv_control_is_free(options, list, i, BV_CURVATURE)
                ? begin_unknown(w, BV_CURVATURE, -share, 1 - share, (twist){{0, 0, 0}, {0, 0, 0}})
                : NULL;
        for (; link <= w->shot->last_link[i]; link++)
            model_link(w, link, bending, facing);
        const bv_vec turn =
            bv_add_scaled(bv_scale(bv_frame_binormal(&w->frame), arc.curvature * facing[0]),
                          w->frame.normal, -arc.curvature * facing[1]);
        lengths[w->count] = -1;
        begin_unknown(w, BV_LENGTH, options->min_arc_length - arc.length, INFINITY,
                      (twist){turn, bv_add(w->frame.tangent, bv_cross(w->frame.position, turn))});
    }
}

/* Holds the end, or bv_scp_lever(w->task) times its tangent, within `radius` of a centre that it is
 * `offset` from. The multiplier gives the sphere's curvature its weight. */
static void model_sphere(walk *w, size_t index, bv_vec offset, double radius) {
    const double distance = bv_norm(offset);
    const bv_frame axes =
        bv_frame_toward(offset, distance > 1e-9 ? bv_scale(offset, 1 / distance) : w->frame.normal);
    double across[2][MOST_UNKNOWNS];
    for (size_t j = 0; j < w->count; j++) {
        const bv_vec moved = index == 0 ? velocity(&w->twists[j], w->frame.position)
                                        : bv_scale(bv_cross(w->twists[j].angular, w->frame.tangent),
                                                   bv_scp_lever(w->task));
        w->qp->rows[index * w->qp->size + j] = -bv_dot(moved, axes.tangent);
        across[0][j] = bv_dot(moved, axes.normal);
        across[1][j] = bv_dot(moved, bv_frame_binormal(&axes));
    }
    w->qp->offsets[index] = bv_within_margin(w->task, radius) - distance;
    for (int a = 0; a < 2; a++)
        bv_dense_qp_add_square(w->qp, across[a], w->count,
                               (w->weights->goal[index] + 0.1) / bv_max(distance, radius));
}

static void model_end(walk *w, const bv_shooting_options *options) {
    const bv_linearisation *model = &w->shot->model;
    const bv_goal *goal = &w->task->query.goal;
    double ahead[MOST_UNKNOWNS];
    for (size_t j = 0; j < w->count; j++) {
        ahead[j] = bv_dot(velocity(&w->twists[j], w->frame.position), w->frame.tangent);
        w->qp->gradient[j] += model->end_density / w->weights->unit * ahead[j];
    }
    if (options->reference)
        bv_dense_qp_add_square(w->qp, ahead, w->count, BV_END_WEIGHT);
    const bv_sphere ball = bv_goal_inner_ball(goal, model->end.position);
    model_sphere(w, 0, bv_sub(model->end.position, ball.centre), ball.radius);
    if (!goal->directed)
        return;
    const bv_vec tangent = w->frame.tangent;
    const bv_vec away = bv_cross(bv_cross(goal->direction, tangent), tangent);
    const double angle = bv_angle_between(tangent, goal->direction);
    model_sphere(w, 1, bv_scale(away, bv_scp_lever(w->task) * angle / bv_max(bv_norm(away), 1e-12)),
                 bv_scp_lever(w->task) * goal->direction_tolerance);
}

void bv_shooting_model(const bv_task *task, const bv_shooting_options *options, const bv_shot *shot,
                       const bv_shooting_weights *weights, bv_dense_qp *qp) {
    walk w;
    w.task = task;
    w.shot = shot;
    w.weights = weights;
    w.qp = qp;
    w.frame = (bv_frame){{0, 0, 0}, task->start.tangent, task->start.normal};
    w.count = 0;
    bv_dense_qp_clear(qp);
    add_limit(qp, 0);
    add_limit(qp, 0);
    model_arcs(&w, options);
    model_end(&w, options);
    const size_t slack = qp->size - 1;
    qp->low[slack] = 0;
    qp->high[slack] = INFINITY;
    qp->gradient[slack] = SLACK_PRICE;
    qp->hessian[slack * (qp->size + 1)] = SLACK_WEIGHT * weights->damping;
}
