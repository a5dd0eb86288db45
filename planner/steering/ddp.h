/* The convex model of a trajectory's neighbourhood, and its solver: differential dynamic
 * programming with a limit on the control (Tassa, Mansard and Todorov, 2014).
 *
 * In the frame that follows the trajectory without rolling, the needle is two double integrators.
 * A stage's six unknowns are its first offset, its first slope and its change of bend, each a pair.
 */
#ifndef BV_DDP_H
#define BV_DDP_H

#include <stdbool.h>

enum { BV_MAX_STAGES = 128, BV_MAX_HINGES = 10 };
enum { BV_OFFSET = 0, BV_SLOPE = 2, BV_BEND = 4, BV_STATES = 4, BV_UNKNOWNS = 6 };

/* Costs weight * min(0, value + row . unknowns)^2 / 2. */
typedef struct bv_hinge {
    double row[BV_UNKNOWNS], value, weight;
} bv_hinge;

/* Holds the last offset or slope within `radius` of `centre`. The cost of the excess is quadratic
 * up to `knee`, and linear after it. */
typedef struct bv_end_disc {
    double centre[2], radius, weight, knee;
    double pull; /* the weight of a spring to the centre, which acts within the disc too */
} bv_end_disc;

typedef struct bv_ddp_stage {
    double length;
    double bend[2];            /* before the change */
    double soft_limit;         /* on the bend's size: beyond it, `limit_weight` applies */
    double force[BV_UNKNOWNS]; /* the cost's gradient */
    double stiffness[3];       /* its Hessian by the middle offset: xx, xy, yy */
    double tilt, effort;       /* the same by the middle slope, and by the change of bend */
    int hinge_count;
    bv_hinge hinges[BV_MAX_HINGES];
} bv_ddp_stage;

/* The change of bend is `change`, plus `gains` times the state's departure from the trajectory. */
typedef struct bv_ddp_policy {
    double change[2], gains[2][BV_STATES];
} bv_ddp_policy;

typedef struct bv_ddp {
    int count;
    double start[BV_STATES];
    double hard_limit, limit_weight; /* the weight is per mm */
    bv_end_disc discs[2];            /* for the offset and for the slope */
    bv_ddp_stage stages[BV_MAX_STAGES];

    double unknowns[BV_MAX_STAGES + 1][BV_UNKNOWNS]; /* the solution, and the end's state */
    bv_ddp_policy policy[BV_MAX_STAGES];
} bv_ddp;

/* Stops after `iterations`, or at one that gains under `tolerance`. Wherever it stops, the solution
 * keeps the hard limit. Returns the iterations made. */
int bv_ddp_solve(bv_ddp *ddp, int iterations, double tolerance);

/* The bend that the solution's feedback asks of a stage that begins in `state`. */
void bv_ddp_bend(const bv_ddp *ddp, int stage, const double state[BV_STATES], double bend[2]);

#endif
