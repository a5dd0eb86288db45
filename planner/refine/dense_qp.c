/* With hessian = L L' and y = L' x, the program is that of the nearest point to the free minimum.
 * The method adds the most violated constraint, and drops those whose multipliers reach 0. */
#include "planner/refine/dense_qp.h"

#include <math.h>
#include <string.h>

static const double SATISFIED = 1e-9, DEPENDENT = 1e-14;

/* Each vector has `size` numbers. Constraints are numbered: the rows, the lows, the highs. */
typedef struct active_set {
    bv_dense_qp *qp;
    size_t count;
    double *normals; /* in y */
    double *basis;   /* orthonormal, with normal j = sum over i <= j of triangle[j][i] basis i */
    double *triangle, *numbers, *multipliers;
    double *y, *along;
} active_set;

bv_status bv_dense_qp_init(bv_dense_qp *qp, size_t size, size_t row_capacity, bv_ledger *ledger) {
    bv_status status = BV_OK;
    const size_t square = (size + 1) * size;
    *qp = (bv_dense_qp){.size = size, .row_capacity = row_capacity};
    qp->hessian = bv_allocate(ledger, 4 * square + 9 * (size + 1) + row_capacity * (size + 2),
                              sizeof(double), &status);
    if (!qp->hessian)
        return status;
    qp->gradient = qp->hessian + size * size;
    qp->low = qp->gradient + size;
    qp->high = qp->low + size;
    qp->x = qp->high + size;
    qp->rows = qp->x + size;
    qp->offsets = qp->rows + row_capacity * size;
    qp->multipliers = qp->offsets + row_capacity;
    qp->room = qp->multipliers + row_capacity;
    return BV_OK;
}

void bv_dense_qp_destroy(bv_dense_qp *qp) {
    bv_release(qp->hessian);
    qp->hessian = NULL;
}

void bv_dense_qp_clear(bv_dense_qp *qp) {
    memset(qp->hessian, 0, (qp->size + 1) * qp->size * sizeof *qp->hessian);
    qp->row_count = 0;
}

double *bv_dense_qp_add_row(bv_dense_qp *qp, double offset) {
    qp->offsets[qp->row_count] = offset;
    return memset(qp->rows + qp->size * qp->row_count++, 0, qp->size * sizeof *qp->rows);
}

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static void add_scaled(double *restrict sum, const double *restrict v, double scale, size_t count) {
    for (size_t i = 0; i < count; i++)
        sum[i] += scale * v[i];
}

void bv_dense_qp_add_square(bv_dense_qp *qp, const double *row, size_t count, double weight) {
    for (size_t i = 0; i < count; i++)
        add_scaled(qp->hessian + i * qp->size, row, weight * row[i], i + 1);
}

static bool factor(bv_dense_qp *qp) {
    for (size_t i = 0; i < qp->size; i++) {
        double *row = qp->hessian + i * qp->size;
        for (size_t j = 0; j < i; j++) {
            const double *above = qp->hessian + j * qp->size;
            row[j] = (row[j] - dot(row, above, j)) / above[j];
        }
        row[i] = sqrt(row[i] - dot(row, row, i));
        if (!(row[i] > 0 && isfinite(row[i])))
            return false;
    }
    return true;
}

/* v = M^-1 v, and v = M'^-1 v, for the leading `count` rows of a lower triangle. */
static void solve_lower(const double *m, size_t stride, size_t count, double *v) {
    for (size_t i = 0; i < count; i++)
        v[i] = (v[i] - dot(m + i * stride, v, i)) / m[i * stride + i];
}

static void solve_upper(const double *m, size_t stride, size_t count, double *v) {
    for (size_t i = count; i-- > 0;) {
        v[i] /= m[i * stride + i];
        add_scaled(v, m + i * stride, -v[i], i);
    }
}

static double slack_of(const bv_dense_qp *qp, size_t number) {
    if (number < qp->row_count)
        return qp->offsets[number] + dot(qp->rows + number * qp->size, qp->x, qp->size);
    const size_t i = (number - qp->row_count) % qp->size;
    return number - qp->row_count < qp->size ? qp->x[i] - qp->low[i] : qp->high[i] - qp->x[i];
}

/* Makes it the one after the active ones. */
static void propose(active_set *set, size_t number) {
    const bv_dense_qp *qp = set->qp;
    double *normal = set->normals + set->count * qp->size;
    if (number < qp->row_count) {
        memcpy(normal, qp->rows + number * qp->size, qp->size * sizeof *normal);
    } else {
        memset(normal, 0, qp->size * sizeof *normal);
        normal[(number - qp->row_count) % qp->size] = number - qp->row_count < qp->size ? 1 : -1;
    }
    solve_lower(qp->hessian, qp->size, qp->size, normal);
    set->numbers[set->count] = (double)number;
    set->multipliers[set->count] = 0;
}

/* Gram and Schmidt. Returns the length of the normal's part across those before it, or 0. */
static double orthogonalise(active_set *set, size_t j) {
    const size_t n = set->qp->size;
    double *own = memcpy(set->basis + j * n, set->normals + j * n, n * sizeof *set->basis);
    double *row = set->triangle + j * (n + 1);
    const double whole = dot(own, own, n);
    for (size_t i = 0; i < j; i++) {
        row[i] = dot(own, set->basis + i * n, n);
        add_scaled(own, set->basis + i * n, -row[i], n);
    }
    const double square = dot(own, own, n);
    row[j] = j < n && square > DEPENDENT * whole ? sqrt(square) : 0;
    for (size_t i = 0; i < n && row[j] > 0; i++)
        own[i] /= row[j];
    return row[j];
}

static void drop(active_set *set, size_t j) {
    const size_t n = set->qp->size, after = set->count-- - j;
    memmove(set->normals + j * n, set->normals + (j + 1) * n, after * n * sizeof(double));
    memmove(set->numbers + j, set->numbers + j + 1, after * sizeof(double));
    memmove(set->multipliers + j, set->multipliers + j + 1, after * sizeof(double));
    for (; j < set->count; j++)
        orthogonalise(set, j);
}

/* Moves y until the proposed constraint holds. False if nothing can make it. */
static bool activate(active_set *set, double violation) {
    const size_t n = set->qp->size;
    for (;;) {
        const size_t count = set->count;
        const double across = orthogonalise(set, count);
        memcpy(set->along, set->triangle + count * (n + 1), count * sizeof *set->along);
        solve_upper(set->triangle, n + 1, count, set->along);
        double step = across > 0 ? violation / (across * across) : INFINITY;
        size_t blocking = count;
        for (size_t j = 0; j < count; j++)
            if (set->along[j] > 0 && set->multipliers[j] < step * set->along[j]) {
                step = set->multipliers[j] / set->along[j];
                blocking = j;
            }
        if (!isfinite(step))
            return false;
        add_scaled(set->y, set->basis + count * n, step * across, n);
        add_scaled(set->multipliers, set->along, -step, count);
        set->multipliers[count] += step;
        violation -= step * across * across;
        if (blocking == count) {
            set->count++;
            return true;
        }
        drop(set, blocking);
    }
}

/* Sets x, and returns the violation of *number, the constraint that it breaks most. */
static double worst_violation(active_set *set, size_t *number) {
    bv_dense_qp *qp = set->qp;
    memcpy(qp->x, set->y, qp->size * sizeof *qp->x);
    solve_upper(qp->hessian, qp->size, qp->size, qp->x);
    double least = 0;
    for (size_t c = 0; c < qp->row_count + 2 * qp->size; c++) {
        const double slack = slack_of(qp, c);
        if (slack < least) {
            least = slack;
            *number = c;
        }
    }
    return -least;
}

int bv_dense_qp_solve(bv_dense_qp *qp, double *value) {
    const size_t n = qp->size, square = (n + 1) * n;
    double *vectors = qp->room + 3 * square + n + 1;
    active_set set = {qp,
                      0,
                      qp->room,
                      qp->room + square,
                      qp->room + 2 * square,
                      vectors,
                      vectors + (n + 1),
                      vectors + 2 * (n + 1),
                      vectors + 3 * (n + 1)};
    if (!factor(qp))
        return 0;
    solve_lower(qp->hessian, n, n, qp->gradient);
    for (size_t i = 0; i < n; i++)
        set.y[i] = -qp->gradient[i];
    int iterations = 1;
    size_t number = 0;
    for (double violation; (violation = worst_violation(&set, &number)) > SATISFIED; iterations++) {
        propose(&set, number);
        if ((size_t)iterations > 20 + 6 * n || !activate(&set, violation))
            break;
    }
    memset(qp->multipliers, 0, qp->row_count * sizeof *qp->multipliers);
    for (size_t j = 0; j < set.count; j++)
        if ((size_t)set.numbers[j] < qp->row_count)
            qp->multipliers[(size_t)set.numbers[j]] = set.multipliers[j];
    *value = dot(set.y, set.y, n) / 2 + dot(set.y, qp->gradient, n);
    return isfinite(*value) ? iterations : 0;
}
