/* Starts and goals from files: Slicer markups (.mrk.json, .fcsv), tables, ITK transforms, and plain
 * text that holds a 4 x 4 pose or rows of x y z. For a mask's centroid see scene/volume/extent.h.
 */
#ifndef BVS_POINTS_H
#define BVS_POINTS_H

#include "scene/error.h"
#include "scene/space.h"
#include "scene/text/words.h"

#include <stddef.h>

enum { BVS_MAX_POINTS = 1000000 };

/* The "@schema" of the markups files that Bevel writes. */
#define BVS_MARKUPS_SCHEMA                                                                         \
    "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/"   \
    "Schema/markups-schema-v1.0.3.json#"

typedef struct bvs_point {
    char *label; /* never NULL; may be empty */
    bool placed; /* false for a markup that was never put anywhere: it has no position */
    bv_vec position;
    bool has_pose; /* only from a pose file; a markup's orientation is no insertion direction */
    double quaternion_wxyz[4];
} bvs_point;

/* In RAS millimetres, in the file's order. All zeros is an empty list. */
typedef struct bvs_points {
    bvs_point *items;
    size_t count, room;
    bool is_space_assumed;            /* neither the file nor the user gave one */
    size_t unknown_title_line;        /* of a title that names the columns in unknown words, or 0 */
    char doubted_word[BVS_WORD_SIZE]; /* of a title or comment: it may mean another unit or frame */
} bvs_points;

/* Gives at least one placed point. Plain text is RAS unless `space` says otherwise; a `space` that
 * contradicts a markups file is refused. After a failure there is nothing to destroy. */
bool bvs_points_read(const char *path, bvs_space space, bvs_points *points, bvs_error *error);
void bvs_points_destroy(bvs_points *points);

/* The one placed point with this label, or with a NULL label the only placed point. A failure
 * begins with `path` and lists the labels that there are. */
bool bvs_points_choose(const bvs_points *points, const char *path, const char *label,
                       const bvs_point **point, bvs_error *error);

#endif
