#include "planner/bound/relaxation/forbid.h"

#include "planner/bound/lattice/rect.h"
#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"
#include "planner/task/forbidden.h"

/* Sets pixels `from` to `to` of one row of pixels. */
static void forbid_run(uint16_t *forbidden, int row, int from, int to) {
    const int first = from / BV_SIDE, last = to / BV_SIDE;
    const unsigned all = 15U << (BV_SIDE * row);
    const unsigned head = all << (from % BV_SIDE) & all;
    const unsigned tail = all >> (BV_SIDE - 1 - to % BV_SIDE) & all;
    if (first == last) {
        forbidden[first] |= (uint16_t)(head & tail);
        return;
    }
    forbidden[first] |= (uint16_t)head;
    forbidden[last] |= (uint16_t)tail;
    for (int i = first + 1; i < last; i++)
        forbidden[i] |= (uint16_t)all;
}

size_t bv_forbid_by_discs(const bv_disc *discs, size_t disc_count, bv_vec first, double cell,
                          double half_width, double deviation, uint16_t *forbidden, int count) {
    const double middle = first.y + 1.5 * cell, per_mm = 1 / cell, pixels = BV_SIDE * count;
    size_t work = disc_count;
    for (const bv_disc *disc = discs; disc < discs + disc_count; disc++) {
        const double radius = disc->radius - deviation;
        if (radius <= half_width || fabs(disc->y - middle) + half_width - 1.5 * cell >= radius)
            continue;
        for (int row = 0; row < BV_SIDE; row++) {
            const double y = fabs(first.y + row * cell - disc->y) + half_width;
            const double reach = sqrt(bv_max(radius * radius - y * y, 0)) - half_width;
            /* Casts round down only from 0 up, hence the shifts by one pixel. */
            const int from = (int)bv_clamp((disc->x - reach - first.x) * per_mm + 1, 0, pixels);
            const int to = (int)bv_clamp((disc->x + reach - first.x) * per_mm + 1, 0, pixels) - 1;
            if (from <= to)
                forbid_run(forbidden, row, from, to);
        }
        work += 50;
    }
    return work;
}

size_t bv_forbid_by_solids(const bv_task *task, const bv_goal_frame *frame,
                           const bv_footprint *footprint, bv_patch *patch) {
    if (!bv_has_solids(task) || patch->forbidden == BV_ALL_PIXELS)
        return 0;
    bv_vec pixels[BV_LANES];
    for (int lane = 0; lane < BV_LANES; lane++)
        pixels[lane] = bv_from_goal_frame(frame, bv_patch_pixel(patch, lane));
    const bv_sphere around = {bv_from_goal_frame(frame, bv_patch_middle(patch)),
                              bv_patch_radius(patch)};
    const double radius = footprint->half_width * sqrt(2.0) + patch->deviation + BV_PROOF_SLACK;
    size_t work = 0;
    patch->forbidden |= bv_solids_forbid(task, pixels, BV_LANES, around, radius, &work);
    return work;
}
