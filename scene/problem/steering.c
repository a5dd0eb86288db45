/* The keys that describe a real needle: the limits on its controls, and its uncertainty. */
#include "scene/problem/sections.h"

#include <float.h>

static const double RADIANS = BV_PI / 180;

bool bvs_read_control_limits(const bvs_node *needle, bevel_query *common) {
    double arcs = 0, roll = -1;
    const bool read =
        bvs_get_number(needle, "max_arcs", BVS_OPTIONAL, (bvs_range){1, 1e6, false, true}, &arcs) &&
        bvs_get_number(needle, "min_arc_length", BVS_OPTIONAL,
                       (bvs_range){0, common->max_length, false, false}, &common->min_arc_length) &&
        bvs_get_number(needle, "max_total_roll_deg", BVS_OPTIONAL,
                       (bvs_range){0, 1e6, false, false}, &roll);
    common->max_arcs = (size_t)arcs;
    common->max_total_roll = roll < 0 ? 0 : bv_max(roll * RADIANS, DBL_MIN);
    return read;
}

static bool get_deviation(const bvs_node *node, const char *key, double most, double unit,
                          double *value) {
    const bool read =
        bvs_get_number(node, key, BVS_OPTIONAL, (bvs_range){0, most, false, false}, value);
    *value *= unit;
    return read;
}

bool bvs_read_uncertainty(const bvs_node *root, bevel_uncertainty *u) {
    const bvs_node node = bvs_node_child(root, "uncertainty");
    return !node.value ||
           (bvs_node_object(&node,
                            "start_mm start_deg curvature drift_deg tracker_mm tracker_deg") &&
            get_deviation(&node, "start_mm", 10, 1, &u->start_position) &&
            get_deviation(&node, "start_deg", 20, RADIANS, &u->start_angle) &&
            get_deviation(&node, "curvature", 0.3, 1, &u->curvature) &&
            get_deviation(&node, "drift_deg", 5, RADIANS, &u->drift) &&
            get_deviation(&node, "tracker_mm", 10, 1, &u->tracker_position) &&
            get_deviation(&node, "tracker_deg", 20, RADIANS, &u->tracker_angle));
}
