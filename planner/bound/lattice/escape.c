#include "planner/bound/lattice/escape.h"

#include "planner/bound/tolerances.h"

/* The least length left to a plan that crosses the far plane, and only then turns back. */
static double rest_past_goal(const bv_pass *pass, const bv_slopes *slopes, bv_sphere ball) {
    const bv_segment *segment = bv_pass_segment(pass);
    const double h = segment->spacing;
    const bv_vec chord = {h * (slopes->low[0] + slopes->high[0]) / 2,
                          h * (slopes->low[1] + slopes->high[1]) / 2, h};
    const bv_sphere far = {bv_add(ball.centre, chord), ball.radius + segment->cell * sqrt(0.5)};
    return h + bv_least_length_left(pass->frame, slopes, h, far);
}

int bv_escape_cost(const bv_pass *pass, const bv_column *column, int x, int y, bool steep) {
    const bv_segment *segment = bv_pass_segment(pass);
    const bv_slopes slopes = bv_cell_slopes(bv_rect_cell(x, y), segment->cell / segment->spacing);
    const bv_sphere ball = bv_column_ball(segment, column);
    double rest = bv_pass_is_last(pass) ? rest_past_goal(pass, &slopes, ball) : INFINITY;
    if (steep)
        rest = bv_min(rest, bv_least_length_left(pass->frame, &slopes, segment->spacing, ball));
    if (!isfinite(rest))
        return BV_NEVER;
    rest = bv_max(rest, bv_least_escape_left(pass->frame, ball));
    return (int)bv_min(pass->raster.base * rest, BV_NEVER);
}
