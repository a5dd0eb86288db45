/* Optimising the rolls, curvatures and lengths of a few arcs themselves, by sequential quadratic
 * programming with single shooting. It is slower than scp.h, but moves the joints, and can hold
 * each number within limits. */
#ifndef BV_SHOOTING_H
#define BV_SHOOTING_H

#include "planner/refine/dense_qp.h"
#include "planner/refine/linearise.h"
#include "planner/run/run.h"

typedef struct bv_arc_list {
    size_t count;
    bv_arc arcs[BV_MAX_PATH];
} bv_arc_list;

typedef struct bv_shooting_options {
    double min_arc_length;
    double max_total_roll; /* INFINITY for no limit; the first roll does not count */
    bool holds_curvatures; /* and then a straight arc's roll too */

    /* Unless this is NULL, the objective is to stay near it, and not the cost. */
    const bv_arc_list *reference;
    int steps;    /* at most */
    double rival; /* give up once this cost looks out of reach */
} bv_shooting_options;

/* Leaves in `list` the best valid arcs that it met, and sets *value to their objective; or else
 * leaves the last, and sets INFINITY. It ends early if the run stops. */
bv_status bv_shoot(bv_run *run, const bv_shooting_options *options, bv_arc_list *list,
                   double *value);

/* ---- For shooting.c and shooting_model.c ---- */

/* Arcs with what linearising them gave. Each arc is one link or more. */
typedef struct bv_shot {
    bv_arc_list list;
    bv_path path;
    int last_link[BV_MAX_PATH]; /* of each arc */
    bv_linearisation model;     /* its cost is the objective */
} bv_shot;

typedef enum bv_control { BV_ROLL, BV_CURVATURE, BV_LENGTH, BV_CONTROLS } bv_control;

/* The unknowns go arc by arc, and a curvature's is a share of the greatest. The last is a slack
 * that all constraints share. */
static inline bool bv_control_is_free(const bv_shooting_options *options, const bv_arc_list *list,
                                      size_t arc, bv_control control) {
    if (control == BV_ROLL)
        return (arc == 0 || options->max_total_roll > 1e-6) &&
               !(options->holds_curvatures && list->arcs[arc].curvature == 0);
    return control == BV_LENGTH || !options->holds_curvatures;
}

typedef struct bv_shooting_weights {
    double unit;     /* the objective of a typical mm */
    double damping;  /* on the integral of the squared displacement */
    double goal[2];  /* the last multipliers of the goal's ball and cone */
    bool flips_zero; /* a roll of 0 may now turn the negative way, and not the positive */
} bv_shooting_weights;

/* Tuning: ending some way before or after a reference counts as straying that far for this many mm.
 */
#define BV_END_WEIGHT 1.0

enum { BV_SHOOTING_ROWS = BV_MAX_CONSTRAINTS + 4 };

/* The goal's ball and cone are its first two rows. */
void bv_shooting_model(const bv_task *task, const bv_shooting_options *options, const bv_shot *shot,
                       const bv_shooting_weights *weights, bv_dense_qp *qp);

/* The sum of the magnitudes of all rolls but the first. */
double bv_later_roll(const bv_arc_list *list);

#endif
