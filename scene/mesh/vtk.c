/* VTK's legacy POLYDATA, in ASCII or binary, with the cells of version 5.1 or of those before it.
 */
#include "scene/letters.h"
#include "scene/mesh/vtk_values.h"
#include "scene/text/number.h"
#include "scene/text/text.h"

#include <stdlib.h>

enum { LINE_SIZE = 320, MOST_WORDS = 4 };

typedef struct reader {
    bvs_vtk_values data; /* what is left of the file */
    bvs_mesh_builder *builder;
    char line[LINE_SIZE];
    const char *words[MOST_WORDS]; /* of the line; empty past its last */
} reader;

/* Passes the rest of the line, and returns its length. */
static size_t pass_line(bvs_vtk_values *data) {
    const char *start = data->at, *end = memchr(start, '\n', (size_t)(data->end - start));
    data->at = end ? end + 1 : data->end;
    const size_t length = (size_t)((end ? end : data->end) - start);
    return length - (length > 0 && start[length - 1] == '\r');
}

/* The next line that is not blank. */
static void take_line(reader *self) {
    size_t length;
    const char *start = self->data.at = bvs_vtk_next_word(&self->data, &length);
    length = pass_line(&self->data);
    length = length < LINE_SIZE ? length : LINE_SIZE - 1;
    memcpy(self->line, start, length);
    self->line[length] = '\0';
    char *rest = self->line;
    for (int i = 0; i < MOST_WORDS; i++) {
        const char *word = bvs_next_word(&rest);
        self->words[i] = word ? word : "";
    }
}

static bool is(const reader *self, const char *keyword) {
    return bvs_same_word(self->words[0], keyword);
}

/* Takes the next line only if it begins with the keyword. */
static bool take_if(reader *self, const char *keyword) {
    const bvs_vtk_values before = self->data;
    take_line(self);
    if (!is(self, keyword)) {
        self->data = before;
    }
    return is(self, keyword);
}

static bool get_count(const char *word, size_t *count, bvs_error *error) {
    long long value = 0;
    const bool ok = bvs_parse_whole(word, 0, 1LL << 53, &value);
    *count = (size_t)value;
    return (ok || bvs_fail_input(error, "\"%.40s\" is no count", word)) &&
           (*count <= BVS_MAX_TEXT_BYTES ||
            bvs_fail_limit(error, "the count %zu is past the limit of a mesh's size", *count));
}

static bool set_type(reader *self, const char *name, bvs_error *error) {
    /* VTK writes its ids with 32 bits, and a long as its machine has it. */
    static const char *const names[BVS_BIT][3] = {{"unsigned_char", "vtktypeuint8"},
                                                  {"char", "signed_char", "vtktypeint8"},
                                                  {"unsigned_short", "vtktypeuint16"},
                                                  {"short", "vtktypeint16"},
                                                  {"unsigned_int", "vtktypeuint32"},
                                                  {"int", "vtkIdType", "vtktypeint32"},
                                                  {"unsigned_long", "vtktypeuint64"},
                                                  {"long", "vtktypeint64"},
                                                  {"float"},
                                                  {"double"}};
    for (int type = 0; type < BVS_BIT; type++) {
        for (int i = 0; i < 3 && names[type][i]; i++) {
            if (bvs_same_word(name, names[type][i])) {
                self->data.type = (bvs_voxel_type)type;
                return true;
            }
        }
    }
    return bvs_fail_input(error, "the type \"%.40s\" is not read", name);
}

/* What VTK notes about the array before it, up to a blank line. */
static void skip_metadata(reader *self) {
    for (bool more = take_if(self, "METADATA"); more;) {
        more = pass_line(&self->data) > 0;
    }
}

/* In binary, the first byte's two top bits say whether the length has 8, 4, 2 or 1 bytes. */
static bool take_string(reader *self, const char **text, size_t *length, bvs_error *error) {
    bvs_vtk_values *data = &self->data;
    *text = data->at;
    data->type = BVS_UINT8;
    if (data->at == data->end) {
        return bvs_fail_input(error, "the file is truncated");
    }
    if (data->is_text) {
        *length = pass_line(data);
        return true;
    }
    const unsigned char *prefix = (const unsigned char *)data->at;
    const size_t size = 8U >> (*prefix >> 6);
    if (!bvs_vtk_skip(data, size, error)) {
        return false;
    }
    *length = *prefix & 0x3fU;
    for (size_t i = 1; i < size; i++) {
        *length = *length << 8 | prefix[i];
    }
    *text = data->at;
    return bvs_vtk_skip(data, *length, error);
}

/* A model that was once a .vtp keeps the array in which Slicer gave that file's space. Slicer reads
 * a .vtk's space from its title alone, so arrays are only passed. */
static bool skip_array(reader *self, bvs_error *error) {
    size_t components, tuples, length;
    const char *text;
    take_line(self);
    if (is(self, "NULL_ARRAY")) {
        return true;
    }
    if (!get_count(self->words[1], &components, error) ||
        !get_count(self->words[2], &tuples, error)) {
        return false;
    }
    const bool are_strings = bvs_same_word(self->words[3], "string");
    bool ok = are_strings || (set_type(self, self->words[3], error) &&
                              bvs_vtk_skip(&self->data, components * tuples, error));
    for (size_t i = 0; ok && are_strings && i < components * tuples; i++) {
        ok = take_string(self, &text, &length, error);
    }
    skip_metadata(self);
    return ok;
}

static bool skip_field(reader *self, bvs_error *error) {
    size_t arrays;
    bool ok = get_count(self->words[2], &arrays, error);
    for (size_t i = 0; ok && i < arrays; i++) {
        ok = skip_array(self, error);
    }
    return ok;
}

/* Passes `count` values of the type that the line names, and gives just those. */
static bool take_values(reader *self, const char *type, size_t count, bvs_vtk_values *values,
                        bvs_error *error) {
    if (!set_type(self, type, error)) {
        return false;
    }
    *values = self->data;
    const bool ok = bvs_vtk_skip(&self->data, count, error);
    values->end = self->data.at;
    skip_metadata(self);
    return ok;
}

/* Before version 5.1, each cell is its size and then its corners. */
static bool add_sized_cells(bvs_vtk_cells *cells, size_t count, bvs_mesh_builder *builder,
                            bvs_error *error) {
    for (size_t i = 0; i < count; i++) {
        double size;
        if (!bvs_vtk_next(&cells->corners, &size, error) ||
            !bvs_vtk_add_cell(cells, size, builder, error)) {
            return bvs_fail_within(error, "cell %zu of %zu", i + 1, count);
        }
    }
    return true;
}

/* Version 5.1 counts the offsets, of which the first is 0. */
static bool add_offset_cells(bvs_vtk_cells *cells, bvs_vtk_values *offsets, size_t count,
                             bvs_mesh_builder *builder, bvs_error *error) {
    double first = 0;
    return count == 0 || (bvs_vtk_next(offsets, &first, error) &&
                          (first == 0 || bvs_fail_input(error, "the first offset is not 0")) &&
                          bvs_vtk_add_cells(cells, offsets, count - 1, builder, error));
}

/* Vertices and lines bound nothing, so they are only passed. */
static bool read_cells(reader *self, bvs_error *error) {
    bvs_vtk_cells cells = {.are_strips = is(self, "TRIANGLE_STRIPS")};
    bvs_vtk_values offsets;
    const bool are_faces = cells.are_strips || is(self, "POLYGONS");
    size_t count, size;
    if (!get_count(self->words[1], &count, error) || !get_count(self->words[2], &size, error)) {
        return false;
    }
    const bool has_offsets = take_if(self, "OFFSETS");
    if ((has_offsets &&
         !(take_values(self, self->words[1], count, &offsets, error) &&
           (take_if(self, "CONNECTIVITY") || bvs_fail_input(error, "CONNECTIVITY is missing")))) ||
        !take_values(self, has_offsets ? self->words[1] : "int", size, &cells.corners, error)) {
        return false;
    }
    return !are_faces ||
           ((has_offsets ? add_offset_cells(&cells, &offsets, count, self->builder, error)
                         : add_sized_cells(&cells, count, self->builder, error)) &&
            (cells.corners.at == cells.corners.end ||
             bvs_fail_input(error, "holds more than its count of cells describes")));
}

static bool read_points(reader *self, bvs_error *error) {
    size_t count;
    const bool ok =
        (self->builder->mesh->vertex_count == 0 || bvs_fail_input(error, "is repeated")) &&
        get_count(self->words[1], &count, error) && set_type(self, self->words[2], error) &&
        bvs_vtk_add_points(&self->data, count, self->builder, error);
    skip_metadata(self);
    return ok;
}

/* The data on points and cells comes last, and is not needed. */
static bool read_sections(reader *self, bvs_error *error) {
    static const struct {
        const char *keyword;
        bool (*read)(reader *, bvs_error *);
    } sections[] = {{"FIELD", skip_field},
                    {"POINTS", read_points},
                    {"VERTICES", read_cells},
                    {"LINES", read_cells},
                    {"POLYGONS", read_cells},
                    {"TRIANGLE_STRIPS", read_cells},
                    {0}};
    for (take_line(self); !is(self, "POINT_DATA") && !is(self, "CELL_DATA"); take_line(self)) {
        size_t i = 0;
        if (is(self, "") && self->data.at == self->data.end) {
            break;
        }
        while (sections[i].keyword && !is(self, sections[i].keyword)) {
            i++;
        }
        if (!sections[i].keyword) {
            return bvs_fail_input(
                error, "\"%.40s\" is no section of POLYDATA; is a count before it too low?",
                self->words[0]);
        }
        if (!sections[i].read(self, error)) {
            return bvs_fail_within(error, "%s", sections[i].keyword);
        }
    }
    return true;
}

static bool read_header(reader *self, bvs_error *error) {
    bvs_vtk_values *data = &self->data;
    take_line(self);
    if (!is(self, "#") || !bvs_same_word(self->words[1], "vtk")) {
        return bvs_fail_input(error, "does not begin with \"# vtk DataFile\"");
    }
    const char *title = data->at;
    bvs_mesh_note_header(self->builder, title, pass_line(data));
    data->is_text = take_if(self, "ASCII");
    if (!data->is_text && !take_if(self, "BINARY")) {
        return bvs_fail_input(error, "its third line is neither ASCII nor BINARY");
    }
    return (take_if(self, "DATASET") && bvs_same_word(self->words[1], "POLYDATA")) ||
           bvs_fail_input(
               error, "is no DATASET POLYDATA; save its surface with ParaView's Extract Surface");
}

static bool is_binary(const char *bytes, size_t size) {
    bvs_vtk_values data = {.at = bytes, .end = bytes + size};
    pass_line(&data);
    pass_line(&data);
    return bvs_starts_with(bvs_vtk_next_word(&data, &size), "BINARY");
}

bool bvs_vtk_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error) {
    bvs_text text = {.bytes = bytes, .size = size};
    if (!is_binary(bytes, size) && !bvs_text_decode(path, bytes, size, &text, error)) {
        return false;
    }
    reader self = {.data = {text.bytes, text.bytes + text.size, .is_big_endian = true},
                   .builder = builder};
    const bool ok = read_header(&self, error) && read_sections(&self, error);
    free(text.bytes);
    return ok || bvs_fail_within(error, "%s", path);
}
