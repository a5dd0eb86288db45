#include "scene/points/layout.h"

#include "scene/letters.h"
#include "scene/points/heading.h"
#include "scene/points/readers.h"

enum { MOST_TITLE_LINES = 100 };

/* Slicer 5 adds a point's status after the last column that it names. */
enum { LABEL_COLUMN = 11, STATUS_COLUMN = 14 };

static const char SEPARATORS[] = ",;\t ";

const bvs_layout bvs_fcsv_layout = {.axis = {1, 2, 3},
                                    .label = LABEL_COLUMN,
                                    .status = STATUS_COLUMN,
                                    .defined = BVS_NO_COLUMN,
                                    .unit = BVS_NO_COLUMN,
                                    .space = BVS_NO_COLUMN,
                                    .width = BVS_MAX_CELLS,
                                    .separator = ',',
                                    .choices = 1};

/* The first of `names`, which ends with NULL, that is a column's title. */
static size_t find_column(const bvs_cells *titles, const char *const *names) {
    for (; *names; names++) {
        for (size_t i = 0; i < titles->count; i++) {
            if (bvs_cell_is(&titles->items[i], *names)) {
                return i;
            }
        }
    }
    return BVS_NO_COLUMN;
}

#define FIND_COLUMN(titles, ...) find_column(titles, (const char *const[]){__VA_ARGS__, NULL})

static bool has_number(const bvs_cells *cells) {
    size_t i = 0;
    while (i < cells->count && !bvs_cell_number(&cells->items[i], &(double){0})) {
        i++;
    }
    return i < cells->count;
}

static void find_other_columns(const bvs_cells *titles, bvs_layout *columns) {
    const bool is_fcsv = FIND_COLUMN(titles, "associatedNodeID") == STATUS_COLUMN - 1;
    columns->label = FIND_COLUMN(titles, "label", "name", "id", "point", "landmark", "");
    columns->status = is_fcsv && titles->count == STATUS_COLUMN ? STATUS_COLUMN : BVS_NO_COLUMN;
    columns->defined = FIND_COLUMN(titles, "defined");
    columns->unit = FIND_COLUMN(titles, "unit", "units");
    columns->space =
        FIND_COLUMN(titles, "space", "coordinateSystem", "coordinate_system", "coordinate system");
    columns->width = is_fcsv ? BVS_MAX_CELLS : titles->width;
}

static const char *next_line(const char *line) {
    line = strchrnul(line, '\n');
    return line + (*line == '\n');
}

/* R's write.table starts each row with its number, in quotes, and gives that no title. */
static void add_title_of_row_numbers(bvs_cells *titles, char separator) {
    bvs_cells row;
    bvs_cells_split(next_line(titles->end), separator, &row);
    bool has_bare_cell = false;
    for (size_t i = 0; i < row.count; i++) {
        has_bare_cell |= !row.items[i].is_quoted;
    }
    if (row.count == titles->count + 1 && !row.is_broken && has_bare_cell &&
        titles->items[0].is_quoted && row.items[0].is_quoted &&
        strspn(row.items[0].text, "0123456789") == row.items[0].length) {
        memmove(titles->items + 1, titles->items, titles->count * sizeof *titles->items);
        titles->items[0].length = 0;
        titles->width = ++titles->count;
    }
}

bool bvs_layout_from_titles(const char *line, bvs_cells *titles, bvs_layout *columns) {
    for (const char *separator = SEPARATORS; *separator; separator++) {
        bvs_cells_split(line, *separator, titles);
        add_title_of_row_numbers(titles, *separator);
        if (!titles->is_broken && !has_number(titles) &&
            bvs_heading_find_columns(titles, columns->axis, &columns->choices)) {
            columns->separator = *separator;
            find_other_columns(titles, columns);
            return true;
        }
    }
    return false;
}

/* Three coordinates and, in the first or the last of four columns, a label. */
static bvs_layout labelled_layout(size_t label, char separator) {
    const size_t first = label == 0;
    bvs_layout columns = bvs_fcsv_layout;
    for (size_t axis = 0; axis < 3; axis++) {
        columns.axis[axis] = first + axis;
    }
    columns.label = label;
    columns.status = BVS_NO_COLUMN;
    columns.width = 4;
    columns.separator = separator;
    return columns;
}

bool bvs_layout_from_index_titles(const char *line, bvs_cells *titles, bvs_layout *columns) {
    for (const char *separator = SEPARATORS; *separator; separator++) {
        bvs_cells_split(line, *separator, titles);
        add_title_of_row_numbers(titles, *separator);
        const bvs_cell *cells = titles->items;
        const bool are_counted = bvs_cell_is(&cells[1], "0") && bvs_cell_is(&cells[2], "1") &&
                                 bvs_cell_is(&cells[3], "2");
        if (titles->count == 4 && !cells[0].length && cells[1].length && cells[2].length &&
            (are_counted || bvs_is_title(line))) {
            *columns = labelled_layout(0, *separator);
            return true;
        }
    }
    return false;
}

bool bvs_has_coordinates(const bvs_cells *row, const size_t axis[3]) {
    double value;
    return !row->is_broken && bvs_cell_number(&row->items[axis[0]], &value) &&
           bvs_cell_number(&row->items[axis[1]], &value) &&
           bvs_cell_number(&row->items[axis[2]], &value);
}

bool bvs_layout_from_named_row(const char *line, bvs_cells *row, bvs_layout *columns) {
    for (const char *separator = SEPARATORS; *separator; separator++) {
        bvs_cells_split(line, *separator, row);
        for (size_t label = 0; row->count == 4 && label < 4; label += 3) {
            char name[BVS_CELL_TEXT_SIZE];
            *columns = labelled_layout(label, *separator);
            bvs_cell_text(&row->items[label], name, sizeof name);
            if (bvs_has_coordinates(row, columns->axis) && bvs_is_letter(*name) &&
                bvs_is_title(name)) {
                return true;
            }
        }
    }
    return false;
}

bool bvs_is_table_comment(const char *line) {
    line += strspn(line, " \t\"");
    return *line == '#' && bvs_starts_comment(line);
}

/* Whether titles are those of more columns than the coordinates, to judge by the first row of data
 * below them. They may be a sentence, or end in separators that no row fills. */
static bool heads_a_table(const char *line, size_t titles, char separator, bvs_cells *row) {
    for (int i = 0; *line && i < MOST_TITLE_LINES; i++, line = next_line(line)) {
        bvs_cells_split(line, separator, row);
        if (!bvs_is_table_comment(line) && has_number(row)) {
            return row->count > 3 || (titles > 3 && separator != ' ' && row->count > 1);
        }
    }
    return false;
}

bool bvs_is_point_table(const char *text) {
    bvs_cells cells;
    bvs_layout columns;
    for (int i = 0; *text && i < MOST_TITLE_LINES; i++, text = next_line(text)) {
        if (bvs_is_table_comment(text)) {
            if (bvs_starts_with(text + strspn(text, " \t\"#"), "Markups fiducial")) {
                return true;
            }
        } else if (bvs_layout_from_titles(text, &cells, &columns) ||
                   bvs_layout_from_index_titles(text, &cells, &columns)) {
            if (columns.width > 3 &&
                heads_a_table(next_line(text), cells.count, columns.separator, &cells)) {
                return true;
            }
        } else if (bvs_layout_from_named_row(text, &cells, &columns)) {
            return true;
        } else if (!bvs_is_title(text)) {
            break;
        }
    }
    return false;
}
