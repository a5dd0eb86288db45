#include "planner/reach/depths.h"

#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"

/* A value above 0 is a clearance, which only says how far to step. One under 0 is a proved depth.
 */
enum { UNKNOWN = 0, UNITS_PER_PIXEL = 32, MOST_UNITS = 32000 };

/* Tuning: the shortest step along a chord, as a share of it. */
#define LEAST_STEP 0.04

bv_status bv_depths_init(bv_depths *depths, const bv_task *task, bv_vec low, bv_vec high,
                         double pixel, double most, bv_ledger *ledger) {
    const bv_vec size = bv_sub(high, low);
    while ((size.x / pixel + 2) * (size.y / pixel + 2) * (size.z / pixel + 2) > most)
        pixel *= 1.05;
    *depths = (bv_depths){
        .task = task,
        .corner = low,
        .pixel = pixel,
        .shape = {(int)(size.x / pixel) + 2, (int)(size.y / pixel) + 2, (int)(size.z / pixel) + 2}};
    bv_status status = BV_OK;
    depths->values = bv_allocate_zeroed(
        ledger, (size_t)depths->shape[0] * (size_t)depths->shape[1] * (size_t)depths->shape[2],
        sizeof *depths->values, &status);
    return status;
}

static int16_t measure(const bv_depths *depths, bv_vec place) {
    const bv_task *task = depths->task;
    const bv_vec point = bv_from_start_frame(task, place);
    const double unit = depths->pixel / UNITS_PER_PIXEL;
    bv_points points;
    float bounds[BV_BATCH];
    bv_points_set(task, &points, 0, point);
    bv_points_pad(&points, 1);
    bv_clearance_bounds_within(task, &points, 1, MOST_UNITS * unit, bounds);
    const double clearance =
        bounds[0] > 0 ? bounds[0] : bv_nearest_contact(task, point, 0).clearance;
    const int units = (int)bv_clamp(clearance / unit + 1e-2, -MOST_UNITS, MOST_UNITS);
    /* That clearance trusts every callback, so a proof is asked for. */
    if (units < 0 && bv_forbidding_obstacle(task, point, -units * unit + BV_PROOF_SLACK) >= 0)
        return (int16_t)units;
    return (int16_t)(units > 0 ? units : 1);
}

/* The clearance near `point` or, under 0, minus the radius of a forbidden ball round it. */
static double clearance_at(const bv_depths *depths, bv_vec point) {
    const bv_vec at = bv_scale(bv_sub(point, depths->corner), 1 / depths->pixel);
    if (!(at.x >= 0 && at.y >= 0 && at.z >= 0 && at.x < depths->shape[0] - 1 &&
          at.y < depths->shape[1] - 1 && at.z < depths->shape[2] - 1))
        return 0;
    const int i = (int)(at.x + 0.5), j = (int)(at.y + 0.5), k = (int)(at.z + 0.5);
    _Atomic int16_t *known = &depths->values[((size_t)k * (size_t)depths->shape[1] + (size_t)j) *
                                                 (size_t)depths->shape[0] +
                                             (size_t)i];
    int16_t units = atomic_load_explicit(known, memory_order_relaxed);
    if (units == UNKNOWN) {
        units = measure(depths, bv_add_scaled(depths->corner, (bv_vec){i, j, k}, depths->pixel));
        atomic_store_explicit(known, units, memory_order_relaxed);
    }
    const double off = units < 0 ? bv_distance(at, (bv_vec){i, j, k}) : 0;
    return ((double)units / UNITS_PER_PIXEL + off) * depths->pixel;
}

/* By lemma 3 a piece stays within the arc of least radius on its chord, turned about that chord. */
bool bv_chord_is_blocked(const bv_depths *depths, double radius, const bv_chord_bounds *chord) {
    const bv_vec offset = bv_sub(chord->to.centre, chord->from.centre);
    const double length = chord->longest_chord, per_mm = 1 / length;
    const double bulge = length * length / (2 * radius * chord->half_turn_cosine);
    for (double share = LEAST_STEP; share < 1;) {
        const double blur = (1 - share) * chord->from.radius + share * chord->to.radius +
                            bulge * share * (1 - share);
        const double spare =
            clearance_at(depths, bv_add_scaled(chord->from.centre, offset, share)) + blur;
        if (spare < 0)
            return true;
        share += bv_max(spare * per_mm, LEAST_STEP);
    }
    return false;
}
