/* A primal-dual interior-point method. Each Newton system is a band with a border for t and, if
 * there is a dense half-space, one more rank-one term. */
#include "planner/refine/socp.h"

#include "planner/kinematics/vec.h"
#include "planner/refine/cone.h"

#include <string.h>

/* Tuning. A solve that has not converged by then is taken as it is, or fails. */
enum { MAX_ITERATIONS = 30 };

/* Tuning: the share of the way to the cones' boundary that a step may go, so that it stays inside.
 */
#define STEP_BACK 0.97

/* Tuning, in the program's scale: each slack times its dual at the first point, and the least slack
 * there. A first point near the boundary would allow only short steps. */
#define FIRST_PRODUCT 0.5
#define LEAST_FIRST_SLACK 0.05

/* Vectors over the unknowns, with t's entry last. */
typedef struct newton {
    bv_band_row matrix[BV_MAX_UNKNOWNS];
    double border[BV_MAX_UNKNOWNS + 1], solved_border[BV_MAX_UNKNOWNS];
    double step[BV_MAX_UNKNOWNS + 1];
    double target; /* what each slack times its dual should become */
} newton;

void bv_socp_clear(bv_socp *program, int size) {
    program->size = BV_BAND_PADDING + size;
    program->half_space_count = program->ball_count = 0;
    program->has_dense = false;
    program->scale = 1;
    memset(program->q, 0, (size_t)program->size * sizeof *program->q);
    memset(program->p, 0, (size_t)program->size * sizeof *program->p);
    for (int i = 0; i < BV_BAND_PADDING; i++)
        program->p[i].at[BV_BAND - 1] = 1;
}

static inline double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline void add_scaled(double *restrict sum, const double *restrict v, double scale,
                              int count) {
    for (int i = 0; i < count; i++)
        sum[i] += scale * v[i];
}

static double half_space_value(const bv_half_space *half_space, const double *x, double t) {
    return dot(half_space->row, x + half_space->first, BV_BAND) + t;
}

static void ball_value(const bv_norm_bound *ball, const double *x, double t, double value[4]) {
    value[0] = ball->elastic * t;
    for (int d = 0; d < 3; d++)
        value[d + 1] = d < ball->dimension ? dot(ball->rows[d], x + ball->first, BV_BAND) : 0;
}

static void start_half_space(bv_half_space *half_space, double t, double scale) {
    half_space->slack = bv_max(half_space->offset + t, LEAST_FIRST_SLACK * scale);
    half_space->dual = FIRST_PRODUCT * scale / half_space->slack;
}

static void start(bv_socp *program) {
    memset(program->x, 0, (size_t)program->size * sizeof *program->x);
    const double scale = program->scale;
    double t = 0;
    for (int w = 0; w < program->half_space_count; w++)
        t = bv_max(t, -program->half_spaces[w].offset);
    for (int b = 0; b < program->ball_count; b++) {
        const bv_norm_bound *ball = &program->balls[b];
        if (ball->elastic > 0)
            t = bv_max(t,
                       (sqrt(dot(ball->centre, ball->centre, 3)) - ball->radius) / ball->elastic);
    }
    if (program->has_dense)
        t = bv_max(t, -program->dense_half_space.offset);
    program->t = t += FIRST_PRODUCT * scale / program->penalty;
    for (int w = 0; w < program->half_space_count; w++)
        start_half_space(&program->half_spaces[w], t, scale);
    start_half_space(&program->dense_half_space, t, scale);
    program->half_spaces[program->half_space_count] =
        (bv_half_space){.slack = t, .dual = program->penalty};
    for (int b = 0; b < program->ball_count; b++) {
        bv_norm_bound *ball = &program->balls[b];
        const double off_centre = sqrt(dot(ball->centre, ball->centre, 3));
        ball->slack[0] =
            bv_max(ball->radius + ball->elastic * t,
                   off_centre + 4 * LEAST_FIRST_SLACK * (ball->elastic > 0 ? scale : 1));
        memcpy(ball->slack + 1, ball->centre, sizeof ball->centre);
        bv_cone_inverse(ball->slack, FIRST_PRODUCT * scale, ball->dual);
    }
}

/* Leaves the half-space's residual in slack_step, and returns its share of the right-hand side. */
static double half_space_pull(bv_half_space *half_space, double value, double target) {
    half_space->slack_step = half_space->offset + value - half_space->slack;
    return (target - half_space->dual * half_space->slack_step) / half_space->slack;
}

static void add_half_space(const bv_socp *program, bv_half_space *half_space, newton *system) {
    const double pull = half_space_pull(
        half_space, half_space_value(half_space, program->x, program->t), system->target);
    const double weight = half_space->dual / half_space->slack;
    double weighted[BV_BAND];
    for (int i = 0; i < BV_BAND; i++)
        weighted[i] = weight * half_space->row[i];
    bv_band_add(system->matrix, half_space->first, weighted, half_space->row);
    add_scaled(system->border + half_space->first, weighted, 1, BV_BAND);
    add_scaled(system->step + half_space->first, half_space->row, pull, BV_BAND);
    system->border[program->size] += weight;
    system->step[program->size] += pull;
}

static void add_ball(const bv_socp *program, bv_norm_bound *ball, newton *system) {
    double *residual = ball->slack_step, scaled[4], pull[4];
    ball_value(ball, program->x, program->t, residual);
    for (int i = 0; i < 4; i++)
        residual[i] += (i == 0 ? ball->radius : ball->centre[i - 1]) - ball->slack[i];
    ball->weight = bv_cone_scaling(ball->slack, ball->dual, ball->axis);
    bv_cone_scale(ball->axis, ball->weight, residual, scaled);
    bv_cone_inverse(ball->slack, system->target, ball->pull);
    for (int i = 0; i < 4; i++)
        pull[i] = ball->pull[i] - scaled[i];

    double along[BV_BAND] = {0};
    for (int d = 0; d < ball->dimension; d++)
        add_scaled(along, ball->rows[d], 2 * ball->weight * ball->axis[d + 1], BV_BAND);
    for (int d = 0; d < ball->dimension; d++) {
        double weighted[BV_BAND];
        for (int i = 0; i < BV_BAND; i++)
            weighted[i] = ball->weight * ball->rows[d][i] + ball->axis[d + 1] * along[i];
        bv_band_add(system->matrix, ball->first, weighted, ball->rows[d]);
        add_scaled(system->step + ball->first, ball->rows[d], pull[d + 1], BV_BAND);
    }
    if (ball->elastic == 0)
        return;
    const double lean = ball->elastic * ball->axis[0];
    add_scaled(system->border + ball->first, along, lean, BV_BAND);
    system->border[program->size] +=
        ball->weight * (2 * lean * lean - ball->elastic * ball->elastic);
    system->step[program->size] += ball->elastic * pull[0];
}

static void assemble(bv_socp *program, newton *system) {
    const int size = program->size;
    memcpy(system->matrix, program->p, (size_t)size * sizeof *program->p);
    memset(system->border, 0, (size_t)(size + 1) * sizeof *system->border);
    bv_band_multiply(program->p, size, program->x, system->step);
    for (int i = 0; i < size; i++)
        system->step[i] = -system->step[i] - program->q[i];
    system->step[size] = -program->penalty;
    for (int w = 0; w <= program->half_space_count; w++)
        add_half_space(program, &program->half_spaces[w], system);
    for (int b = 0; b < program->ball_count; b++)
        add_ball(program, &program->balls[b], system);
}

static void solve_bordered(const newton *system, int size, double *v) {
    bv_band_solve(system->matrix, size, v);
    v[size] = (v[size] - dot(system->border, v, size)) /
              (system->border[size] - dot(system->border, system->solved_border, size));
    add_scaled(v, system->solved_border, -v[size], size);
}

static bool find_step(bv_socp *program, newton *system) {
    const int size = program->size;
    assemble(program, system);
    if (!bv_band_factor(system->matrix, size))
        return false;
    memcpy(system->solved_border, system->border, (size_t)size * sizeof *system->border);
    bv_band_solve(system->matrix, size, system->solved_border);
    solve_bordered(system, size, system->step);
    if (program->has_dense) {
        /* Sherman and Morrison's formula, with the half-space's own pull folded in. */
        bv_half_space *half_space = &program->dense_half_space;
        const double pull = half_space_pull(
            half_space, dot(program->dense, program->x, size) + program->t, system->target);
        const double weight = half_space->dual / half_space->slack;
        double solved[BV_MAX_UNKNOWNS + 1];
        memcpy(solved, program->dense, (size_t)size * sizeof *solved);
        solved[size] = 1;
        solve_bordered(system, size, solved);
        const double moved = dot(program->dense, system->step, size) + system->step[size];
        const double give = dot(program->dense, solved, size) + solved[size];
        add_scaled(system->step, solved, (pull - weight * moved) / (1 + weight * give), size + 1);
    }
    return isfinite(system->step[size]);
}

static double aim_half_space(bv_half_space *half_space, double change, double target,
                             double share) {
    half_space->slack_step += change;
    half_space->dual_step =
        (target - half_space->dual * half_space->slack_step) / half_space->slack - half_space->dual;
    if (half_space->slack + share * half_space->slack_step < 0)
        share = -half_space->slack / half_space->slack_step;
    return half_space->dual + share * half_space->dual_step < 0
               ? -half_space->dual / half_space->dual_step
               : share;
}

/* Completes the step in the slacks and duals, and returns how much of it stays inside the cones. */
static double aim(bv_socp *program, const newton *system) {
    const double *step = system->step, t_step = step[program->size];
    double share = 1 / STEP_BACK;
    for (int w = 0; w <= program->half_space_count; w++)
        share = aim_half_space(&program->half_spaces[w],
                               half_space_value(&program->half_spaces[w], step, t_step),
                               system->target, share);
    if (program->has_dense)
        share = aim_half_space(&program->dense_half_space,
                               dot(program->dense, step, program->size) + t_step, system->target,
                               share);
    for (int b = 0; b < program->ball_count; b++) {
        bv_norm_bound *ball = &program->balls[b];
        double change[4];
        ball_value(ball, step, t_step, change);
        add_scaled(ball->slack_step, change, 1, 4);
        bv_cone_scale(ball->axis, ball->weight, ball->slack_step, change);
        for (int i = 0; i < 4; i++)
            ball->dual_step[i] = ball->pull[i] - change[i] - ball->dual[i];
        share = bv_cone_reach(ball->dual, ball->dual_step,
                              bv_cone_reach(ball->slack, ball->slack_step, share));
    }
    return share * STEP_BACK;
}

static double move_half_space(bv_half_space *half_space, double share) {
    half_space->slack += share * half_space->slack_step;
    half_space->dual += share * half_space->dual_step;
    return half_space->slack * half_space->dual;
}

/* Returns the duality gap. */
static double move(bv_socp *program, const newton *system, double share) {
    add_scaled(program->x, system->step, share, program->size);
    program->t += share * system->step[program->size];
    double gap = program->has_dense ? move_half_space(&program->dense_half_space, share) : 0;
    for (int w = 0; w <= program->half_space_count; w++)
        gap += move_half_space(&program->half_spaces[w], share);
    for (int b = 0; b < program->ball_count; b++) {
        bv_norm_bound *ball = &program->balls[b];
        add_scaled(ball->slack, ball->slack_step, share, 4);
        add_scaled(ball->dual, ball->dual_step, share, 4);
        gap += bv_cone_dot(ball->slack, ball->dual);
    }
    return gap;
}

int bv_socp_solve(bv_socp *program, double tolerance) {
    newton system;
    start(program);
    const int constraints =
        program->half_space_count + 1 + program->ball_count + program->has_dense;
    /* Each step leaves 1 - share of the starting point's residuals. */
    double gap = FIRST_PRODUCT * program->scale * constraints, residual = 1, share = 0.7;
    int iterations = 0;
    while (iterations < MAX_ITERATIONS && (gap > tolerance || residual > 1e-5)) {
        system.target =
            bv_clamp((1 - share) * (1 - share), 0.08, 0.6) * bv_max(gap, tolerance) / constraints;
        if (!find_step(program, &system))
            break;
        share = aim(program, &system);
        gap = move(program, &system, share);
        residual *= 1 - share;
        iterations++;
    }
    program->price =
        bv_max(program->penalty - program->half_spaces[program->half_space_count].dual, 0);
    return residual < 0.1 && isfinite(gap) ? iterations : 0;
}

double bv_socp_value(const bv_socp *program) {
    double product[BV_MAX_UNKNOWNS];
    bv_band_multiply(program->p, program->size, program->x, product);
    return dot(product, program->x, program->size) / 2 + dot(program->q, program->x, program->size);
}
