#include "scene/problem/sections.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MAX_HULL_POINTS = 100000, SUM = 3 };

#define SHAPE_KEYS "mask mesh convex sphere capsule box"
#define MASK_KEYS BVS_MASK_KEYS " entry_clearing margin name"
#define WEIGHT ((bvs_range){1e-9, 1e9, false, false})

const char *bvs_part_kind_name(bvs_part_kind kind) {
    static const char *const names[] = {"mask", "mesh",   "convex", "sphere",   "capsule",
                                        "box",  "length", "map",    "clearance"};
    return names[kind];
}

static bool read_mask(bvs_problem *problem, const bvs_node *node, bvs_part *part) {
    return bvs_node_object(node, MASK_KEYS) && bvs_get_mask_source(problem, node, &part->source) &&
           bvs_get_number(node, "entry_clearing", BVS_OPTIONAL,
                          (bvs_range){0, BVS_MAX_LENGTH, false, false}, &part->entry_clearing);
}

static bool read_model(bvs_problem *problem, const bvs_node *node, bvs_part *part) {
    part->scale = 1;
    return bvs_node_object(node, part->kind == BVS_PART_MESH
                                     ? "mesh placement space scale surface_only margin name"
                                     : "convex placement space scale margin name") &&
           bvs_get_placed_file(problem, node, bvs_part_kind_name(part->kind), &part->source) &&
           bvs_get_space(node, &part->space) &&
           bvs_get_number(node, "scale", BVS_OPTIONAL, BVS_POSITIVE, &part->scale) &&
           bvs_get_flag(node, "surface_only", &part->surface_only);
}

static bool read_hull_points(bvs_problem *problem, const bvs_node *list, bvs_part *part) {
    if (!bvs_node_list(list, 1, MAX_HULL_POINTS, &part->point_count)) {
        return false;
    }
    part->points = bvs_store_zeros(&problem->store, part->point_count, sizeof(bv_vec), list->error);
    for (size_t i = 0; part->points && i < part->point_count; i++) {
        const bvs_node item = bvs_node_item(list, i);
        if (!bvs_node_point(&item, &part->points[i])) {
            return false;
        }
    }
    return part->points != NULL;
}

static bool read_primitive(const bvs_node *shape, bvs_part *part) {
    double *centre = part->centre.position;
    part->centre.quaternion[0] = 1;
    if (part->kind == BVS_PART_BOX) {
        return bvs_node_object(shape, "centre half_extents quaternion_wxyz") &&
               bvs_get_numbers(shape, "centre", BVS_REQUIRED, 3, BVS_COORDINATE, centre) &&
               bvs_get_numbers(shape, "half_extents", BVS_REQUIRED, 3, BVS_DISTANCE,
                               part->half_extents) &&
               bvs_get_quaternion(shape, part->centre.quaternion);
    }
    const bool is_sphere = part->kind == BVS_PART_SPHERE;
    return bvs_node_object(shape, is_sphere ? "centre radius" : "from to radius") &&
           bvs_get_numbers(shape, is_sphere ? "centre" : "from", BVS_REQUIRED, 3, BVS_COORDINATE,
                           centre) &&
           bvs_get_numbers(shape, is_sphere ? "centre" : "to", BVS_REQUIRED, 3, BVS_COORDINATE,
                           part->to) &&
           bvs_get_number(shape, "radius", BVS_REQUIRED, BVS_DISTANCE, &part->radius);
}

static bool read_obstacle(bvs_problem *problem, const bvs_node *node, bvs_part *part) {
    int kind = 0;
    if (!bvs_node_object(node,
                         SHAPE_KEYS " margin name labels segments transform entry_clearing space "
                                    "scale surface_only placement") ||
        !bvs_node_one_of(node, SHAPE_KEYS, BVS_REQUIRED, &kind)) {
        return false;
    }
    part->kind = (bvs_part_kind)kind;
    const bvs_node shape = bvs_node_child(node, bvs_part_kind_name(part->kind));
    if (kind == BVS_PART_MASK) {
        return read_mask(problem, node, part);
    }
    if (kind == BVS_PART_MESH || (kind == BVS_PART_CONVEX && json_is_string(shape.value))) {
        return read_model(problem, node, part);
    }
    char keys[BVS_NAME_SIZE];
    snprintf(keys, sizeof keys, "%s margin name", shape.key);
    return bvs_node_object(node, keys) &&
           (kind == BVS_PART_CONVEX ? read_hull_points(problem, &shape, part)
                                    : read_primitive(&shape, part));
}

void bvs_name_after_file(const bvs_volume_source *source, char name[BVS_NAME_SIZE]) {
    const char *slash = strrchr(source->path, '/');
    const size_t count = source->segment_count + source->label_count;
    size_t used = (size_t)snprintf(name, BVS_NAME_SIZE, "%s", slash ? slash + 1 : source->path);
    for (size_t i = 0; i < count && used < BVS_NAME_SIZE; i++) {
        const char *before = i ? ", " : " (", *after = i + 1 == count ? ")" : "";
        used += (size_t)(i < source->segment_count
                             ? snprintf(name + used, BVS_NAME_SIZE - used, "%s%s%s", before,
                                        source->segments[i], after)
                             : snprintf(name + used, BVS_NAME_SIZE - used, "%slabel %" PRId64 "%s",
                                        before, source->labels[i - source->segment_count], after));
    }
}

static bool name_part(bvs_problem *problem, const bvs_node *node, bvs_part *part) {
    char name[BVS_NAME_SIZE];
    if (part->source.path) {
        bvs_name_after_file(&part->source, name);
    } else if (part->role == BVS_ROLE_COST) {
        snprintf(name, sizeof name, "%s", bvs_part_kind_name(part->kind));
    } else {
        snprintf(name, sizeof name, "%s at obstacles[%zu]", bvs_part_kind_name(part->kind),
                 node->index);
    }
    part->name = bvs_store_text(&problem->store, name, node->error);
    const bvs_node shape =
        bvs_node_child(node, part->role == BVS_ROLE_COST ? "file" : bvs_part_kind_name(part->kind));
    return part->name && bvs_get_name(problem, node, "name", BVS_OPTIONAL, &part->name) &&
           bvs_keep_where(problem, shape.value ? &shape : node, &part->where);
}

static bool read_cost_type(const bvs_node *node, bool may_sum, int *type) {
    return bvs_node_object(node, "type weight file floor transform placement reach terms") &&
           bvs_get_word(node, "type", BVS_REQUIRED,
                        may_sum ? "length map clearance sum" : "length map clearance", type);
}

static bool read_term(bvs_problem *problem, const bvs_node *node, bvs_part *part) {
    static const char *const keys[] = {"type weight", "type weight file floor transform placement",
                                       "type weight reach"};
    int type = 0;
    if (!read_cost_type(node, false, &type)) {
        return false;
    }
    part->kind = (bvs_part_kind)(BVS_PART_LENGTH + type);
    part->weight = 1;
    part->floor = 0.01;
    part->reach = 10;
    return bvs_node_object(node, keys[type]) &&
           bvs_get_number(node, "weight", BVS_OPTIONAL, WEIGHT, &part->weight) &&
           bvs_get_number(node, "floor", BVS_OPTIONAL, (bvs_range){0, 1e9, false, false},
                          &part->floor) &&
           bvs_get_number(node, "reach", BVS_OPTIONAL,
                          (bvs_range){0.1, BVS_MAX_WIDTH, false, false}, &part->reach) &&
           (part->kind != BVS_PART_MAP ||
            bvs_get_volume_source(problem, node, "file", &part->source));
}

/* The `inside` masks are one obstacle, so a later one's margin would be dropped in silence. */
static bool read_margin(const bvs_node *node, bvs_role role, bvs_part *part) {
    const bvs_node margin = bvs_node_child(node, "margin");
    return bvs_get_number(node, "margin", BVS_OPTIONAL, BVS_WIDTH, &part->margin) &&
           (role != BVS_ROLE_INSIDE || node->index == 0 || part->margin == 0 ||
            bvs_node_fail(&margin, "only the first `inside` mask has a margin, for them all"));
}

static bool add_part(bvs_problem *problem, const bvs_node *node, bvs_role role) {
    bvs_part *part = &problem->parts[problem->part_count++];
    part->role = role;
    return (role == BVS_ROLE_OBSTACLE ? read_obstacle(problem, node, part)
            : role == BVS_ROLE_INSIDE ? read_mask(problem, node, part)
                                      : read_term(problem, node, part)) &&
           read_margin(node, role, part) && name_part(problem, node, part);
}

static bool add_parts(bvs_problem *problem, const bvs_node *list, size_t count, bvs_role role) {
    for (size_t i = 0; i < count; i++) {
        const bvs_node item = bvs_node_item(list, i);
        if (!add_part(problem, &item, role)) {
            return false;
        }
    }
    return true;
}

static bool add_cost(bvs_problem *problem, const bvs_node *cost) {
    int type = 0;
    if (!read_cost_type(cost, true, &type)) {
        return false;
    }
    if (type != SUM) {
        return add_part(problem, cost, BVS_ROLE_COST);
    }
    const bvs_node terms = bvs_node_child(cost, "terms");
    size_t count = 0;
    return bvs_node_object(cost, "type terms") &&
           bvs_node_list(&terms, 1, BVS_MAX_COST_TERMS, &count) &&
           add_parts(problem, &terms, count, BVS_ROLE_COST);
}

static bool check_mask_count(const bvs_problem *problem, bvs_error *error) {
    size_t masks = 0;
    for (size_t i = 0; i < problem->part_count; i++) {
        masks += problem->parts[i].kind == BVS_PART_MASK;
    }
    return masks <= BVS_MAX_MASKS ||
           bvs_fail_limit(error, "%s: scene.obstacles: %zu masks are past the limit of %d",
                          problem->path, masks, BVS_MAX_MASKS);
}

bool bvs_read_parts(bvs_problem *problem, const bvs_node *root) {
    const bvs_node scene = bvs_node_child(root, "scene"), cost = bvs_node_child(root, "cost");
    const bvs_node obstacles = bvs_node_child(&scene, "obstacles");
    const bvs_node inside = bvs_node_child(&scene, "inside");
    size_t obstacle_count = 0, inside_count = 0;
    if (!bvs_node_object(&scene, "obstacles inside margin") ||
        !bvs_get_number(&scene, "margin", BVS_OPTIONAL, BVS_WIDTH, &problem->common.margin) ||
        (obstacles.value && !bvs_node_list(&obstacles, 0, BVS_MAX_OBSTACLES, &obstacle_count)) ||
        (inside.value && !bvs_node_list(&inside, 0, BVS_MAX_MASKS, &inside_count))) {
        return false;
    }
    problem->parts =
        bvs_store_zeros(&problem->store, obstacle_count + inside_count + BVS_MAX_COST_TERMS,
                        sizeof(bvs_part), root->error);
    return problem->parts && add_parts(problem, &obstacles, obstacle_count, BVS_ROLE_OBSTACLE) &&
           check_mask_count(problem, root->error) &&
           add_parts(problem, &inside, inside_count, BVS_ROLE_INSIDE) &&
           (!cost.value || add_cost(problem, &cost));
}
