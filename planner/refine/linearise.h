/* What a path costs, how far it is from valid, and how both change as it is pushed sideways. */
#ifndef BV_LINEARISE_H
#define BV_LINEARISE_H

#include "planner/refine/path.h"

/* Tuning, in mm: how far inside every limit the optimiser aims, so that it is valid before it has
 * converged. */
static inline double bv_scp_margin(const bv_task *task) {
    return 1e-3 * task->scale;
}

/* Tuning: an angle's excess counts as this many mm per radian. */
static inline double bv_scp_lever(const bv_task *task) {
    return 10 * task->scale;
}

enum { BV_MAX_CONSTRAINTS = 1024 };

/* Sideways vectors are in the unrolled frame. A link's displacement is a quadratic, given by its
 * three Bezier points. */
typedef struct bv_link_model {
    double force[3][2];  /* the cost's derivative by each Bezier point */
    double stiffness[3]; /* an estimate of the density's Hessian, integrated: xx, xy, yy */
    double cost;
} bv_link_model;

/* An obstacle near a link, or the turn limit near its end. */
typedef struct bv_constraint {
    int link;
    bool is_turn;   /* then `away` is for the slope of the displacement, not its value */
    double share;   /* of the way along the link */
    double away[2]; /* the gradient of `slack` */
    double slack;   /* in mm; negative if the rule is broken */
} bv_constraint;

typedef struct bv_linearisation {
    double cost, length;
    /* In mm: the most by which a limit other than curvature is broken, with its margin. */
    double violation;
    bool valid;
    bool is_too_tight; /* a link bends more than the needle can */
    bool refused;      /* by a yes/no obstacle, which gives nothing to follow */
    bv_frame end;      /* unrolled */
    double end_density;
    uint64_t nodes; /* the work that this took */
    int constraint_count;
    bv_link_model links[BV_MAX_PATH];
    bv_constraint constraints[BV_MAX_CONSTRAINTS];
} bv_linearisation;

/* A tolerance with the margin taken off, or half of it if it is small. */
static inline double bv_within_margin(const bv_task *task, double tolerance) {
    return tolerance - bv_min(bv_scp_margin(task), tolerance / 2);
}

/* Samples the cost about every `spacing` mm. If it `penalises`, obstacles add to the cost, and are
 * neither constraints nor part of the violation. */
void bv_linearise(const bv_task *task, const bv_path *path, double spacing, bool penalises,
                  bv_linearisation *model);

#endif
