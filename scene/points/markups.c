/* Slicer's .mrk.json: the control points of every markup in it, whatever its type. */
#include "scene/json/load.h"
#include "scene/letters.h"
#include "scene/points/readers.h"

#include <stdlib.h>

static bool get_text(const json_t *object, const char *key, const char **text, bvs_error *error) {
    const json_t *value = json_object_get(object, key);
    if (json_is_string(value)) {
        *text = json_string_value(value);
    }
    return !value || json_is_string(value) || bvs_fail_input(error, "%s: is not text", key);
}

static bool read_point(const json_t *point, bvs_space space, double scale, bvs_points *points,
                       bvs_error *error) {
    const char *label = "", *status = "defined";
    if (!get_text(point, "label", &label, error) ||
        !get_text(point, "positionStatus", &status, error)) {
        return false;
    }
    if (!bvs_same_word(status, "defined")) {
        return bvs_points_add(points, label, NULL, error);
    }
    const json_t *list = json_object_get(point, "position");
    double xyz[3];
    for (size_t axis = 0; axis < 3; axis++) {
        if (json_array_size(list) != 3 || !json_is_number(json_array_get(list, axis))) {
            return bvs_fail_input(error, "position: is not a list of three numbers");
        }
        xyz[axis] = scale * json_number_value(json_array_get(list, axis));
    }
    const bv_vec position = bvs_to_ras(bv_vec_from(xyz), space);
    return bvs_points_add(points, label, &position, error);
}

/* Either a unit, or a coded entry whose first item is one. */
static bool read_scale(const json_t *markup, double *scale, bvs_error *error) {
    const json_t *units = json_object_get(markup, "coordinateUnits");
    const char *unit = json_string_value(json_is_array(units) ? json_array_get(units, 0) : units);
    *scale = !units ? 1 : unit ? bvs_unit_length(unit) : 0;
    return *scale > 0 || bvs_fail_input(error, "coordinateUnits: is not \"mm\" or \"um\"");
}

static bool read_markup(const json_t *markup, bvs_space space, bvs_points *points,
                        bvs_error *error) {
    const char *system = "";
    double scale;
    if (!get_text(markup, "coordinateSystem", &system, error) ||
        !read_scale(markup, &scale, error)) {
        return false;
    }
    if (*system && !bvs_space_named(system)) {
        return bvs_fail_input(error, "coordinateSystem: is \"%.40s\", not RAS or LPS", system);
    }
    if (!bvs_space_settle("coordinateSystem", bvs_space_named(system), space, BVS_SPACE_UNSTATED,
                          &space, error)) {
        return false;
    }
    const json_t *list = json_object_get(markup, "controlPoints");
    if (list && !json_is_array(list)) {
        return bvs_fail_input(error, "controlPoints: is not a list");
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read_point(json_array_get(list, i), space, scale, points, error)) {
            return bvs_fail_within(error, "controlPoints[%zu]", i);
        }
    }
    return true;
}

/* Slicer writes NaN and Infinity, which are not JSON, for measurements and orientations. Each
 * becomes an empty list, which is refused only where a number is needed. */
static void blank_not_finite(char *text) {
    for (bool quoted = false; *text; text++) {
        const char *word = text + (*text == '-');
        const size_t letters = quoted                                                         ? 0
                               : bvs_starts_with(word, "Infinity")                            ? 8
                               : bvs_starts_with(word, "NaN") || bvs_starts_with(word, "inf") ? 3
                                                                                              : 0;
        if (letters > 0) {
            memset(text, ' ', (size_t)(word - text) + letters);
            text[0] = '[';
            text[1] = ']';
        }
        quoted ^= *text == '"';
        text += quoted && *text == '\\' && text[1];
    }
}

static bool read_json(const char *path, json_t **root, bvs_error *error) {
    bvs_text text;
    if (!bvs_text_read(path, BVS_MAX_JSON_BYTES, &text, error)) {
        return false;
    }
    blank_not_finite(text.bytes);
    const bool ok = bvs_json_parse(path, text.bytes, text.size, root, error);
    free(text.bytes);
    return ok;
}

bool bvs_markups_read(const char *path, bvs_space space, bvs_points *points, bvs_error *error) {
    json_t *root;
    if (!read_json(path, &root, error)) {
        return false;
    }
    const json_t *markups = json_object_get(root, "markups");
    bool ok =
        json_is_array(markups) ||
        bvs_fail_input(error, "%s: is no Slicer markups file: it has no list \"markups\"", path);
    for (size_t i = 0; ok && i < json_array_size(markups); i++) {
        ok = read_markup(json_array_get(markups, i), space, points, error) ||
             bvs_fail_within(error, "%s: markups[%zu]", path, i);
    }
    json_decref(root);
    return ok;
}
