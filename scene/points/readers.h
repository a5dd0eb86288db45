/* One reader for each format of points. Each appends to `points`, even if it then fails. */
#ifndef BVS_POINT_READERS_H
#define BVS_POINT_READERS_H

#include "scene/points/points.h"
#include "scene/text/rows.h"
#include "scene/transform/transform.h"

#define BVS_MAX_POINTS_BYTES ((size_t)1 << 24)

bool bvs_markups_read(const char *path, bvs_space space, bvs_points *points, bvs_error *error);

/* Whether the text is for bvs_point_table_parse: whether it has more columns than its coordinates.
 */
bool bvs_is_point_table(const char *text);

/* A .fcsv, or any table that has such columns. */
bool bvs_point_table_parse(const char *path, bvs_text *text, bvs_space space, bvs_points *points,
                           bvs_error *error);

bool bvs_plain_points_parse(bvs_rows *rows, bvs_space space, bvs_points *points, bvs_error *error);

/* `position` is NULL for a point that is not placed. The message names no file. */
bool bvs_points_add(bvs_points *points, const char *label, const bv_vec *position,
                    bvs_error *error);

/* Refuses one that is not rigid. The message names no file. */
bool bvs_points_add_pose(bvs_points *points, const bvs_affine *pose, bvs_error *error);

#endif
