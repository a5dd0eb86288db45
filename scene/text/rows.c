#include "scene/text/rows.h"

#include "scene/letters.h"
#include "scene/space.h"
#include "scene/text/number.h"

#include <stdio.h>
#include <stdlib.h>

enum { QUOTED_CHARACTERS = 40, HEADING_SIZE = 256 };

bool bvs_rows_open(bvs_rows *rows, const char *path, bvs_error *error) {
    *rows = (bvs_rows){.path = path};
    return bvs_text_read(path, BVS_MAX_TEXT_BYTES, &rows->text, error);
}

void bvs_rows_close(bvs_rows *rows) {
    free(rows->text.bytes);
    *rows = (bvs_rows){0};
}

bool bvs_starts_comment(const char *c) {
    if (*c != '#') {
        return *c == '%' || (c[0] == '/' && c[1] == '/');
    }
    const char *end = c + 1 + strspn(c + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return !bvs_starts_with(c, "#N/A") && (end == c + 1 || (*end != '!' && *end != '?'));
}

/* A spreadsheet may write -4.5 as (4.5). This is no list, so its brackets stay, and it is refused.
 */
static bool is_bracketed_number(const char *c) {
    if (*c != '(') {
        return false;
    }
    const char *end = c + 1 + strspn(c + 1, "0123456789.");
    end += *end == ',' ? 1 + strspn(end + 1, "0123456789") : 0;
    return *end == ')';
}

/* Rewrites the line without its comment, brackets, quotes and typographer's characters. Where
 * quotes guard a field's comma, as a spreadsheet's do, the commas between fields become semicolons.
 */
static void clean(char *line) {
    const bool guarded = strstr(line, "\",") || strstr(line, ",\"");
    bool quoted = false;
    char *to = line;
    for (const char *c = line; *c && !bvs_starts_comment(c); c++) {
        quoted ^= *c == '"';
        if (*c == '\xe2' && c[1] == '\x88' && c[2] == '\x92') { /* minus sign */
            *to++ = '-';
            c += 2;
        } else if (*c == '\xc2' && c[1] == '\xa0') { /* no-break space */
            *to++ = ' ';
            c++;
        } else if (*c == ',' && guarded && !quoted) {
            *to++ = ';';
        } else {
            const bool is_ignored = !bvs_is_digit(*c) && strchr("\"'()[]{}\t\x1a", *c);
            *to++ = is_ignored && !is_bracketed_number(c) ? ' ' : *c;
        }
    }
    while (to > line && (to[-1] == ' ' || to[-1] == ',' || to[-1] == ';')) {
        to--;
    }
    *to = '\0';
}

/* Whether the line reads as numbers with decimal commas, parted by blanks. */
static bool commas_are_decimal(const char *line) {
    bool word_has_comma = false;
    for (const char *c = line; *c; c++) {
        if (*c == '.' ||
            (*c == ',' && (word_has_comma || c == line || c[-1] == ' ' || !bvs_is_digit(c[1])))) {
            return false;
        }
        word_has_comma = *c == ',' || (word_has_comma && *c != ' ');
    }
    return true;
}

typedef struct fields {
    size_t count;
    size_t numbers; /* with those that are mistyped or missing */
    bool has_word, has_leading_digit;
    const char *bad; /* the first that is no number */
    size_t bad_length, bad_place;
} fields;

/* Such as "1.5mm". */
static bool has_unit(const char *field, size_t length) {
    const size_t digits = strspn(field, "+-.,0123456789 ");
    char unit[4] = "";
    if (digits < length && length - digits < sizeof unit) {
        memcpy(unit, field + digits, length - digits);
    }
    return digits > 0 && bvs_unit_length(unit) != 0;
}

/* Such as "2O", "l.5", "1e999", "4mm" and what programs write for a missing value. */
static bool stands_for_number(const char *field, size_t length) {
    static const char *const missing[] = {"nan", "-nan", "inf",  "-inf", "infinity", "na",
                                          "n/a", "#n/a", "null", "none", "?"};
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++) {
        if (length == strlen(missing[i]) && bvs_starts_with(field, missing[i])) {
            return true;
        }
    }
    return (strspn(field, "0123456789+-.,()eEoOlI|") >= length &&
            strcspn(field, "0123456789") < length) ||
           has_unit(field, length);
}

static void note_bad_field(fields *found, const char *field, size_t length) {
    size_t letters = 0;
    for (size_t i = 0; i < length; i++) {
        letters += bvs_is_letter(field[i]);
    }
    const bool is_number = stands_for_number(field, length);
    found->numbers += is_number;
    found->has_word |= !is_number && letters >= 3 && *field != '#';
    found->has_leading_digit |= bvs_is_digit(field[strspn(field, "+-.")]) || *field == '#';
    if (!found->bad) {
        found->bad = field;
        found->bad_length = length;
        found->bad_place = found->count + 1;
    }
}

static fields parse(const char *line, bvs_row *row) {
    const bool has_comma = strchr(line, ',') != NULL;
    const char separator = strchr(line, ';')                        ? ';'
                           : has_comma && !commas_are_decimal(line) ? ','
                                                                    : ' ';
    const char mark = has_comma && separator != ',' ? ',' : '.';
    fields found = {0};
    for (const char *c = line; *c;) {
        while (*c == ' ') {
            c++;
        }
        const char *end = strchrnul(c, separator), *last = end;
        while (last > c && last[-1] == ' ') {
            last--;
        }
        double value = 0;
        if (bvs_parse_number(c, (size_t)(last - c), mark, &value)) {
            found.numbers++;
        } else {
            note_bad_field(&found, c, (size_t)(last - c));
        }
        if (found.count < BVS_MAX_COLUMNS) {
            row->values[found.count] = value;
        }
        found.count++;
        c = *end ? end + 1 : end;
    }
    return found;
}

/* Wherever they stand, as in "x=20 y=15 z=70". Dates, times and versions do not count, and nor do
 * the digits that end names such as V1 and axis-0. */
static size_t count_numbers(const char *line) {
    size_t count = 0;
    for (const char *c = line; *(c += strcspn(c, "0123456789"));) {
        const size_t length = strspn(c, "0123456789.:/-");
        const char *before = c - (c > line && strchr("-_.", c[-1]));
        const bool ends_name = length == 1 && before > line && bvs_is_letter(before[-1]);
        size_t parts = 1;
        for (size_t i = 1; i < length; i++) {
            parts += (bvs_is_digit(c[i]) && !bvs_is_digit(c[i - 1])) * (c[i - 1] == ':' ? 2 : 1);
        }
        count += parts < 3 && !ends_name;
        c += length;
    }
    return count;
}

/* A row of numbers with slips in it must not be dropped as a title. So a title holds under three
 * numbers. If a field is like one, it has a word too, does not begin with a number, and is no more
 * than half numbers. */
static bool is_title(const char *line, const fields *found) {
    if (count_numbers(line) >= 3) {
        return false;
    }
    if (found->numbers == 0 && !found->has_leading_digit) {
        return true;
    }
    return found->has_word && found->bad_place == 1 &&
           !stands_for_number(found->bad, found->bad_length) && 2 * found->numbers <= found->count;
}

bool bvs_is_title(const char *line) {
    char copy[HEADING_SIZE];
    snprintf(copy, sizeof copy, "%.*s", (int)strcspn(line, "\n"), line);
    clean(copy);
    const fields found = parse(copy, &(bvs_row){0});
    return is_title(copy, &found);
}

bool bvs_rows_next(bvs_rows *rows, bvs_row *row, bvs_error *error) {
    row->count = 0;
    for (char *line; (line = bvs_text_next_line(&rows->text));) {
        char written[HEADING_SIZE];
        const bool is_heard = !rows->started && rows->read_heading;
        if (is_heard) {
            snprintf(written, sizeof written, "%s", line);
        }
        clean(line);
        const fields found = parse(line, row);
        row->line = rows->text.line;
        if (found.bad ? !rows->started && is_title(line, &found) : found.count == 0) {
            if (found.count > 0) {
                rows->title_line = row->line;
                rows->title_fields = found.count;
            }
            if (is_heard && !rows->read_heading(rows->context, written, error)) {
                return bvs_fail_within(error, "%s: line %zu", rows->path, row->line);
            }
        } else if (found.bad) {
            const size_t shown =
                found.bad_length < QUOTED_CHARACTERS ? found.bad_length : QUOTED_CHARACTERS;
            return bvs_fail_input(error,
                                  "%s: line %zu: field %zu, \"%.*s\", is not a finite number%s",
                                  rows->path, row->line, found.bad_place, (int)shown, found.bad,
                                  rows->started ? "" : ". If the line is a title, begin it with #");
        } else if (found.count > BVS_MAX_COLUMNS) {
            return bvs_fail_input(error, "%s: line %zu: has %zu numbers; at most %d are read",
                                  rows->path, row->line, found.count, BVS_MAX_COLUMNS);
        } else {
            rows->started = true;
            row->count = found.count;
            break;
        }
    }
    return true;
}
