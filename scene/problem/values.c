#include "scene/problem/values.h"

#include "scene/file/input.h"

#include <stdlib.h>

enum { MAX_CHOSEN_LABELS = 4096 };

bool bvs_node_point(const bvs_node *node, bv_vec *point) {
    double values[3];
    if (!bvs_node_numbers(node, 3, BVS_COORDINATE, values)) {
        return false;
    }
    *point = bv_vec_from(values);
    return true;
}

bool bvs_get_point(const bvs_node *object, const char *key, bv_vec *point) {
    const bvs_node node = bvs_node_child(object, key);
    return bvs_node_point(&node, point);
}

static bool read_nonzero(const bvs_node *node, size_t count, double *values) {
    if (!bvs_node_numbers(node, count, BVS_COORDINATE, values)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i]) >= 1e-6) {
            return true;
        }
    }
    return bvs_node_fail(node, "is zero, so it points nowhere");
}

bool bvs_get_direction(const bvs_node *object, const char *key, bvs_need need, bv_vec *direction) {
    const bvs_node node = bvs_node_child(object, key);
    double values[3];
    if (!node.value && need == BVS_OPTIONAL) {
        return true;
    }
    if (!read_nonzero(&node, 3, values)) {
        return false;
    }
    *direction = bv_unit(bv_vec_from(values));
    return true;
}

bool bvs_get_quaternion(const bvs_node *object, double quaternion[4]) {
    const bvs_node node = bvs_node_child(object, "quaternion_wxyz");
    return !node.value || read_nonzero(&node, 4, quaternion);
}

bool bvs_get_degrees(const bvs_node *object, const char *key, bvs_need need, double *radians) {
    double degrees = 0;
    if (!bvs_get_number(object, key, need, (bvs_range){1e-3, 180, false, false}, &degrees)) {
        return false;
    }
    if (degrees > 0) {
        *radians = degrees / 180 * BV_PI;
    }
    return true;
}

bool bvs_get_space(const bvs_node *object, bvs_space *space) {
    int which = -1;
    if (!bvs_get_word(object, "space", BVS_OPTIONAL, "RAS LPS", &which)) {
        return false;
    }
    if (which >= 0) {
        *space = which == 0 ? BVS_SPACE_RAS : BVS_SPACE_LPS;
    }
    return true;
}

static bool keep_text(bvs_problem *problem, const bvs_node *node, const char **text) {
    if (!bvs_node_text(node, text)) {
        return false;
    }
    *text = bvs_store_text(&problem->store, *text, node->error);
    return *text != NULL;
}

bool bvs_get_name(bvs_problem *problem, const bvs_node *object, const char *key, bvs_need need,
                  const char **name) {
    const bvs_node node = bvs_node_child(object, key);
    return (!node.value && need == BVS_OPTIONAL) || keep_text(problem, &node, name);
}

bool bvs_get_path(bvs_problem *problem, const bvs_node *object, const char *key,
                  const char **path) {
    const char *name = NULL;
    if (!bvs_get_text(object, key, BVS_REQUIRED, &name)) {
        return false;
    }
    char *joined = bvs_path_beside(problem->path, name);
    if (!joined) {
        return bvs_fail_memory(object->error);
    }
    *path = bvs_store_text(&problem->store, joined, object->error);
    free(joined);
    return *path && bvs_names_add(&problem->files, *path, 0, object->error);
}

bool bvs_get_placed_file(bvs_problem *problem, const bvs_node *object, const char *key,
                         bvs_volume_source *source) {
    return bvs_get_path(problem, object, key, &source->path) &&
           (!bvs_node_has(object, "placement") ||
            bvs_get_path(problem, object, "placement", &source->placement));
}

bool bvs_get_volume_source(bvs_problem *problem, const bvs_node *object, const char *key,
                           bvs_volume_source *source) {
    int which = -1;
    if (!bvs_get_placed_file(problem, object, key, source) ||
        !bvs_get_word(object, "transform", BVS_OPTIONAL, "sform qform", &which)) {
        return false;
    }
    if (which >= 0) {
        source->transform = which == 0 ? BVS_TRANSFORM_SFORM : BVS_TRANSFORM_QFORM;
    }
    return true;
}

static bool read_labels(bvs_problem *problem, const bvs_node *list, bvs_volume_source *source) {
    if (!bvs_node_list(list, 1, MAX_CHOSEN_LABELS, &source->label_count)) {
        return false;
    }
    int64_t *labels =
        bvs_store_zeros(&problem->store, source->label_count, sizeof *labels, list->error);
    source->labels = labels;
    for (size_t i = 0; labels && i < source->label_count; i++) {
        const bvs_node item = bvs_node_item(list, i);
        double label = 0;
        if (!bvs_node_number(&item, (bvs_range){-1e15, 1e15, false, true}, &label)) {
            return false;
        }
        labels[i] = (int64_t)label;
    }
    return labels != NULL;
}

static bool read_segments(bvs_problem *problem, const bvs_node *list, bvs_volume_source *source) {
    if (!bvs_node_list(list, 1, MAX_CHOSEN_LABELS, &source->segment_count)) {
        return false;
    }
    const char **names =
        bvs_store_zeros(&problem->store, source->segment_count, sizeof *names, list->error);
    source->segments = names;
    for (size_t i = 0; names && i < source->segment_count; i++) {
        const bvs_node item = bvs_node_item(list, i);
        if (!keep_text(problem, &item, &names[i])) {
            return false;
        }
    }
    return names != NULL;
}

bool bvs_get_mask_source(bvs_problem *problem, const bvs_node *object, bvs_volume_source *source) {
    const bvs_node labels = bvs_node_child(object, "labels");
    const bvs_node segments = bvs_node_child(object, "segments");
    return bvs_get_volume_source(problem, object, "mask", source) &&
           (!labels.value || read_labels(problem, &labels, source)) &&
           (!segments.value || read_segments(problem, &segments, source));
}

bool bvs_keep_where(bvs_problem *problem, const bvs_node *node, const char **where) {
    char text[BVS_MESSAGE_SIZE];
    bvs_node_where(node, text);
    *where = bvs_store_text(&problem->store, text, node->error);
    return *where != NULL;
}

bool bvs_find_origin(bvs_problem *problem, json_t *identity, size_t *origin, bvs_error *error) {
    char *key = json_dumps(identity, JSON_COMPACT | JSON_SORT_KEYS);
    json_decref(identity);
    if (!key) {
        return bvs_fail_memory(error);
    }
    bool found = true;
    *origin = bvs_names_find(&problem->origins, key);
    if (*origin == BVS_NO_INDEX) {
        *origin = problem->origin_count++;
        found = bvs_names_add(&problem->origins, key, *origin, error);
    }
    free(key);
    return found;
}
