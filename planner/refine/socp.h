/* A convex program whose terms each touch six neighbouring unknowns, and its solver:
 *
 *     minimise    x' P x / 2 + q' x + penalty * t
 *     subject to  t >= 0
 *                 offset + row . x + t >= 0                     for each half-space
 *                 |centre + rows x| <= radius + elastic * t     for each ball
 *                 room + dense . x + t >= 0                     if `has_dense`
 *
 * The slack t makes it feasible whenever the balls that are not elastic are. */
#ifndef BV_SOCP_H
#define BV_SOCP_H

#include "planner/refine/band.h"

enum { BV_MAX_UNKNOWNS = 528, BV_MAX_HALF_SPACES = 1028, BV_MAX_BALLS = 260 };

/* The primal and dual parts are the solver's own. */
typedef struct bv_half_space {
    int first;
    double row[BV_BAND], offset;
    double slack, dual, slack_step, dual_step;
} bv_half_space;

typedef struct bv_norm_bound {
    int first, dimension; /* 2 or 3 */
    double rows[3][BV_BAND], centre[3], radius, elastic;
    double slack[4], dual[4], slack_step[4], dual_step[4];
    double axis[4], weight, pull[4];
} bv_norm_bound;

typedef struct bv_socp {
    int size; /* BV_BAND_PADDING unknowns of padding included */
    int half_space_count, ball_count;
    double penalty;
    double scale; /* the usual size of an unknown, of t and of the objective; 1 at first */
    bool has_dense;
    bv_half_space dense_half_space; /* `offset` is the room; its row is `dense` */

    /* The solution. `price` is what the objective would gain per unit of free slack. */
    double t, price;
    double x[BV_MAX_UNKNOWNS];

    double q[BV_MAX_UNKNOWNS], dense[BV_MAX_UNKNOWNS];
    bv_band_row p[BV_MAX_UNKNOWNS];
    bv_norm_bound balls[BV_MAX_BALLS];
    bv_half_space half_spaces[BV_MAX_HALF_SPACES + 1]; /* the solver adds t >= 0 */
} bv_socp;

/* No terms yet, and `size` unknowns after the padding. */
void bv_socp_clear(bv_socp *program, int size);

/* Solves to about `tolerance` in the objective. Returns the iterations taken, or 0 on failure. */
int bv_socp_solve(bv_socp *program, double tolerance);

/* x' P x / 2 + q' x at the solution. */
double bv_socp_value(const bv_socp *program);

#endif
