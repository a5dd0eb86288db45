#include "planner/bound/relaxation/minorant.h"

#include "planner/bound/relaxation/clearance_minorant.h"
#include "planner/bound/relaxation/map_minorant.h"
#include "planner/bound/tolerances.h"

double bv_footprint_radius(const bv_footprint *f, const bv_patch *patch) {
    const double x = bv_max(-f->slopes.low[0], f->slopes.high[0]);
    const double y = bv_max(-f->slopes.low[1], f->slopes.high[1]);
    const double sideways =
        f->half_width * sqrt(2.0) + patch->deviation + f->half_depth * sqrt(x * x + y * y);
    return sqrt(sideways * sideways + f->half_depth * f->half_depth) + BV_PROOF_SLACK;
}

static size_t add_callback(const bv_painter *painter, const bv_cost_term *term, bv_patch *patch) {
    const bv_task *task = painter->task;
    const bv_density *density = &term->density;
    if (density->uses_direction || !isfinite(density->lipschitz) || bv_task_status(task) != BV_OK)
        return 0;
    const double radius = bv_footprint_radius(&painter->footprint, patch);
    bv_pose poses[BV_LANES];
    double values[BV_LANES];
    for (int lane = 0; lane < BV_LANES; lane++) {
        poses[lane] = task->query.start;
        bv_vec_store(bv_from_goal_frame(painter->frame, bv_patch_pixel(patch, lane)),
                     poses[lane].position);
        values[lane] = NAN;
    }
    bool sane = density->evaluate(density->user, poses, BV_LANES, values) == 0;
    for (int lane = 0; lane < BV_LANES && sane; lane++) {
        sane = values[lane] >= density->floor;
        /* An infinite density has no Lipschitz constant to spread it. */
        const double least =
            isfinite(values[lane]) ? values[lane] - density->lipschitz * radius : 0;
        const double excess = term->weight * bv_max(least - density->floor, 0) * painter->scale;
        patch->value[lane] += (float)bv_min(excess, BV_DEAREST_PIXEL);
    }
    if (!sane)
        bv_task_fail(task, BV_BAD_CALLBACK,
                     "cost \"%s\": its density function failed, or gave less than its floor",
                     density->name);
    return 2000;
}

void bv_painter_begin(bv_painter *painter) {
    const bv_cost *cost = &painter->task->world->cost;
    painter->cap_count = 0;
    painter->asked_at = (bv_vec){INFINITY, 0, 0};
    for (size_t i = 0; i < cost->term_count; i++)
        if (cost->terms[i].kind == BV_COST_MAP)
            painter->views[i] = bv_view_map(painter, &cost->terms[i].map);
}

size_t bv_add_minorants(bv_painter *painter, bv_patch *patch) {
    const bv_cost *cost = &painter->task->world->cost;
    size_t work = 0;
    for (size_t i = 0; i < cost->term_count; i++) {
        const bv_cost_term *term = &cost->terms[i];
        switch (term->kind) {
        case BV_COST_MAP:
            work += bv_add_map_minorant(painter, term, &painter->views[i], patch);
            break;
        case BV_COST_CLEARANCE:
            work += bv_add_clearance_minorant(painter, term, patch);
            break;
        case BV_COST_CALLBACK:
            work += add_callback(painter, term, patch);
            break;
        }
    }
    return work;
}
