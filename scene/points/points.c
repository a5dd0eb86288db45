/* Chooses the reader for a file of points. */
#include "scene/file/foreign.h"
#include "scene/file/input.h"
#include "scene/points/readers.h"

static bool parse_transform(const char *path, bvs_text *text, bvs_space space, bvs_points *points,
                            bvs_error *error) {
    bvs_affine pose;
    return bvs_space_settle(path, BVS_SPACE_LPS, space, BVS_SPACE_LPS, &space, error) &&
           bvs_transform_parse(path, text, &pose, error) &&
           (bvs_points_add_pose(points, &pose, error) || bvs_fail_within(error, "%s", path));
}

static bool read_any(const char *path, bvs_space space, bvs_points *points, bvs_error *error) {
    if (bvs_path_ends_with(path, ".json")) {
        return bvs_markups_read(path, space, points, error);
    }
    bvs_rows rows = {.path = path};
    bvs_text *text = &rows.text;
    if (!bvs_text_read(path, BVS_MAX_POINTS_BYTES, text, error)) {
        return false;
    }
    const bool ok = bvs_is_transform(text->bytes)
                        ? parse_transform(path, text, space, points, error)
                    : bvs_path_ends_with(path, ".fcsv") || bvs_is_point_table(text->bytes)
                        ? bvs_point_table_parse(path, text, space, points, error)
                        : bvs_plain_points_parse(&rows, space, points, error);
    bvs_rows_close(&rows);
    return ok;
}

bool bvs_points_read(const char *path, bvs_space space, bvs_points *points, bvs_error *error) {
    *points = (bvs_points){0};
    if (read_any(path, space, points, error)) {
        for (size_t i = 0; i < points->count; i++) {
            if (points->items[i].placed) {
                return true;
            }
        }
        bvs_error_set(error, BVS_ERROR_INPUT, "%s: has no %s", path,
                      points->count ? "point that has been placed" : "points");
    }
    bvs_points_destroy(points);
    return bvs_fail_foreign(path, BVS_WANTS_POINTS, error);
}
