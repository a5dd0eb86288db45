/* A small, dense, strictly convex quadratic program, and the dual active-set method of Goldfarb and
 * Idnani (1983):
 *
 *     minimise    x' hessian x / 2 + gradient . x
 *     subject to  offsets[r] + row r . x >= 0,   low <= x <= high */
#ifndef BV_DENSE_QP_H
#define BV_DENSE_QP_H

#include "planner/base/memory.h"

#include <stdbool.h>

/* Matrices are stored row by row, `size` to a row. */
typedef struct bv_dense_qp {
    size_t size, row_count, row_capacity;
    double *hessian; /* only its lower triangle is read, and solving overwrites it */
    double *gradient, *low, *high;
    double *rows, *offsets;

    double *x, *multipliers; /* the solution, and one for each row */
    double *room;            /* the solver's own */
} bv_dense_qp;

/* After a failure it may still be given to bv_dense_qp_destroy. */
bv_status bv_dense_qp_init(bv_dense_qp *qp, size_t size, size_t row_capacity, bv_ledger *ledger);
void bv_dense_qp_destroy(bv_dense_qp *qp);

/* Leaves no row, and an objective of 0. */
void bv_dense_qp_clear(bv_dense_qp *qp);

/* A new row of zeros, for which there must be room. */
double *bv_dense_qp_add_row(bv_dense_qp *qp, double offset);

/* Adds weight * (row . x)^2 / 2, where only the first `count` of the row are not 0. */
void bv_dense_qp_add_square(bv_dense_qp *qp, const double *row, size_t count, double weight);

/* Returns the iterations taken, or 0 on failure. *value is the objective's. */
int bv_dense_qp_solve(bv_dense_qp *qp, double *value);

#endif
