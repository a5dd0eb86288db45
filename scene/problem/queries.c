#include "scene/problem/sections.h"

#include "scene/problem/regions.h"

#define PLACE_KEYS "position file centroid label space"

enum { DEFAULT_CONE_COUNT = 32 };

static bool read_file_place(bvs_problem *problem, const bvs_node *node, bvs_place *place) {
    int unused = 0;
    return bvs_get_path(problem, node, "file", &place->source.path) &&
           bvs_node_one_of(node, "label all", BVS_OPTIONAL, &unused) &&
           bvs_get_name(problem, node, "label", BVS_OPTIONAL, &place->label) &&
           bvs_get_flag(node, "all", &place->all) && bvs_get_space(node, &place->space) &&
           bvs_find_origin(
               problem, json_pack("[Oi]", json_object_get(node->value, "file"), (int)place->space),
               &place->origin, node->error);
}

static bool read_place(bvs_problem *problem, const bvs_node *node, bvs_place *place) {
    int kind = 0;
    if (!bvs_node_one_of(node, "position file centroid", BVS_REQUIRED, &kind) ||
        !bvs_node_only_with(node, "label all space", "file")) {
        return false;
    }
    place->kind = (bvs_place_kind)kind;
    if (kind == BVS_PLACE_POSITION) {
        return bvs_get_point(node, "position", &place->position);
    }
    if (!bvs_keep_where(problem, node, &place->where)) {
        return false;
    }
    if (kind == BVS_PLACE_FILE) {
        return read_file_place(problem, node, place);
    }
    const bvs_node mask = bvs_node_child(node, "centroid");
    return bvs_node_object(&mask, BVS_MASK_KEYS) &&
           bvs_get_mask_source(problem, &mask, &place->source) &&
           bvs_find_origin(problem, json_incref(mask.value), &place->origin, node->error);
}

static bool read_toward(bvs_problem *problem, const bvs_node *node, bvs_start_entry *start) {
    start->toward = bvs_store_zeros(&problem->store, 1, sizeof(bvs_place), node->error);
    return start->toward && bvs_node_object(node, PLACE_KEYS) &&
           read_place(problem, node, start->toward) &&
           bvs_keep_where(problem, node, &start->toward->where);
}

static bool read_cone(const bvs_node *node, bvs_start_entry *start) {
    double count = DEFAULT_CONE_COUNT;
    const bool read =
        bvs_node_object(node, "half_angle_deg count") &&
        bvs_get_degrees(node, "half_angle_deg", BVS_REQUIRED, &start->cone_half_angle) &&
        bvs_get_number(node, "count", BVS_OPTIONAL, (bvs_range){1, BVS_MAX_PAIRS, false, true},
                       &count);
    start->cone_count = (size_t)count;
    return read;
}

static bool read_start(bvs_problem *problem, const bvs_node *node, void *item) {
    bvs_start_entry *start = item;
    if (bvs_node_has(node, "surface")) {
        return bvs_read_surface(problem, node, start);
    }
    const bvs_node toward = bvs_node_child(node, "toward"), cone = bvs_node_child(node, "cone");
    int unused = 0;
    return bvs_node_object(node, PLACE_KEYS " all quaternion_wxyz direction toward cone surface") &&
           read_place(problem, node, &start->place) &&
           bvs_node_one_of(node, "quaternion_wxyz direction toward",
                           start->place.kind == BVS_PLACE_FILE ? BVS_OPTIONAL : BVS_REQUIRED,
                           &unused) &&
           bvs_get_quaternion(node, start->quaternion) &&
           bvs_get_direction(node, "direction", BVS_OPTIONAL, &start->direction) &&
           (!toward.value || read_toward(problem, &toward, start)) &&
           (!cone.value || read_cone(&cone, start));
}

static bool read_ball(bvs_problem *problem, const bvs_node *node, bvs_goal_entry *goal) {
    return bvs_node_object(node,
                           PLACE_KEYS " all tolerance direction direction_tolerance_deg mask") &&
           read_place(problem, node, &goal->place) &&
           bvs_get_number(node, "tolerance", BVS_REQUIRED, BVS_LENGTH, &goal->tolerance);
}

static bool read_goal(bvs_problem *problem, const bvs_node *node, void *item) {
    bvs_goal_entry *goal = item;
    goal->is_directed =
        bvs_node_has(node, "direction") || bvs_node_has(node, "direction_tolerance_deg");
    const bvs_need if_directed = goal->is_directed ? BVS_REQUIRED : BVS_OPTIONAL;
    return (bvs_node_has(node, "mask") ? bvs_read_goal_mask(problem, node, goal)
                                       : read_ball(problem, node, goal)) &&
           bvs_get_direction(node, "direction",
                             goal->place.kind == BVS_PLACE_FILE ? BVS_OPTIONAL : if_directed,
                             &goal->direction) &&
           bvs_get_degrees(node, "direction_tolerance_deg", if_directed,
                           &goal->direction_tolerance);
}

/* A query's starts or its goals: one under the first key, or a list under the second. */
typedef struct ends {
    const char *one, *many, *either;
    size_t limit, size;
    bool (*read)(bvs_problem *problem, const bvs_node *node, void *item);
} ends;

static const ends STARTS = {
    "start", "starts", "start starts", BVS_MAX_PAIRS, sizeof(bvs_start_entry), read_start};
static const ends GOALS = {"goal",   "goals", "goal goals", BVS_MAX_PAIRS, sizeof(bvs_goal_entry),
                           read_goal};

static void *read_ends(bvs_problem *problem, const bvs_node *query, const ends *kind,
                       size_t *count) {
    const bvs_node list = bvs_node_child(query, kind->many);
    int unused = 0;
    *count = 1;
    if (!bvs_node_one_of(query, kind->either, BVS_REQUIRED, &unused) ||
        (list.value && !bvs_node_list(&list, 1, kind->limit, count))) {
        return NULL;
    }
    char *items = bvs_store_zeros(&problem->store, *count, kind->size, query->error);
    for (size_t i = 0; items && i < *count; i++) {
        const bvs_node node =
            list.value ? bvs_node_item(&list, i) : bvs_node_child(query, kind->one);
        if (!kind->read(problem, &node, items + i * kind->size)) {
            return NULL;
        }
    }
    return items;
}

static bool read_entry(const bvs_problem *problem, const bvs_node *node, bvs_query_entry *query) {
    if (query->start_count > 1 || query->starts->cone_count || query->starts->place.all ||
        query->starts->surface) {
        return bvs_node_fail(node, "a needle that is already in has one start, not several");
    }
    bv_vec position = {0}, direction = {0};
    const bool read = bvs_node_object(node, "position direction inserted") &&
                      bvs_get_point(node, "position", &position) &&
                      bvs_get_direction(node, "direction", BVS_REQUIRED, &direction) &&
                      bvs_get_number(node, "inserted", BVS_REQUIRED,
                                     (bvs_range){0, problem->common.max_length, false, false},
                                     &query->query.inserted);
    bv_vec_store(position, query->query.entry_position);
    bv_vec_store(direction, query->query.entry_direction);
    return read;
}

static bool read_name(bvs_problem *problem, const bvs_node *node, bvs_query_entry *query) {
    if (!bvs_get_name(problem, node, "name", BVS_REQUIRED, &query->name)) {
        return false;
    }
    const size_t earlier = bvs_names_find(&problem->query_names, query->name);
    const bvs_node name = bvs_node_child(node, "name");
    return earlier == BVS_NO_INDEX
               ? bvs_names_add(&problem->query_names, query->name, node->index, node->error)
               : bvs_node_fail(&name, "\"%.80s\" is repeated from queries[%zu]; names are unique",
                               query->name, earlier);
}

static bool read_query(bvs_problem *problem, const bvs_node *node, bvs_query_entry *query) {
    query->query = problem->common;
    if (!bvs_node_object(node, "name start starts goal goals margin entry") ||
        !read_name(problem, node, query) ||
        !bvs_get_number(node, "margin", BVS_OPTIONAL, BVS_WIDTH, &query->query.margin)) {
        return false;
    }
    query->starts = read_ends(problem, node, &STARTS, &query->start_count);
    query->goals = query->starts ? read_ends(problem, node, &GOALS, &query->goal_count) : NULL;
    const bvs_node entry = bvs_node_child(node, "entry");
    return query->goals && (!entry.value || read_entry(problem, &entry, query));
}

bool bvs_read_queries(bvs_problem *problem, const bvs_node *root) {
    const bvs_node list = bvs_node_child(root, "queries");
    if (!bvs_node_list(&list, 1, BVS_MAX_QUERIES, &problem->query_count)) {
        return false;
    }
    problem->queries = bvs_store_zeros(&problem->store, problem->query_count,
                                       sizeof(bvs_query_entry), root->error);
    for (size_t i = 0; problem->queries && i < problem->query_count; i++) {
        const bvs_node item = bvs_node_item(&list, i);
        if (!read_query(problem, &item, &problem->queries[i])) {
            return false;
        }
    }
    return problem->queries != NULL;
}
