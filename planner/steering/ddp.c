#include "planner/steering/ddp.h"

#include "planner/kinematics/vec.h"

#include <string.h>

enum { LIMIT_STEPS = 4, BACKTRACKS = 4 };

/* How much stiffer than the stage's own cost the hard limit is taken to be. */
static const double RIGID = 1e4;

typedef double unknowns[BV_UNKNOWNS];

/* z' hessian z / 2 + gradient . z. A cost-to-go uses only the states' rows and columns. */
typedef struct quadratic {
    double hessian[BV_UNKNOWNS][BV_UNKNOWNS], gradient[BV_UNKNOWNS];
} quadratic;

static double size_of(const double v[2]) {
    return sqrt(v[0] * v[0] + v[1] * v[1]);
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static double stage_cost(const bv_ddp *ddp, const bv_ddp_stage *stage, const unknowns z) {
    const double half = stage->length / 2, *k = stage->stiffness;
    double offset[2], bend[2], twice = 2 * dot(stage->force, z, BV_UNKNOWNS);
    for (int a = 0; a < 2; a++) {
        const double change = z[BV_BEND + a], slope = z[BV_SLOPE + a] + half * change;
        offset[a] = z[BV_OFFSET + a] + half * (z[BV_SLOPE + a] + slope) / 2;
        bend[a] = stage->bend[a] + change;
        twice += stage->tilt * slope * slope + stage->effort * change * change;
    }
    twice += offset[0] * (k[0] * offset[0] + 2 * k[1] * offset[1]) + k[2] * offset[1] * offset[1];
    for (int i = 0; i < stage->hinge_count; i++) {
        const bv_hinge *hinge = &stage->hinges[i];
        const double value = bv_min(hinge->value + dot(hinge->row, z, BV_UNKNOWNS), 0);
        twice += hinge->weight * value * value;
    }
    const double over = bv_max(size_of(bend) - stage->soft_limit, 0);
    return (twice + ddp->limit_weight * stage->length * over * over) / 2;
}

static double disc_cost(const bv_end_disc *disc, const double value[2]) {
    const double distance =
        size_of((double[2]){value[0] - disc->centre[0], value[1] - disc->centre[1]});
    const double over = bv_max(distance - disc->radius, 0), bent = bv_min(over, disc->knee);
    return disc->weight * bent * (over - bent / 2) + disc->pull * distance * distance / 2;
}

static void add_disc(const bv_end_disc *disc, const double value[2], int first, quadratic *q) {
    const double away[2] = {value[0] - disc->centre[0], value[1] - disc->centre[1]};
    const double distance = bv_max(size_of(away), 1e-12), over = distance - disc->radius;
    const double force = disc->weight * bv_clamp(over, 0, disc->knee);
    const double across = disc->pull + force / distance;
    const double along = disc->pull + (over > 0 ? force / over : 0);
    for (int a = 0; a < 2; a++) {
        q->gradient[first + a] = across * away[a];
        for (int b = 0; b < 2; b++) {
            const double entry =
                (a == b) * across + (along - across) * away[a] * away[b] / (distance * distance);
            q->hessian[first + a][first + b] = entry;
            q->gradient[first + a] -= entry * value[b];
        }
    }
}

/* The gradient by a stage's unknowns, from one by the state that follows them. */
static void pull_back(const double next[BV_STATES], double length, unknowns out) {
    for (int a = 0; a < 2; a++) {
        const double offset = next[BV_OFFSET + a], slope = next[BV_SLOPE + a];
        out[BV_OFFSET + a] = offset;
        out[BV_SLOPE + a] = length * offset + slope;
        out[BV_BEND + a] = length * (length / 2 * offset + slope);
    }
}

/* Replaces the cost-to-go after a stage with the same function of the stage's unknowns. */
static void step_back(quadratic *q, double length) {
    unknowns rows[BV_STATES];
    for (int i = 0; i < BV_STATES; i++)
        pull_back(q->hessian[i], length, rows[i]);
    for (int j = 0; j < BV_UNKNOWNS; j++)
        pull_back((double[BV_STATES]){rows[0][j], rows[1][j], rows[2][j], rows[3][j]}, length,
                  q->hessian[j]);
    pull_back(q->gradient, length, rows[0]);
    memcpy(q->gradient, rows[0], sizeof q->gradient);
}

/* With the hinges that are active at z. */
static void add_stage(const bv_ddp_stage *stage, const unknowns z, quadratic *q) {
    const double half = stage->length / 2, *k = stage->stiffness;
    const double offset[3] = {1, half, half * half / 2}, slope[3] = {0, 1, half};
    for (int i = 0; i < BV_UNKNOWNS; i += 2)
        for (int j = 0; j < BV_UNKNOWNS; j += 2) {
            const double both = offset[i / 2] * offset[j / 2];
            const double tilt = stage->tilt * slope[i / 2] * slope[j / 2];
            q->hessian[i][j] += both * k[0] + tilt;
            q->hessian[i][j + 1] += both * k[1];
            q->hessian[i + 1][j] += both * k[1];
            q->hessian[i + 1][j + 1] += both * k[2] + tilt;
        }
    for (int i = 0; i < BV_UNKNOWNS; i++)
        q->gradient[i] += stage->force[i];
    for (int a = BV_BEND; a < BV_UNKNOWNS; a++)
        q->hessian[a][a] += stage->effort;
    for (const bv_hinge *hinge = stage->hinges; hinge < stage->hinges + stage->hinge_count;
         hinge++) {
        if (hinge->value + dot(hinge->row, z, BV_UNKNOWNS) >= 0)
            continue;
        for (int i = 0; i < BV_UNKNOWNS; i++) {
            const double weighted = hinge->weight * hinge->row[i];
            q->gradient[i] += weighted * hinge->value;
            for (int j = 0; j < BV_UNKNOWNS; j++)
                q->hessian[i][j] += weighted * hinge->row[j];
        }
    }
}

/* x = (m + shift I)^-1 b, for the symmetric m: xx, xy, yy. */
static void solve_pair(const double m[3], double shift, const double b[2], double x[2]) {
    const double per = 1 / ((m[0] + shift) * (m[2] + shift) - m[1] * m[1]);
    x[0] = ((m[2] + shift) * b[0] - m[1] * b[1]) * per;
    x[1] = ((m[0] + shift) * b[1] - m[1] * b[0]) * per;
}

/* The bend u that minimises u' m u / 2 - pull . u and the limits' cost. It solves
 * (m + shift I) u = pull, and as in a trust region 1 / |u| is all but linear in the shift, so
 * Newton's method finds that in a few steps. Adds the limits' Hessian there to m. */
static void limited_bend(double m[3], const double pull[2], double soft, double hard, double weight,
                         double u[2]) {
    double shift = 0, radial = 0, size = 0;
    for (int step = 0;; step++) {
        solve_pair(m, shift, pull, u);
        size = size_of(u);
        const double by_soft = (1 - shift / weight) / soft, wanted = bv_max(by_soft, 1 / hard);
        radial = by_soft > 1 / hard ? weight - shift : RIGID * (m[0] + m[2] + shift);
        if (size * wanted <= 1.001 || step == LIMIT_STEPS)
            break;
        double w[2];
        solve_pair(m, shift, u, w);
        shift += (wanted - 1 / size) / (dot(u, w, 2) / (size * size * size) +
                                        (by_soft > 1 / hard ? 1 / (weight * soft) : 0));
    }
    if (shift == 0)
        return;
    m[0] += shift + radial * u[0] * u[0] / (size * size);
    m[1] += radial * u[0] * u[1] / (size * size);
    m[2] += shift + radial * u[1] * u[1] / (size * size);
}

/* Chooses the change of bend at z's state, and leaves in q the cost-to-go from before the stage. */
static void minimise(const bv_ddp *ddp, const bv_ddp_stage *stage, const unknowns z, quadratic *q,
                     bv_ddp_policy *policy) {
    double(*h)[BV_UNKNOWNS] = q->hessian;
    double m[3] = {h[BV_BEND][BV_BEND], h[BV_BEND][BV_BEND + 1], h[BV_BEND + 1][BV_BEND + 1]};
    double pull[2], bend[2], at_zero[2];
    for (int a = 0; a < 2; a++)
        pull[a] = dot(h[BV_BEND + a] + BV_BEND, stage->bend, 2) - q->gradient[BV_BEND + a] -
                  dot(h[BV_BEND + a], z, BV_STATES);
    limited_bend(m, pull, stage->soft_limit, ddp->hard_limit, ddp->limit_weight * stage->length,
                 bend);
    for (int j = 0; j < BV_STATES; j++) {
        double column[2];
        solve_pair(m, 0, (double[2]){-h[BV_BEND][j], -h[BV_BEND + 1][j]}, column);
        policy->gains[0][j] = column[0];
        policy->gains[1][j] = column[1];
    }
    for (int a = 0; a < 2; a++) {
        policy->change[a] = bend[a] - stage->bend[a];
        at_zero[a] = policy->change[a] - dot(policy->gains[a], z, BV_STATES);
    }
    for (int i = 0; i < BV_STATES; i++) {
        const double first = h[BV_BEND][i], second = h[BV_BEND + 1][i];
        q->gradient[i] += first * at_zero[0] + second * at_zero[1];
        for (int j = 0; j < BV_STATES; j++)
            h[i][j] += first * policy->gains[0][j] + second * policy->gains[1][j];
    }
}

static void backward_pass(bv_ddp *ddp) {
    quadratic q = {{{0}}, {0}};
    const double *end = ddp->unknowns[ddp->count];
    add_disc(&ddp->discs[0], end + BV_OFFSET, BV_OFFSET, &q);
    add_disc(&ddp->discs[1], end + BV_SLOPE, BV_SLOPE, &q);
    for (int i = ddp->count - 1; i >= 0; i--) {
        step_back(&q, ddp->stages[i].length);
        add_stage(&ddp->stages[i], ddp->unknowns[i], &q);
        minimise(ddp, &ddp->stages[i], ddp->unknowns[i], &q, &ddp->policy[i]);
    }
}

/* `share` is of the way from the solution's change of bend to the policy's. */
static void feed_back(const bv_ddp *ddp, int stage, const double state[BV_STATES], double share,
                      double bend[2]) {
    const bv_ddp_policy *policy = &ddp->policy[stage];
    const double *z = ddp->unknowns[stage];
    double departure[BV_STATES];
    for (int j = 0; j < BV_STATES; j++)
        departure[j] = state[j] - z[j];
    for (int a = 0; a < 2; a++)
        bend[a] = ddp->stages[stage].bend[a] + (1 - share) * z[BV_BEND + a] +
                  share * policy->change[a] + dot(policy->gains[a], departure, BV_STATES);
    if (dot(bend, bend, 2) <= ddp->hard_limit * ddp->hard_limit)
        return;
    const double scale = ddp->hard_limit / size_of(bend);
    bend[0] *= scale;
    bend[1] *= scale;
}

void bv_ddp_bend(const bv_ddp *ddp, int stage, const double state[BV_STATES], double bend[2]) {
    feed_back(ddp, stage, state, 0, bend);
}

/* Returns the cost of the trajectory that it writes. */
static double forward_pass(const bv_ddp *ddp, double share, unknowns *trial) {
    double cost = 0;
    memcpy(trial[0], ddp->start, sizeof ddp->start);
    for (int i = 0; i < ddp->count; i++) {
        const bv_ddp_stage *stage = &ddp->stages[i];
        double *z = trial[i], *next = trial[i + 1], bend[2];
        feed_back(ddp, i, z, share, bend);
        for (int a = 0; a < 2; a++) {
            z[BV_BEND + a] = bend[a] - stage->bend[a];
            next[BV_SLOPE + a] = z[BV_SLOPE + a] + stage->length * z[BV_BEND + a];
            next[BV_OFFSET + a] =
                z[BV_OFFSET + a] + stage->length * (z[BV_SLOPE + a] + next[BV_SLOPE + a]) / 2;
            next[BV_BEND + a] = 0;
        }
        cost += stage_cost(ddp, stage, z);
    }
    const double *end = trial[ddp->count];
    return cost + disc_cost(&ddp->discs[0], end + BV_OFFSET) +
           disc_cost(&ddp->discs[1], end + BV_SLOPE);
}

/* Takes the largest share of the policy's step that costs less than `cost`, and returns the new
 * cost. */
static double search_line(bv_ddp *ddp, double cost) {
    unknowns trial[BV_MAX_STAGES + 1];
    double share = 1;
    for (int attempt = 0; attempt < BACKTRACKS; attempt++) {
        const double reached = forward_pass(ddp, share, trial);
        if (reached < cost) {
            memcpy(ddp->unknowns, trial, (size_t)(ddp->count + 1) * sizeof *trial);
            return reached;
        }
        share /= 3;
    }
    return cost;
}

int bv_ddp_solve(bv_ddp *ddp, int iterations, double tolerance) {
    unknowns tracking[BV_MAX_STAGES + 1];
    const size_t bytes = (size_t)(ddp->count + 1) * sizeof *tracking;
    memset(ddp->unknowns, 0, bytes);
    backward_pass(ddp);
    /* The old trajectory misses the new start, so the one to beat is that which tracks it. */
    const double tracked = forward_pass(ddp, 0, tracking);
    double cost = search_line(ddp, tracked);
    if (!(cost < tracked))
        memcpy(ddp->unknowns, tracking, bytes);
    int made = 1;
    for (double gain = INFINITY; made < iterations && gain > tolerance; made++) {
        backward_pass(ddp);
        const double reached = search_line(ddp, cost);
        gain = cost - reached;
        cost = reached;
    }
    return made;
}
