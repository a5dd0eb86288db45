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

static inline bvs_box bvs_box_around(bv_vec point, double radius) {
    const bv_vec reach = {radius, radius, radius};
    return (bvs_box){bv_sub(point, reach), bv_add(point, reach)};
}

static inline bvs_box bvs_box_union(bvs_box a, bvs_box b) {
    return (bvs_box){bvs_lower_corner(a.low, b.low), bvs_upper_corner(a.high, b.high)};
}

static inline bool bvs_boxes_meet(bvs_box a, bvs_box b) {
    const bv_vec low = bvs_upper_corner(a.low, b.low), high = bvs_lower_corner(a.high, b.high);
    return low.x <= high.x && low.y <= high.y && low.z <= high.z;
}

#endif
