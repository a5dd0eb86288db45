/* Continuous optimisation of a path, by sequential convex programs. It also repairs a path that
 * breaks a limit, even that on curvature, as long as a valid one is near. */
#ifndef BV_SCP_H
#define BV_SCP_H

#include "planner/refine/step.h"
#include "planner/run/run.h"

/* Room to work in. */
typedef struct bv_scp {
    bv_path trial, current;
    bv_linearisation models[2];
    bv_socp program;

    /* Of the descent. */
    int here, steps;  /* which model is the current path's; how many steps are done */
    double unit;      /* the cost of a typical mm */
    double damping;   /* grows when the model promises more than a step gives */
    double price;     /* of a mm of violation, in units */
    double gain;      /* of the last step, in units */
    double best_cost; /* of a valid path */
    bool interrupted; /* by the run's stop */
} bv_scp;

typedef struct bv_scp_options {
    double spacing;   /* of the cost's samples, in mm */
    double tolerance; /* stop when a step gains less than this share of the cost */
    double rival;     /* give up once this cost looks out of reach */
    double enough;    /* stop at a valid path of this cost */
    int steps;        /* at most */
    bool resumes; /* the last call's descent goes on; the path and the rest must be as it left them
                   */
    bool for_length; /* the task's cost is ignored */

    /* With `for_length`: each obstacle is a quadratic penalty. Constraints share one slack, so
     * while the worst is broken all may be, and the path drifts into the walls; penalties do not.
     */
    bool penalises;

    /* If not NULL, it is asked after each step whether to give up. */
    bool (*abandons)(const void *context, const bv_task *task, const bv_path *path, double cost);
    const void *context;
} bv_scp_options;

/* Leaves in `path` the cheapest valid path that it met, and returns its estimated cost; or else the
 * last path, and returns INFINITY. It ends early if the run stops. */
double bv_scp_solve(bv_run *run, bv_scp *scp, const bv_scp_options *aim, bv_path *path);

#endif
