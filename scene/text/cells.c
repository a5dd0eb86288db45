#include "scene/text/cells.h"

#include "scene/letters.h"
#include "scene/text/number.h"

static bool ends_cell(char c, char separator) {
    return !c || c == '\n' || c == separator || (separator == ' ' && c == '\t');
}

static const char *skip_blanks(const char *at, char separator) {
    return at + strspn(at, separator == '\t' ? " " : " \t");
}

/* Returns where the cell ends, or NULL if no closing quote stands there. */
static const char *take_quoted(const char *at, char separator, bvs_cell *cell) {
    const char *close = strchr(at + 1, '"');
    while (close && close[1] == '"') {
        close = strchr(close + 2, '"');
    }
    if (!close) {
        return NULL;
    }
    *cell = (bvs_cell){at + 1, (size_t)(close - at - 1), true};
    const char *end = separator == ' ' ? close + 1 : skip_blanks(close + 1, separator);
    return ends_cell(*end, separator) ? end : NULL;
}

static const char *take_bare(const char *at, char separator, bvs_cell *cell) {
    const char *end = at;
    while (!ends_cell(*end, separator)) {
        end++;
    }
    *cell = (bvs_cell){at, (size_t)(end - at), false};
    while (cell->length > 0 && bvs_is_blank(at[cell->length - 1])) {
        cell->length--;
    }
    return end;
}

void bvs_cells_split(const char *text, char separator, bvs_cells *cells) {
    memset(cells, 0, sizeof *cells);
    const char *at = text;
    for (size_t index = 0;; index++, at++) {
        bvs_cell cell;
        at = skip_blanks(at, separator);
        at = *at == '"' ? take_quoted(at, separator, &cell) : take_bare(at, separator, &cell);
        if (!at || (cell.length > 0 && index >= BVS_MAX_CELLS)) {
            cells->is_broken = true;
            cells->end = strchrnul(text, '\n');
            return;
        }
        if (cell.length > 0) {
            cells->items[index] = cell;
            cells->count = index + 1;
        }
        if (!*at || *at == '\n') {
            cells->width = separator == ' ' ? cells->count : index + 1;
            cells->end = at;
            return;
        }
    }
}

char *bvs_cell_text(const bvs_cell *cell, char *text, size_t size) {
    size_t used = 0;
    for (size_t i = 0; i < cell->length && used + 1 < size; i++) {
        text[used++] = cell->text[i];
        i += cell->is_quoted && cell->text[i] == '"';
    }
    text[used] = '\0';
    return text;
}

bool bvs_cell_is(const bvs_cell *cell, const char *word) {
    return cell->length == strlen(word) && bvs_same_letters(cell->text, word, cell->length);
}

bool bvs_cell_number(const bvs_cell *cell, double *value) {
    static const char minus_sign[] = "\xe2\x88\x92";
    const size_t sign =
        cell->length > 3 && memcmp(cell->text, minus_sign, 3) == 0 && bvs_is_digit(cell->text[3])
            ? 3
            : 0;
    const bool ok = cell->length > 0 &&
                    bvs_parse_number(cell->text + sign, cell->length - sign,
                                     memchr(cell->text, ',', cell->length) ? ',' : '.', value);
    if (ok && sign) {
        *value = -*value;
    }
    return ok;
}
