#include "planner/reach/depths.h"

#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"
#include "planner/task/forbidden.h"

#include <string.h>

enum { UNKNOWN = 0, UNITS_PER_PIXEL = 24, MOST_UNITS = 127 };

/* What is known at a pixel's centre, in units. A `clearance` above 0 only says how far to step. One
 * under 0 is minus the radius of a ball, centred `shift` away, that is proved forbidden. */
typedef struct reading {
    int8_t shift[3], clearance;
} reading;

/* Tuning: the shortest step along a chord, as a share of it. */
#define LEAST_STEP 0.025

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

static bv_vec shift_of(reading r) {
    return bv_scale((bv_vec){r.shift[0], r.shift[1], r.shift[2]}, 1.0 / UNITS_PER_PIXEL);
}

/* A voxel forbids a ball round its own centre, which holds far more than one round the pixel's. */
static reading forbidden_ball(const bv_depths *depths, bv_vec place, bv_contact contact) {
    const bv_task *task = depths->task;
    const double unit = depths->pixel / UNITS_PER_PIXEL, depth = -contact.clearance / unit;
    const double widest = (size_t)contact.obstacle < bv_voxel_ball_sets(task)
                              ? bv_voxel_balls_of(task, (size_t)contact.obstacle).radius / unit
                              : depth;
    const double moved = bv_max(bv_min(widest, MOST_UNITS) - depth, 0);
    const bv_vec wanted = bv_scale(bv_turn_to_start_frame(task, contact.away), -moved);
    const bv_vec shift = {round(wanted.x), round(wanted.y), round(wanted.z)};
    const int radius = (int)bv_min(depth + moved - bv_distance(shift, wanted) - 1e-2, MOST_UNITS);
    const bv_vec centre = bv_from_start_frame(task, bv_add_scaled(place, shift, unit));
    /* The contact trusts every callback, so a proof is asked for. */
    if (radius > 0 && bv_forbidding_obstacle(task, centre, radius * unit + BV_PROOF_SLACK) >= 0)
        return (reading){{(int8_t)shift.x, (int8_t)shift.y, (int8_t)shift.z}, (int8_t)-radius};
    return (reading){.clearance = 1};
}

static reading measure(const bv_depths *depths, bv_vec place) {
    const bv_task *task = depths->task;
    const bv_vec point = bv_from_start_frame(task, place);
    const double unit = depths->pixel / UNITS_PER_PIXEL;
    bv_points points;
    float bounds[BV_BATCH];
    bv_points_set(task, &points, 0, point);
    bv_points_pad(&points, 1);
    bv_clearance_bounds_within(task, &points, 1, MOST_UNITS * unit, bounds);
    const bv_contact contact =
        bounds[0] > 0 ? (bv_contact){.obstacle = -1} : bv_nearest_contact(task, point, 0);
    return contact.obstacle >= 0
               ? forbidden_ball(depths, place, contact)
               : (reading){.clearance = (int8_t)bv_clamp(bounds[0] / unit, 1, MOST_UNITS)};
}

/* The clearance near `point` or, under 0, minus the radius of a forbidden ball round it. */
static double clearance_at(const bv_depths *depths, bv_vec point) {
    const bv_vec at = bv_scale(bv_sub(point, depths->corner), 1 / depths->pixel);
    if (!(at.x >= 0 && at.y >= 0 && at.z >= 0 && at.x < depths->shape[0] - 1 &&
          at.y < depths->shape[1] - 1 && at.z < depths->shape[2] - 1))
        return 0;
    const int i = (int)(at.x + 0.5), j = (int)(at.y + 0.5), k = (int)(at.z + 0.5);
    _Atomic uint32_t *known = &depths->values[((size_t)k * (size_t)depths->shape[1] + (size_t)j) *
                                                  (size_t)depths->shape[0] +
                                              (size_t)i];
    uint32_t bits = atomic_load_explicit(known, memory_order_relaxed);
    reading r;
    memcpy(&r, &bits, sizeof r);
    if (bits == UNKNOWN) {
        r = measure(depths, bv_add_scaled(depths->corner, (bv_vec){i, j, k}, depths->pixel));
        memcpy(&bits, &r, sizeof r);
        atomic_store_explicit(known, bits, memory_order_relaxed);
    }
    const double off =
        r.clearance < 0 ? bv_distance(at, bv_add((bv_vec){i, j, k}, shift_of(r))) : 0;
    return ((double)r.clearance / UNITS_PER_PIXEL + off) * depths->pixel;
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
