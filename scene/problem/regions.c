#include "scene/problem/regions.h"

#include "scene/json/build.h"

/* Masks that read the same voxels, and trace the same airway, share an origin. */
static bool read_mask(bvs_problem *problem, const bvs_node *node, json_t *airway,
                      bvs_region_mask *mask) {
    static const char *const keys[] = {"mask", "labels", "segments", "transform", "placement"};
    if (!bvs_get_mask_source(problem, node, &mask->source) ||
        !bvs_keep_where(problem, node, &mask->where)) {
        return false;
    }
    json_t *identity = json_pack("[O?]", airway);
    for (size_t i = 0; identity && i < sizeof keys / sizeof *keys; i++) {
        json_t *value = json_object_get(node->value, keys[i]);
        bvs_json_append(&identity, value ? json_incref(value) : json_null());
    }
    return bvs_find_origin(problem, identity, &mask->origin, node->error);
}

static bool read_within(bvs_problem *problem, const bvs_node *node, bvs_surface_entry *surface) {
    const bool has_mask = bvs_node_has(node, "mask");
    const bool has_ball = !has_mask || bvs_node_has(node, "centre") || bvs_node_has(node, "radius");
    const bvs_need if_ball = has_ball ? BVS_REQUIRED : BVS_OPTIONAL;
    return bvs_node_object(node,
                           has_mask ? "centre radius " BVS_MASK_KEYS : "centre radius mask") &&
           bvs_get_numbers(node, "centre", if_ball, 3, BVS_COORDINATE,
                           surface->def.within_centre) &&
           bvs_get_number(node, "radius", if_ball, BVS_DISTANCE, &surface->def.within_radius) &&
           (!has_mask || read_mask(problem, node, NULL, &surface->within));
}

static bool read_heading(const bvs_node *node, bvs_surface_entry *surface) {
    bevel_start_def *def = &surface->def;
    int heading = 0;
    double degrees = 0;
    if (!bvs_get_word(node, "heading", BVS_REQUIRED, "in out airway", &heading) ||
        !bvs_get_number(node, "max_angle_deg", BVS_REQUIRED, (bvs_range){0, 180, false, false},
                        &degrees)) {
        return false;
    }
    def->heading = (bevel_heading)heading;
    def->max_angle = degrees / 180 * BV_PI;
    if (def->heading != BEVEL_HEADING_AIRWAY) {
        return bvs_node_object(node, "surface heading max_angle_deg within smoothing") &&
               bvs_get_number(node, "smoothing", BVS_OPTIONAL,
                              (bvs_range){1e-3, BVS_MAX_WIDTH, false, false}, &def->smoothing);
    }
    surface->has_trachea = bvs_node_has(node, "trachea");
    return bvs_node_object(node, "surface heading max_angle_deg within scope_diameter trachea") &&
           bvs_get_number(node, "scope_diameter", BVS_REQUIRED, BVS_WIDTH, &def->scope_diameter) &&
           bvs_get_numbers(node, "trachea", BVS_OPTIONAL, 3, BVS_COORDINATE, surface->trachea);
}

bool bvs_read_surface(bvs_problem *problem, const bvs_node *node, bvs_start_entry *start) {
    const bvs_node mask = bvs_node_child(node, "surface"), within = bvs_node_child(node, "within");
    bvs_surface_entry *surface = bvs_store_zeros(&problem->store, 1, sizeof *surface, node->error);
    if (!surface) {
        return false;
    }
    start->surface = surface;
    start->quaternion[0] = 1;
    bevel_start_def_init(&surface->def, sizeof surface->def);
    if (!bvs_node_object(node,
                         "surface heading max_angle_deg within smoothing scope_diameter trachea") ||
        !read_heading(node, surface) || !bvs_node_object(&mask, BVS_MASK_KEYS) ||
        !bvs_keep_where(problem, node, &surface->where)) {
        return false;
    }
    json_t *airway = surface->def.heading != BEVEL_HEADING_AIRWAY ? NULL
                     : surface->has_trachea ? json_object_get(node->value, "trachea")
                                            : json_true();
    return read_mask(problem, &mask, airway, &surface->mask) &&
           (!within.value || read_within(problem, &within, surface));
}

bool bvs_read_goal_mask(bvs_problem *problem, const bvs_node *node, bvs_goal_entry *goal) {
    goal->mask = bvs_store_zeros(&problem->store, 1, sizeof *goal->mask, node->error);
    goal->tolerance = 1;
    return goal->mask &&
           bvs_node_object(node, BVS_MASK_KEYS " depth direction direction_tolerance_deg") &&
           read_mask(problem, node, NULL, goal->mask) &&
           bvs_get_number(node, "depth", BVS_OPTIONAL, BVS_WIDTH, &goal->depth);
}
