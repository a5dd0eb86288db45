/* Plain numbers: a 4 x 4 pose, rows of x y z, or x, y and z on a line each. */
#include "scene/points/heading.h"
#include "scene/points/readers.h"

#include <string.h>

static bool add_pose(const bvs_row rows[4], bvs_space space, bvs_points *points, bvs_error *error) {
    bv_vec columns[4];
    for (int c = 0; c < 4; c++) {
        columns[c] =
            bvs_to_ras((bv_vec){rows[0].values[c], rows[1].values[c], rows[2].values[c]}, space);
        if (fabs(rows[3].values[c] - (c == 3)) > 1e-6) {
            return bvs_fail_input(error, "a pose's last row must be 0 0 0 1");
        }
    }
    return bvs_points_add_pose(
        points, &(bvs_affine){{columns[0], columns[1], columns[2]}, columns[3]}, error);
}

static bool add_item(const bvs_row group[4], const bvs_heading *heading, bvs_points *points,
                     bvs_error *error) {
    if (group[0].count == 4) {
        const bvs_space space = bvs_heading_space(heading);
        return space ? add_pose(group, space, points, error)
                     : bvs_fail_input(error, "a pose must be in RAS or LPS, but the title names "
                                             "other axes");
    }
    double values[3];
    for (int c = 0; c < 3; c++) {
        values[c] = group[0].count == 1 ? group[c].values[0] : group[0].values[c];
    }
    const bv_vec position = bvs_heading_point(heading, values);
    return bvs_points_add(points, "", &position, error);
}

/* Bare poses and columns of x, y and z are Med-MPD's formats, which are RAS. Rows of three may come
 * from any program. */
static void note_doubts(const bvs_rows *rows, const bvs_row *first, const bvs_heading *heading,
                        bvs_points *points) {
    const double *values = first->values;
    const bool are_column_numbers = values[0] == 0 && values[1] == 1 && values[2] == 2;
    points->is_space_assumed =
        heading->is_space_assumed && (first->count == 3 || heading->has_columns);
    memcpy(points->doubted_word, heading->doubted_word, BVS_WORD_SIZE);
    if (first->count == 3 && !heading->has_columns) {
        points->unknown_title_line = rows->title_fields == 3 ? rows->title_line
                                     : are_column_numbers    ? first->line
                                                             : 0;
    }
}

bool bvs_plain_points_parse(bvs_rows *rows, bvs_space space, bvs_points *points, bvs_error *error) {
    bvs_row row = {0}, group[4];
    bvs_heading heading = {0};
    rows->read_heading = bvs_heading_read;
    rows->context = &heading;
    const bool has_begun = bvs_rows_next(rows, &row, error);
    rows->read_heading = NULL;
    rows->context = NULL;
    if (!has_begun || !bvs_heading_settle(&heading, rows->path, space, error)) {
        return false;
    }
    note_doubts(rows, &row, &heading, points);
    const size_t width = row.count, height = width == 4 ? 4 : width == 1 ? 3 : 1;
    size_t held = 0;
    while (row.count > 0) {
        if (row.count != width || width == 2 || width > 4) {
            return bvs_fail_input(error,
                                  "%s: line %zu: has %zu numbers; every row must have 3 for "
                                  "points, or 4 for a 4 x 4 pose",
                                  rows->path, row.line, row.count);
        }
        group[held] = row;
        held = (held + 1) % height;
        if (held == 0 && !add_item(group, &heading, points, error)) {
            return bvs_fail_within(error, "%s: line %zu", rows->path, row.line);
        }
        if (!bvs_rows_next(rows, &row, error)) {
            return false;
        }
    }
    return held == 0 || bvs_fail_input(error, "%s: ends after %zu of the %zu rows of a %s",
                                       rows->path, held, height,
                                       width == 4 ? "4 x 4 pose. If the rows are numbered points, "
                                                    "title all four columns, as in id,R,A,S"
                                                  : "point");
}
