#include "planner/bound/relaxation/minorant.h"

#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"

static double footprint_radius(const bv_footprint *f) {
    const double x = bv_max(-f->slopes.low[0], f->slopes.high[0]);
    const double y = bv_max(-f->slopes.low[1], f->slopes.high[1]);
    return f->half_width * sqrt(2.0) + f->deviation + f->half_depth * sqrt(1 + x * x + y * y) +
           BV_PROOF_SLACK;
}

/* A true clearance grows no faster than position changes. */
static size_t add_clearance(const bv_task *task, const bv_cost_term *term,
                            const bv_goal_frame *frame, double radius, bv_patch *patch) {
    const double spread = bv_patch_radius(patch), reach = term->reach - radius;
    if (reach <= spread || task->world->inexact)
        return 0;
    const bv_vec middle = bv_patch_middle(patch);
    const bv_contact contact = bv_nearest_contact(task, bv_from_goal_frame(frame, middle), reach);
    for (int lane = 0; lane < BV_LANES && contact.obstacle >= 0; lane++) {
        /* A callback need not say how deep inside a point is. */
        const double most = bv_max(contact.clearance, -task->inflation) + radius +
                            bv_distance(middle, bv_patch_pixel(patch, lane));
        const double density = term->weight / bv_max(most, BV_LEAST_COSTED_CLEARANCE);
        patch->value[lane] += bv_max(density - term->floor, 0);
    }
    return 2000;
}

static size_t add_callback(const bv_task *task, const bv_cost_term *term,
                           const bv_goal_frame *frame, double radius, bv_patch *patch) {
    const bv_density *density = &term->density;
    if (density->uses_direction || !isfinite(density->lipschitz) || bv_task_status(task) != BV_OK)
        return 0;
    bv_pose poses[BV_LANES];
    double values[BV_LANES];
    for (int lane = 0; lane < BV_LANES; lane++) {
        poses[lane] = task->query.start;
        bv_vec_store(bv_from_goal_frame(frame, bv_patch_pixel(patch, lane)), poses[lane].position);
        values[lane] = NAN;
    }
    bool sane = density->evaluate(density->user, poses, BV_LANES, values) == 0;
    for (int lane = 0; lane < BV_LANES && sane; lane++) {
        sane = values[lane] >= density->floor;
        /* An infinite density has no Lipschitz constant to spread it. */
        const double least =
            isfinite(values[lane]) ? values[lane] - density->lipschitz * radius : 0;
        patch->value[lane] += term->weight * bv_max(least - density->floor, 0);
    }
    if (!sane)
        bv_task_fail(task, BV_BAD_CALLBACK,
                     "cost \"%s\": its density function failed, or gave less than its floor",
                     density->name);
    return 2000;
}

size_t bv_add_minorants(const bv_task *task, const bv_goal_frame *frame,
                        const bv_footprint *footprint, bv_patch *patch) {
    size_t work = 0;
    for (size_t i = 0; i < task->world->cost.term_count; i++) {
        const bv_cost_term *term = &task->world->cost.terms[i];
        switch (term->kind) {
        case BV_COST_MAP:
            work += bv_add_map_minorant(term, frame, footprint, patch);
            break;
        case BV_COST_CLEARANCE:
            work += add_clearance(task, term, frame, footprint_radius(footprint), patch);
            break;
        case BV_COST_CALLBACK:
            work += add_callback(task, term, frame, footprint_radius(footprint), patch);
            break;
        }
    }
    return work;
}
