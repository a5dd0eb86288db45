/* A cost map along an arc. The density has a kink at every face of a cell and wherever it meets the
 * floor, and no fixed rule is accurate across those. So the arc is cut at the faces, to rounding.
 * Between two cuts each index coordinate is all but a quadratic, which makes the interpolant a
 * polynomial of degree six. Both that approximation and the polynomial's part above the floor have
 * error bounds, and a span is halved until they are met, however dear its voxels are. */
#include "planner/verify/integral.h"

/* A piece spans at most PIECE_VOXELS along an axis, and meets a face at most twice. */
enum { PIECE_VOXELS = 8, MOST_CUTS = 3 * 2 * (PIECE_VOXELS + 2) + 2 };
enum { DEGREE = 6, MOST_SPAN_HALVINGS = 14, MOST_FLOOR_HALVINGS = 50, MOST_ROOT_STEPS = 64 };
static const double PIECE_TURN = 0.05;

/* Shares of a span's own integral: for its quadratics, and for each of its at most DEGREE crossings
 * of the floor. */
static const double CURVE_TOLERANCE = 1e-4, FLOOR_TOLERANCE = 1e-5;

/* In voxels: a few roundings of a coordinate within a piece. */
static const double FACE_TOLERANCE = 4e-15;

/* One index coordinate of a piece, at a length s from its middle:
 * origin + ahead sin(k s) / k + aside (1 - cos(k s)) / k^2. */
typedef struct coordinate {
    double origin, ahead, aside, curvature_squared;
} coordinate;

/* Less the origin. A half piece turns by 0.025 at most, so the series are exact to rounding. */
static double offset_at(const coordinate *x, double s) {
    const double t = x->curvature_squared * s * s;
    const double sine = 1 - t * (1.0 / 6 - t * (1.0 / 120 - t * (1.0 / 5040)));
    const double versine = 0.5 - t * (1.0 / 24 - t * (1.0 / 720 - t * (1.0 / 40320)));
    return s * (x->ahead * sine + x->aside * s * versine);
}

/* Good to eight digits, which is all that Newton's steps and the error bound need. */
static double slope_at(const coordinate *x, double s) {
    const double t = x->curvature_squared * s * s;
    return x->ahead * (1 - t / 2) + x->aside * s * (1 - t * (1.0 / 6));
}

static coordinate index_coordinate(const double row[4], const bv_tip *middle, double curvature) {
    const bv_vec axis = bv_vec_from(row);
    return (coordinate){bv_dot(axis, middle->position) + row[3], bv_dot(axis, middle->tangent),
                        bv_dot(axis, middle->normal) * curvature, curvature * curvature};
}

/* Where the offset is `level`, which it is under at `under` and over at `over`: Newton's method
 * from `s`, with bisection whenever a step leaves the bracket. */
static double crossing(const coordinate *x, double level, double under, double over, double s) {
    for (int step = 0; step < MOST_ROOT_STEPS; step++) {
        const double excess = offset_at(x, s) - level;
        if (fabs(excess) <= FACE_TOLERANCE)
            break;
        *(excess < 0 ? &under : &over) = s;
        const double next = s - excess / slope_at(x, s);
        s = (next - under) * (next - over) < 0 ? next : (under + over) / 2;
    }
    return s;
}

/* cuts[0] is the piece's start. */
static int insert_cut(double *cuts, int count, double cut) {
    int place = count;
    for (; place > 1 && cuts[place - 1] > cut; place--)
        cuts[place] = cuts[place - 1];
    cuts[place] = cut;
    return count + 1;
}

/* The coordinate is monotone between `from` and `to`, so it crosses each face once at most. */
static int cut_monotone(const coordinate *x, int voxels, double from, double to, double *cuts,
                        int count) {
    const double a = offset_at(x, from), b = offset_at(x, to);
    const double low = bv_min(a, b), high = bv_max(a, b);
    const double first = bv_max(0, x->origin + low), last = bv_min(voxels - 1, x->origin + high);
    if (!(first <= last))
        return count;
    for (int face = (int)first; face <= (int)last && count < MOST_CUTS - 1; face++) {
        const double level = face - x->origin;
        if (!(low < level && level < high))
            continue;
        const double guess = from + (to - from) * (level - a) / (b - a);
        count = insert_cut(cuts, count,
                           crossing(x, level, a < b ? from : to, a < b ? to : from, guess));
    }
    return count;
}

static int cut_at_faces(const coordinate *x, int voxels, double half, double *cuts, int count) {
    if (slope_at(x, -half) * slope_at(x, half) >= 0)
        return cut_monotone(x, voxels, -half, half, cuts, count);
    /* The extreme is where tan(k s) / k = -ahead / aside. */
    const double ratio = -x->ahead / x->aside, t = x->curvature_squared * ratio * ratio;
    const double extreme = bv_clamp(ratio * (1 - t * (1.0 / 3 - t / 5)), -half, half);
    count = cut_monotone(x, voxels, -half, extreme, cuts, count);
    return cut_monotone(x, voxels, extreme, half, cuts, count);
}

/* By its Bernstein coefficients. */
typedef struct polynomial {
    double c[DEGREE + 1];
} polynomial;

/* The mean of max(0, p). It is at least p's mean, and by Jensen's inequality at most the mean of
 * the coefficients' positive parts. Those two meet unless the coefficients change sign. */
static double mean_excess(polynomial p, double tolerance, int halvings) {
    double sum = 0, positive = 0;
    for (int i = 0; i <= DEGREE; i++) {
        sum += p.c[i];
        positive += bv_max(p.c[i], 0);
    }
    const double low = bv_max(sum, 0) / (DEGREE + 1), high = positive / (DEGREE + 1);
    tolerance = bv_max(tolerance, FLOOR_TOLERANCE * low);
    if (!(high - low > 2 * tolerance) || halvings == MOST_FLOOR_HALVINGS)
        return (low + high) / 2;
    polynomial left;
    for (int round = 0; round <= DEGREE; round++) {
        left.c[round] = p.c[0];
        for (int i = 0; i < DEGREE - round; i++)
            p.c[i] = (p.c[i] + p.c[i + 1]) / 2;
    }
    return (mean_excess(left, 2 * tolerance, halvings + 1) +
            mean_excess(p, 2 * tolerance, halvings + 1)) /
           2;
}

typedef struct map_cell {
    int first[3];
    double corners[8], floor;
    double steepest[3]; /* the greatest change along an edge of each axis */
} map_cell;

/* The interpolant less the floor, along three quadratics. These come as Bernstein coefficients
 * times their binomials, in which form a product is a convolution. Each corner gets its own weight,
 * so that a dear corner of no weight leaves no rounding behind. */
static polynomial excess_along(const map_cell *cell, const double *u, const double *v,
                               const double *w) {
    static const double ONE[3] = {1, 2, 1};
    static const double PER_BINOMIAL[DEGREE + 1] = {1,        1.0 / 6, 1.0 / 15, 1.0 / 20,
                                                    1.0 / 15, 1.0 / 6, 1};
    double edges[4][3], faces[2][5] = {{0}};
    polynomial p = {{0}};
    for (size_t e = 0; e < 4; e++)
        for (int i = 0; i < 3; i++)
            edges[e][i] = cell->corners[2 * e] * (ONE[i] - u[i]) + cell->corners[2 * e + 1] * u[i];
    for (size_t f = 0; f < 2; f++)
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                faces[f][i + j] += edges[2 * f][i] * (ONE[j] - v[j]) + edges[2 * f + 1][i] * v[j];
    for (int i = 0; i < 5; i++)
        for (int j = 0; j < 3; j++)
            p.c[i + j] += faces[0][i] * (ONE[j] - w[j]) + faces[1][i] * w[j];
    for (int i = 0; i <= DEGREE; i++)
        p.c[i] = p.c[i] * PER_BINOMIAL[i] - cell->floor;
    return p;
}

/* The integral of the interpolant's excess over the floor, on a span within one cell. The quadratic
 * through a span's ends and middle is off by at most |x'''| width^3 / (72 sqrt 3), and on a circle
 * x''' = -k^2 x'. */
static double span_excess(const map_cell *cell, const coordinate x[3], double from, double to,
                          int halvings) {
    const double width = to - from, middle = (from + to) / 2;
    double quadratics[3][3], error = 0, highest = -INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        const coordinate *c = &x[axis];
        const double origin = c->origin - cell->first[axis];
        const double a = origin + offset_at(c, from), b = origin + offset_at(c, to);
        quadratics[axis][0] = a;
        quadratics[axis][1] = 4 * (origin + offset_at(c, middle)) - a - b;
        quadratics[axis][2] = b;
        error += cell->steepest[axis] * (fabs(slope_at(c, middle)) + fabs(c->aside) * width);
    }
    error *= x->curvature_squared * width * width * width / 120;
    const polynomial p = excess_along(cell, quadratics[0], quadratics[1], quadratics[2]);
    for (int i = 0; i <= DEGREE; i++)
        highest = bv_max(highest, p.c[i]);
    if (highest + error <= 0)
        return 0;
    const double mean = mean_excess(p, FLOOR_TOLERANCE * cell->floor, 0);
    if (!(error > CURVE_TOLERANCE * (cell->floor + mean)) || halvings == MOST_SPAN_HALVINGS)
        return width * mean;
    return span_excess(cell, x, from, middle, halvings + 1) +
           span_excess(cell, x, middle, to, halvings + 1);
}

static double cell_excess(const bv_map *map, const coordinate x[3], double from, double to) {
    static const int STRIDES[3] = {1, BV_BRICK_NODES, BV_BRICK_NODES * BV_BRICK_NODES};
    map_cell cell = {.floor = map->floor};
    int step[3];
    for (int axis = 0; axis < 3; axis++) {
        /* One point would not do: it may be where the curve touches a face. */
        const double early = offset_at(&x[axis], from + (to - from) / 4);
        const double late = offset_at(&x[axis], to - (to - from) / 4);
        const double index = x[axis].origin + (early + late) / 2;
        const double last = map->field.grid.shape[axis] - 1;
        cell.first[axis] = (int)bv_clamp(index, 0, last);
        step[axis] = index > 0 && index < last ? STRIDES[axis] : 0; /* clamped at the edges */
    }
    const float *origin = (const float *)map->field.values +
                          bv_field_offset(&map->field, cell.first[0], cell.first[1], cell.first[2]);
    double highest = 0;
    for (int c = 0; c < 8; c++) {
        cell.corners[c] = origin[(c & 1) * step[0] + (c >> 1 & 1) * step[1] + (c >> 2) * step[2]];
        highest = bv_max(highest, cell.corners[c]);
    }
    if (highest <= map->floor)
        return 0;
    coordinate within[3];
    for (int axis = 0; axis < 3; axis++) {
        const coordinate still = {cell.first[axis], 0, 0, x[axis].curvature_squared};
        within[axis] = step[axis] ? x[axis] : still;
        for (int c = 0; c < 8; c++)
            cell.steepest[axis] =
                bv_max(cell.steepest[axis], cell.corners[c] - cell.corners[c ^ (1 << axis)]);
    }
    return span_excess(&cell, within, from, to, 0);
}

static double piece_excess(const bv_map *map, const bv_tip *middle, double curvature, double half) {
    const bv_grid *grid = &map->field.grid;
    coordinate x[3];
    double cuts[MOST_CUTS], sum = 0;
    int count = 1;
    cuts[0] = -half;
    for (int axis = 0; axis < 3; axis++) {
        x[axis] = index_coordinate(grid->to_index[axis], middle, curvature);
        count = cut_at_faces(&x[axis], grid->shape[axis], half, cuts, count);
    }
    cuts[count] = half;
    for (int c = 0; c < count; c++)
        sum += cell_excess(map, x, cuts[c], cuts[c + 1]);
    return sum;
}

double bv_map_integral(const bv_map *map, const bv_stretch *arc) {
    const double *per_mm = map->field.grid.index_per_mm;
    const double longest = PIECE_VOXELS / bv_max(per_mm[0], bv_max(per_mm[1], per_mm[2]));
    const size_t pieces = bv_stretch_parts(arc, longest, PIECE_TURN);
    const double half = arc->length / (double)pieces / 2;
    double sum = map->floor * arc->length;
    for (size_t p = 0; p < pieces; p++) {
        const bv_tip middle =
            bv_tip_advanced(&arc->from, arc->curvature, half * (double)(2 * p + 1));
        sum += piece_excess(map, &middle, arc->curvature, half);
    }
    return sum;
}
