/* Which columns of a table of points hold what, to judge by its first lines. */
#ifndef BVS_POINT_LAYOUT_H
#define BVS_POINT_LAYOUT_H

#include "scene/text/cells.h"

/* A row's cell there is always empty. */
enum { BVS_NO_COLUMN = BVS_MAX_CELLS };

typedef struct bvs_layout {
    size_t axis[3], label, status, defined, unit, space;
    size_t width; /* the most cells that a row may have */
    char separator;
    size_t choices; /* how many sets of columns might be the coordinates */
} bvs_layout;

/* Of a .fcsv that has no `columns` line. */
extern const bvs_layout bvs_fcsv_layout;

/* Whether the line is a row of titles, three of which name the coordinates. */
bool bvs_layout_from_titles(const char *line, bvs_cells *titles, bvs_layout *columns);

/* Whether the line leaves an index untitled, and has three more titles. pandas writes ",0,1,2" for
 * a bare array, and R "","V1","V2","V3". */
bool bvs_layout_from_index_titles(const char *line, bvs_cells *titles, bvs_layout *columns);

/* Whether the line is three numbers with a name before or after them. */
bool bvs_layout_from_named_row(const char *line, bvs_cells *row, bvs_layout *columns);

bool bvs_has_coordinates(const bvs_cells *row, const size_t axis[3]);
bool bvs_is_table_comment(const char *line);

#endif
