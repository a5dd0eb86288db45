#include "planner/bound/relaxation/forbid.h"

#include "planner/bound/lattice/rect.h"
#include "planner/bound/tolerances.h"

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
                          const bv_footprint *footprint, uint16_t *forbidden, int count) {
    const double half_width = footprint->half_width;
    const double middle = first.y + 1.5 * cell, per_mm = 1 / cell, pixels = BV_SIDE * count;
    size_t work = disc_count;
    for (const bv_disc *disc = discs; disc < discs + disc_count; disc++) {
        const double radius = disc->radius - footprint->deviation;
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

static size_t forbid_by_shape(const bv_shape *shape, const bv_goal_frame *frame, double under,
                              bv_patch *patch) {
    const bv_vec middle = bv_from_goal_frame(frame, bv_patch_middle(patch));
    if (bv_shape_distance(shape, middle, NULL) - bv_patch_radius(patch) >= under)
        return 25;
    for (int lane = 0; lane < BV_LANES; lane++) {
        const bv_vec centre = bv_from_goal_frame(frame, bv_patch_pixel(patch, lane));
        if (bv_shape_distance(shape, centre, NULL) < under)
            patch->forbidden |= 1U << lane;
    }
    return 400;
}

static size_t forbid_by_custom(const bv_task *task, const bv_custom *custom,
                               const bv_goal_frame *frame, double under, bv_patch *patch) {
    if (!custom->distance || !custom->exact || bv_task_status(task) != BV_OK)
        return 0;
    double points[3 * BV_LANES], distances[BV_LANES];
    for (int lane = 0; lane < BV_LANES; lane++) {
        bv_vec_store(bv_from_goal_frame(frame, bv_patch_pixel(patch, lane)), points + 3 * lane);
        distances[lane] = NAN;
    }
    bool sane = custom->distance(custom->user, points, BV_LANES, distances) == 0;
    for (int lane = 0; lane < BV_LANES && sane; lane++) {
        sane = !isnan(distances[lane]);
        /* A callback need not say how deep inside a point is. */
        if (bv_max(distances[lane], 0) < under)
            patch->forbidden |= 1U << lane;
    }
    if (!sane)
        bv_task_fail(task, BV_BAD_CALLBACK,
                     "obstacle \"%s\": its distance function failed, or gave NaN", custom->name);
    return 8000;
}

size_t bv_forbid_by_solids(const bv_task *task, const bv_goal_frame *frame,
                           const bv_footprint *footprint, bv_patch *patch) {
    const bv_world *world = task->world;
    const double under =
        task->body - footprint->half_width * sqrt(2.0) - footprint->deviation - BV_PROOF_SLACK;
    size_t work = 0;
    for (size_t i = 0; i < world->shape_count && patch->forbidden != BV_ALL_PIXELS; i++)
        work += forbid_by_shape(&world->shapes[i], frame, under, patch);
    for (size_t i = 0; i < world->custom_count && patch->forbidden != BV_ALL_PIXELS; i++)
        work += forbid_by_custom(task, &world->customs[i], frame, under, patch);
    return work;
}
