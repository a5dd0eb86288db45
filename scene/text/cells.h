/* The cells of a table's row, as spreadsheets and CSV libraries write them. */
#ifndef BVS_CELLS_H
#define BVS_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { BVS_MAX_CELLS = 128, BVS_CELL_TEXT_SIZE = 256 };

/* Within the row's text, without the quotes and blanks around it. */
typedef struct bvs_cell {
    const char *text;
    size_t length;
    bool is_quoted;
} bvs_cell;

typedef struct bvs_cells {
    bvs_cell items[BVS_MAX_CELLS + 1]; /* empty from `count` on */
    size_t count;                      /* up to the last that is not empty */
    size_t width;                      /* with the empty ones after that */
    const char *end;                   /* the new line or NUL that ends the row */
    bool is_broken;                    /* a quote is not closed, or there are too many cells */
} bvs_cells;

/* Splits the row at the start of `text`. A `separator` of ' ' is any run of blanks. Within quotes a
 * separator and a new line are text. */
void bvs_cells_split(const char *text, char separator, bvs_cells *cells);

/* Copies the cell into `text`, cut to fit, and returns that. */
char *bvs_cell_text(const bvs_cell *cell, char *text, size_t size);

/* Whether the cell is this word, in any letter case. */
bool bvs_cell_is(const bvs_cell *cell, const char *word);

/* Whether it is one finite number, with a decimal point or comma. */
bool bvs_cell_number(const bvs_cell *cell, double *value);

#endif
