/* Reads rows of numbers from a text file, in any locale.
 *
 * Blanks, commas or semicolons separate them; brackets and quotes around them are ignored. A
 * decimal comma is understood where blanks, semicolons or quotes part the numbers, and in a row
 * that has just that comma. Blank rows, comments (#, % or //)
 * and title lines before the first row are skipped. Anything else is an error, NaN included. */
#ifndef BVS_ROWS_H
#define BVS_ROWS_H

#include "scene/text/text.h"

enum { BVS_MAX_COLUMNS = 16 };

/* Is shown the start of each title or comment line above the first row, as it was written. Its
 * message names no file. */
typedef bool (*bvs_heading_reader)(void *context, const char *line, bvs_error *error);

typedef struct bvs_rows {
    const char *path;
    bvs_text text;
    bvs_heading_reader read_heading; /* may be NULL */
    void *context;
    bool started;
    size_t title_line, title_fields; /* of the last title that is no comment */
} bvs_rows;

typedef struct bvs_row {
    double values[BVS_MAX_COLUMNS];
    size_t count; /* 0 at the end of the file */
    size_t line;
} bvs_row;

/* `path` must outlive the reader. After a failure there is nothing to close. */
bool bvs_rows_open(bvs_rows *rows, const char *path, bvs_error *error);
bool bvs_rows_next(bvs_rows *rows, bvs_row *row, bvs_error *error);
void bvs_rows_close(bvs_rows *rows);

/* A spreadsheet's #N/A or #DIV/0! stands for a number, so it starts none. */
bool bvs_starts_comment(const char *c);

/* Whether the line is a comment, or words that cannot be a row of numbers with slips in it. */
bool bvs_is_title(const char *line);

#endif
