/* How deep in the forbidden space each point of a grid is, worked out when it is first asked. Any
 * thread may ask, and the answers do not depend on which was first. */
#ifndef BV_REACH_DEPTHS_H
#define BV_REACH_DEPTHS_H

#include "planner/base/memory.h"
#include "planner/reach/chord.h"
#include "planner/task/task.h"

/* Its points are in the start's frame. */
typedef struct bv_depths {
    const bv_task *task;
    bv_vec corner;
    double pixel;
    int shape[3];
    _Atomic uint32_t *values;
} bv_depths;

/* Covers the box from `low` to `high`, with pixels of `pixel` mm or as much more as `most` of them
 * need. After a failure, `values` may still be released. */
bv_status bv_depths_init(bv_depths *depths, const bv_task *task, bv_vec low, bv_vec high,
                         double pixel, double most, bv_ledger *ledger);

/* True only if every piece of a plan with this chord breaks the collision rule. */
bool bv_chord_is_blocked(const bv_depths *depths, double radius, const bv_chord_bounds *chord);

static inline bv_vec bv_from_start_frame(const bv_task *task, bv_vec point) {
    const bv_frame *start = &task->start;
    const bv_vec along = bv_add_scaled(start->position, start->tangent, point.z);
    return bv_add_scaled(bv_add_scaled(along, start->normal, point.x), bv_frame_binormal(start),
                         point.y);
}

static inline bv_vec bv_turn_to_start_frame(const bv_task *task, bv_vec direction) {
    const bv_frame *start = &task->start;
    return (bv_vec){bv_dot(direction, start->normal), bv_dot(direction, bv_frame_binormal(start)),
                    bv_dot(direction, start->tangent)};
}

#endif
