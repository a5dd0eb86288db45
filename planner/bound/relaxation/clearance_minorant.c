/* The distance to any one point of any obstacle caps the clearance. Near a pixel that cap is under
 * its tangent plane plus a term of the second order, and one over it is above its own tangent. */
#include "planner/bound/relaxation/clearance_minorant.h"

#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"
#include "planner/task/collision.h"

/* Looks for the nearest obstacle, unless the last look was from nearly the same point. */
static size_t update_caps(bv_painter *painter, bv_vec point, double spread) {
    const bv_task *task = painter->task;
    const double reach = bv_cost_reach(&task->world->cost);
    if (bv_distance(point, painter->asked_at) < BV_CAP_REUSE * reach)
        return 0;
    painter->asked_at = point;
    const bv_contact contact =
        bv_nearest_contact(task, bv_from_goal_frame(painter->frame, point), reach - spread / 2);
    if (contact.obstacle < 0)
        return 300;
    /* A callback need not say how deep inside a point is, and its gradient is only estimated. */
    const double clearance = bv_max(contact.clearance, -task->inflation);
    const bool is_known = (size_t)contact.obstacle < task->world->obstacle_count &&
                          !bv_obstacle_callbacks(&task->world->obstacles[contact.obstacle]) &&
                          bv_dot(contact.away, contact.away) > 0.5;
    painter->cap_count += painter->cap_count < BV_CLEARANCE_CAPS;
    for (int i = painter->cap_count - 1; i > 0; i--)
        painter->caps[i] = painter->caps[i - 1];
    painter->caps[0] =
        (bv_clearance_cap){point, bv_turn_to_goal_frame(painter->frame, contact.away),
                           clearance + BV_PROOF_SLACK, is_known ? clearance + task->inflation : 0};
    return 2000;
}

/* The lowest cap at a point, as seen from there. */
static bv_clearance_cap lowest_cap(const bv_painter *painter, bv_vec point) {
    bv_clearance_cap lowest = {.clearance = INFINITY};
    for (const bv_clearance_cap *cap = painter->caps; cap < painter->caps + painter->cap_count;
         cap++) {
        const bv_vec from = bv_add_scaled(bv_sub(point, cap->point), cap->away, cap->range);
        const double range = bv_norm(from), clearance = cap->clearance + range - cap->range;
        if (clearance < lowest.clearance)
            lowest = (bv_clearance_cap){point, from, clearance, range};
    }
    return lowest;
}

size_t bv_add_clearance_minorant(bv_painter *painter, const bv_cost_term *term, bv_patch *patch) {
    const double radius = bv_footprint_radius(&painter->footprint, patch);
    if (term->reach <= radius || painter->task->world->inexact)
        return 0;
    const size_t work = update_caps(painter, bv_patch_middle(patch), radius);
    const double factor =
        bv_min(term->weight * painter->scale, BV_DEAREST_PIXEL * BV_LEAST_COSTED_CLEARANCE);
    const double floor = 1 / bv_max(term->reach, BV_LEAST_COSTED_CLEARANCE);
    for (int lane = 0; lane < BV_LANES && painter->cap_count; lane++) {
        const bv_clearance_cap cap = lowest_cap(painter, bv_patch_pixel(patch, lane));
        const double level =
            bv_max(1 / bv_max(cap.clearance + radius, BV_LEAST_COSTED_CLEARANCE) - floor, 0);
        /* The tangent must not rise into the part where the density is capped. */
        const double most = bv_max(cap.clearance + radius * radius / (2 * cap.range),
                                   BV_LEAST_COSTED_CLEARANCE + radius);
        const double value = (1 - BV_MAP_ROUNDING) / most - floor,
                     fall = patch->cell / (most * most * cap.range);
        const double x = -cap.away.x * fall, y = -cap.away.y * fall;
        const bool tilts = cap.range > radius && value - (fabs(x) + fabs(y)) * BV_DOWNHILL > level;
        patch->value[lane] += (float)(factor * (tilts ? value : level));
        patch->gradient[0][lane] += tilts ? (float)(factor * x) : 0;
        patch->gradient[1][lane] += tilts ? (float)(factor * y) : 0;
    }
    return work + (painter->cap_count ? 250 : 20);
}
