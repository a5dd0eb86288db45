/* Boxes along the RAS axes. */
#ifndef BVS_BOX_H
#define BVS_BOX_H

#include "scene/space.h"

typedef struct bvs_box {
    bv_vec low, high;
} bvs_box;

#define BVS_EMPTY_BOX ((bvs_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline bool bvs_box_is_empty(bvs_box box) {
    return box.low.x > box.high.x;
}

static inline bvs_box bvs_box_grown(bvs_box box, double by) {
    const bv_vec step = {by, by, by};
    return (bvs_box){bv_sub(box.low, step), bv_add(box.high, step)};
}

static inline bvs_box bvs_box_around(bv_vec point, double radius) {
    return bvs_box_grown((bvs_box){point, point}, radius);
}

static inline bv_vec bvs_box_centre(bvs_box box) {
    return bv_scale(bv_add(box.low, box.high), 0.5);
}

static inline bvs_box bvs_box_union(bvs_box a, bvs_box b) {
    return (bvs_box){bvs_lower_corner(a.low, b.low), bvs_upper_corner(a.high, b.high)};
}

static inline bool bvs_boxes_meet(bvs_box a, bvs_box b) {
    const bv_vec low = bvs_upper_corner(a.low, b.low), high = bvs_lower_corner(a.high, b.high);
    return low.x <= high.x && low.y <= high.y && low.z <= high.z;
}

#endif
