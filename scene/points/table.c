/* Tables of points that have more columns than the coordinates: Slicer's .fcsv, whose header is in
 * comments, and what Slicer, spreadsheets, pandas and R export. */
#include "scene/file/input.h"
#include "scene/letters.h"
#include "scene/points/heading.h"
#include "scene/points/layout.h"
#include "scene/points/readers.h"

#include <stdio.h>
#include <stdlib.h>

enum { STATUS_DEFINED = 2 };

typedef struct table {
    bvs_layout columns;
    bool has_titles, has_named_rows;
    bvs_heading heading;
    bvs_space space; /* of the CoordinateSystem line, or of the rows' own cells */
    bvs_cells row;
    const char *title; /* the last that is no comment, and its line */
    size_t line, title_line;
} table;

/* The three titles in `row` are read as those of a plain file would be. */
static bool take_titles(table *self, const bvs_layout *columns, bvs_error *error) {
    char names[3][BVS_CELL_TEXT_SIZE], line[sizeof names];
    for (int i = 0; i < 3; i++) {
        bvs_cell_text(&self->row.items[columns->axis[i]], names[i], sizeof *names);
    }
    snprintf(line, sizeof line, "%s,%s,%s", names[0], names[1], names[2]);
    self->columns = *columns;
    self->has_titles = true;
    if (columns->choices > 1) {
        return bvs_fail_input(error, "%zu sets of columns are coordinates, such as %s; keep one",
                              columns->choices, line);
    }
    return bvs_heading_read(&self->heading, line, error) &&
           (self->heading.has_columns ||
            bvs_fail_input(error, "the columns %s are unknown; title them R,A,S or L,P,S", line));
}

static bool take_space(table *self, const char *name, bvs_error *error) {
    const bvs_space earlier = self->space;
    self->space = strcmp(name, "0") == 0   ? BVS_SPACE_RAS
                  : strcmp(name, "1") == 0 ? BVS_SPACE_LPS
                                           : bvs_space_named(name);
    if (!self->space) {
        return bvs_fail_input(error, "the coordinate system is \"%.40s\", not RAS or LPS", name);
    }
    return !earlier || earlier == self->space ||
           bvs_fail_input(error, "states a second coordinate system");
}

static bool read_title(table *self, const char *start, const char *end, bvs_error *error) {
    char line[4 * BVS_CELL_TEXT_SIZE];
    snprintf(line, sizeof line, "%.*s", (int)(end - start), start);
    char *key = line + strspn(line, "\"# \t"), *value = strchr(line, '=');
    if (value && bvs_starts_with(key, "CoordinateSystem")) {
        value += strspn(value, "= \t");
        value[strcspn(value, " \t,;\"")] = '\0';
        return take_space(self, value, error);
    }
    if (value && bvs_starts_with(key, "columns")) {
        for (char *quote = value; (quote = strchr(quote, '"'));) {
            *quote = ' ';
        }
        bvs_layout columns;
        if (!bvs_layout_from_titles(value + 1, &self->row, &columns)) {
            return bvs_fail_input(error, "no columns x, y and z");
        }
        columns.width = BVS_MAX_CELLS;
        return take_titles(self, &columns, error);
    }
    return bvs_heading_read(&self->heading, line, error);
}

static bool read_number(const bvs_cells *row, size_t column, double *value, bvs_error *error) {
    char text[41];
    return bvs_cell_number(&row->items[column], value) ||
           bvs_fail_input(error, "field %zu, \"%s\", is not a finite number", column + 1,
                          bvs_cell_text(&row->items[column], text, sizeof text));
}

/* A spreadsheet may have changed the rows' separator, and left that of the comments. */
static void split_row(table *self, const char *line) {
    const char separators[] = {self->columns.separator, ',', ';', '\t', self->columns.separator};
    for (size_t i = 0; i < sizeof separators; i++) {
        bvs_cells_split(line, separators[i], &self->row);
        if (bvs_has_coordinates(&self->row, self->columns.axis)) {
            return;
        }
    }
}

static bool is_slicers(const table *self) {
    return self->columns.width == BVS_MAX_CELLS;
}

static bool check_row(table *self, bvs_error *error) {
    const bvs_cells *row = &self->row;
    char unit[41], space[41];
    bvs_cell_text(&row->items[self->columns.unit], unit, sizeof unit);
    bvs_cell_text(&row->items[self->columns.space], space, sizeof space);
    if (row->is_broken) {
        return bvs_fail_input(error, "a quote is not closed, or there are over %d cells",
                              BVS_MAX_CELLS);
    }
    if (row->count > self->columns.width) {
        return bvs_fail_input(error, "has %zu cells, but the table has %zu columns", row->count,
                              self->columns.width);
    }
    if (self->has_named_rows && bvs_cell_number(&row->items[self->columns.label], &(double){0})) {
        return bvs_fail_input(error, "has four numbers, but the first row has a name and three");
    }
    if (!is_slicers(self) && bvs_cell_is(&row->items[self->columns.label], "total")) {
        return bvs_fail_input(error, "is a total, not a point; remove it");
    }
    if (*unit && bvs_unit_length(unit) != 1) {
        return bvs_fail_input(error, "gives the unit \"%s\", but only millimetres are read", unit);
    }
    return !*space || take_space(self, space, error);
}

/* The position is kept as its three columns until the space is settled. */
static bool read_point(table *self, bvs_points *points, bvs_error *error) {
    const bvs_cells *row = &self->row;
    const bvs_layout *columns = &self->columns;
    double status = STATUS_DEFINED, defined = 1, values[3] = {0};
    if ((row->items[columns->status].length &&
         !read_number(row, columns->status, &status, error)) ||
        (row->items[columns->defined].length &&
         !read_number(row, columns->defined, &defined, error))) {
        return false;
    }
    const bool is_placed = status == STATUS_DEFINED && defined != 0;
    for (int axis = 0; is_placed && axis < 3; axis++) {
        if (!read_number(row, columns->axis[axis], &values[axis], error)) {
            return false;
        }
    }
    const bvs_cell *cell = &row->items[columns->label];
    const bv_vec position = bv_vec_from(values);
    char *label = malloc(cell->length + 1);
    const bool added = label ? bvs_points_add(points, bvs_cell_text(cell, label, cell->length + 1),
                                              is_placed ? &position : NULL, error)
                             : bvs_fail_memory(error);
    free(label);
    return added;
}

/* Sets *end to the end of the last line that it takes. */
static bool read_line(table *self, const char *line, const char **end, bvs_points *points,
                      bvs_error *error) {
    *end = strchrnul(line, '\n');
    if (line + strspn(line, ",; \t\"\x1a") >= *end) {
        return true;
    }
    bvs_layout columns;
    const bool is_first = points->count == 0 && !bvs_is_table_comment(line);
    if (is_first && bvs_layout_from_titles(line, &self->row, &columns)) {
        return take_titles(self, &columns, error);
    }
    if (is_first && !self->has_titles &&
        bvs_layout_from_index_titles(line, &self->row, &self->columns)) {
        self->has_titles = true;
        points->unknown_title_line = self->line;
        return read_title(self, line, *end, error);
    }
    if (is_first && !self->has_titles && bvs_layout_from_named_row(line, &self->row, &columns)) {
        self->columns = columns;
        self->has_named_rows = true;
        bvs_cells_split(self->title, columns.separator, &self->row);
        points->unknown_title_line = self->row.count == columns.width ? self->title_line : 0;
    }
    split_row(self, line);
    if (bvs_is_table_comment(line) && !is_slicers(self) && self->columns.axis[0] > 0 &&
        !bvs_is_blank(strchr(line, '#')[1]) &&
        bvs_has_coordinates(&self->row, self->columns.axis)) {
        return bvs_fail_input(
            error,
            "may be a comment or a point; put a blank after its #, or name the point otherwise");
    }
    if (bvs_is_table_comment(line) ||
        (is_first && !self->has_titles && !bvs_has_coordinates(&self->row, self->columns.axis) &&
         bvs_is_title(line))) {
        if (!bvs_is_table_comment(line)) {
            self->title = line;
            self->title_line = self->line;
        }
        return read_title(self, line, *end, error);
    }
    *end = self->row.end;
    return check_row(self, error) && read_point(self, points, error);
}

/* Slicer changed its default between versions, so its own files must say which they use. */
static bool settle_space(table *self, const char *path, bvs_space by_user, bvs_points *points,
                         bvs_error *error) {
    if (self->space) {
        self->heading.spaces = 1U << self->space;
    }
    if (!bvs_heading_settle(&self->heading, path, by_user, error)) {
        return false;
    }
    if (self->heading.is_space_assumed &&
        (bvs_path_ends_with(path, ".fcsv") || self->columns.status != BVS_NO_COLUMN)) {
        return bvs_space_settle(path, BVS_SPACE_UNSTATED, by_user, BVS_SPACE_UNSTATED, &by_user,
                                error);
    }
    points->is_space_assumed = self->heading.is_space_assumed;
    memcpy(points->doubted_word, self->heading.doubted_word, BVS_WORD_SIZE);
    for (size_t i = 0; i < points->count; i++) {
        double values[3];
        bv_vec_store(points->items[i].position, values);
        points->items[i].position = bvs_heading_point(&self->heading, values);
    }
    return true;
}

bool bvs_point_table_parse(const char *path, bvs_text *text, bvs_space space, bvs_points *points,
                           bvs_error *error) {
    table self = {.columns = bvs_fcsv_layout, .title = "", .line = 1};
    for (const char *line = text->bytes, *end; *line; line = end + (*end == '\n')) {
        if (!read_line(&self, line, &end, points, error)) {
            return bvs_fail_within(error, "%s: line %zu", path, self.line);
        }
        for (; line <= end; line++) {
            self.line += *line == '\n';
        }
    }
    return points->count == 0 || settle_space(&self, path, space, points, error);
}
