/* What the titles and comments above a file's plain numbers say that their columns mean. */
#ifndef BVS_POINT_HEADING_H
#define BVS_POINT_HEADING_H

#include "scene/space.h"
#include "scene/text/cells.h"
#include "scene/text/words.h"

/* Starts as zeros. */
typedef struct bvs_heading {
    unsigned spaces; /* 1 << each bvs_space that is named */
    bool has_columns;
    bool is_anatomical;    /* the columns are named by direction, so that they need no space */
    bool is_space_assumed; /* once settled */
    int axes[3];           /* of each column */
    int signs[3];          /* of each axis, against RAS */
    char doubted_word[BVS_WORD_SIZE]; /* the first that may mean another unit or frame */
} bvs_heading;

/* A bvs_heading_reader. */
bool bvs_heading_read(void *heading, const char *line, bvs_error *error);

/* Finds the three among a table's titles that name the coordinates. False if
 * there are none; `choices` is how many sets of three are equally likely. */
bool bvs_heading_find_columns(const bvs_cells *titles, size_t columns[3], size_t *choices);

/* After the last line: settles the space, which the user may have given. */
bool bvs_heading_settle(bvs_heading *heading, const char *path, bvs_space by_user,
                        bvs_error *error);

/* Whether, once settled, the columns are just those of RAS or of LPS, and which. */
bvs_space bvs_heading_space(const bvs_heading *heading);

/* The RAS point that three columns give. */
bv_vec bvs_heading_point(const bvs_heading *heading, const double values[3]);

#endif
