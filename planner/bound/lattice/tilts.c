#include "planner/bound/lattice/tilts.h"

#include "planner/bound/tolerances.h"

#include <math.h>

static double one_norm(const double v[2]) {
    return fabs(v[0]) + fabs(v[1]);
}

static bool is_priced(const bv_costate *costate) {
    return one_norm(costate->position) + one_norm(costate->slope) > 0;
}

static int rounded_down(double weight) {
    return (int)floor(weight - BV_PROOF_SLACK * fabs(weight));
}

double bv_tilt_slack(const bv_costate costates[2], bv_cell_sizes cells) {
    /* A step from a neighbour has cells up to twice as wide. Each of its parts is rounded. */
    enum { ROUNDINGS = 8 };
    return (one_norm(costates[0].position) + 2 * one_norm(costates[1].position)) * cells.position +
           (one_norm(costates[0].slope) + one_norm(costates[1].slope)) *
               (cells.slope + cells.position / 2) +
           ROUNDINGS;
}

/* For the cell in one quarter of a cell twice as wide: the gradient times its offset, if the
 * segment's own cells are the wider, and the opposite if they are the narrower. */
static int rescaling(const double gradient[2], double own, double before, int x, int y) {
    const double offset = own == before ? 0 : own > before ? before / 2 : -own / 2;
    return rounded_down(offset * (gradient[0] * (x & 1 ? 1 : -1) + gradient[1] * (y & 1 ? 1 : -1)));
}

bv_tilts bv_tilts_of(const bv_costate costates[2], bv_cell_sizes cells, bv_cell_sizes before) {
    const bv_costate own = costates[0], next = costates[1];
    if (!is_priced(&own) && !is_priced(&next))
        return (bv_tilts){0};
    const double start = cells.is_first ? 0 : cells.position;
    bv_tilts t = {.own = own,
                  .next = next,
                  .free_turn = rounded_down(-one_norm(own.slope) * cells.slope),
                  .spread = -rounded_down(
                      -(one_norm(own.position) * start + one_norm(own.slope) * cells.slope) / 2),
                  .slack = (int)bv_tilt_slack(costates, cells),
                  .priced = is_priced(&own),
                  .next_priced = is_priced(&next)};
    for (int a = 0; a < 2; a++) {
        t.force[a] = (own.position[a] - next.position[a]) * start;
        t.torque[a] = (own.slope[a] - next.slope[a] - next.position[a]) * cells.position;
        t.hops[a][0] = rounded_down(next.position[a] * start / 2);
        t.hops[a][1] = rounded_down(-next.position[a] * start / 2);
    }
    const int sharing = (int)lround(cells.position / cells.slope);
    for (int i = 0; i < BV_LANES; i++) {
        const int x = i % BV_SIDE, y = i / BV_SIDE;
        const double off[2] = {(x % sharing + 0.5) * cells.slope - cells.position / 2,
                               (y % sharing + 0.5) * cells.slope - cells.position / 2};
        t.fine[i] = rounded_down((own.slope[0] - next.slope[0]) * off[0] +
                                 (own.slope[1] - next.slope[1]) * off[1]);
        t.by_position.lane[i] =
            (int16_t)rescaling(own.position, cells.position, before.position, x, y);
        t.by_slope[(x & 1) + 2 * (y & 1)] = rescaling(own.slope, cells.slope, before.slope, x, y);
    }
    return t;
}
