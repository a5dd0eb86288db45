/* VTK's XML PolyData. expat reads the XML; the data that may be appended to it is not XML. */
#include "scene/array.h"
#include "scene/letters.h"
#include "scene/mesh/vtk_values.h"
#include "scene/mesh/vtp_array.h"

#include <expat.h>

enum { MAX_DEPTH = 32 };

/* The elements whose arrays are read. */
typedef enum section { OTHER, FIELD_DATA, POINTS, POLYS, STRIPS } section;

typedef struct array {
    bool is_given, is_appended;
    bvs_vtk_values values; /* its type, and later its bytes */
    size_t offset;         /* into the appended data */
    char *text, *bytes;    /* as it stands in the XML, and unpacked */
    size_t length, room;
} array;

/* A section's arrays: of points, of a space's name, or of the cells' corners and offsets. */
enum { MAIN, OFFSETS, ARRAYS };

typedef struct reader {
    XML_Parser parser;
    bvs_mesh_builder *builder;
    bvs_error *error;
    bool has_failed, has_ended;
    const char *appended, *end;
    bool is_appended_base64;
    bvs_vtp_storage storage;
    int depth, section_depth, array_depth;
    section section;
    array arrays[ARRAYS], *open; /* `open` is the one whose element this is */
    size_t counts[STRIPS + 1];   /* what the piece says that each section has, until that is read */
    size_t first_vertex;
} reader;

static const char *attribute(const char **attributes, const char *name, const char *otherwise) {
    for (; *attributes; attributes += 2) {
        if (strcmp(attributes[0], name) == 0) {
            return attributes[1];
        }
    }
    return otherwise;
}

static bool has_value(const char **attributes, const char *name, const char *value) {
    return bvs_same_word(attribute(attributes, name, ""), value);
}

/* VTK pads these with blanks. */
static bool get_count(const char **attributes, const char *name, size_t *count, bvs_error *error) {
    const char *text = attribute(attributes, name, "0");
    bvs_vtk_values values = {text, text + strlen(text), .is_text = true};
    double value;
    if (!bvs_vtk_next(&values, &value, error) ||
        !(value >= 0 && value < 1e15 && value == trunc(value))) {
        return bvs_fail_input(error, "%s is \"%.40s\", which is no count", name, text);
    }
    *count = (size_t)value;
    return true;
}

static bool begin_file(reader *self, const char *name, const char **attributes) {
    const char *compressor = attribute(attributes, "compressor", "");
    self->storage = (bvs_vtp_storage){
        .size_type = has_value(attributes, "header_type", "UInt64") ? BVS_UINT64 : BVS_UINT32,
        .is_big_endian = has_value(attributes, "byte_order", "BigEndian"),
        .is_compressed = *compressor};
    if (strcmp(name, "VTKFile") != 0 || !has_value(attributes, "type", "PolyData")) {
        return bvs_fail_input(self->error, "is no VTKFile of the type PolyData");
    }
    return !*compressor || strcmp(compressor, "vtkZLibDataCompressor") == 0 ||
           bvs_fail_input(self->error, "%.40s is not read; save the file with zlib, as Slicer does",
                          compressor);
}

static bool begin_piece(reader *self, const char **attributes) {
    self->first_vertex = self->builder->mesh->vertex_count;
    return get_count(attributes, "NumberOfPoints", &self->counts[POINTS], self->error) &&
           get_count(attributes, "NumberOfPolys", &self->counts[POLYS], self->error) &&
           get_count(attributes, "NumberOfStrips", &self->counts[STRIPS], self->error);
}

static bool parse_type(const char *name, bvs_voxel_type *type, bvs_error *error) {
    for (*type = 0; *type < BVS_BIT; ++*type) {
        if (bvs_same_word(name, bvs_voxel_type_name(*type))) {
            return true;
        }
    }
    *type = BVS_UINT8;
    return strcmp(name, "String") == 0 ||
           bvs_fail_input(error, "the type \"%.40s\" is not read", name);
}

static bool begin_array(reader *self, const char **attributes) {
    const bool is_of_cells = self->section >= POLYS,
               is_offsets = is_of_cells && has_value(attributes, "Name", "offsets");
    if (!is_offsets && self->section != POINTS &&
        !has_value(attributes, "Name", is_of_cells ? "connectivity" : "SPACE")) {
        return true;
    }
    array *open = &self->arrays[is_offsets ? OFFSETS : MAIN];
    if (open->is_given ||
        (self->section == POINTS && !has_value(attributes, "NumberOfComponents", "3"))) {
        return bvs_fail_input(self->error,
                              "an array is repeated, or points have not three components");
    }
    *open = (array){.is_given = true,
                    .is_appended = has_value(attributes, "format", "appended"),
                    .values = {.is_text = has_value(attributes, "format", "ascii"),
                               .is_big_endian = self->storage.is_big_endian}};
    self->open = open;
    self->array_depth = self->depth;
    return parse_type(attribute(attributes, "type", ""), &open->values.type, self->error) &&
           get_count(attributes, "offset", &open->offset, self->error);
}

static bool unpack(reader *self, array *from) {
    const char *at = from->text ? from->text : "", *end = at + from->length;
    if (from->is_appended) {
        end = self->end;
        at = from->offset < (size_t)(end - self->appended) ? self->appended + from->offset : end;
    }
    if (!from->is_given) {
        return bvs_fail_input(self->error, "an array of the section is missing");
    }
    if (!from->values.is_text) {
        size_t size;
        if (!bvs_vtp_unpack(&self->storage, at, end, !from->is_appended || self->is_appended_base64,
                            &from->bytes, &size, self->error)) {
            return false;
        }
        at = from->bytes;
        end = at + size;
    }
    from->values.at = at;
    from->values.end = end;
    return true;
}

/* Slicer gives the space as a string, which is its characters' codes and a zero. */
static bool read_space(reader *self, bvs_vtk_values *values) {
    char text[] = "SPACE=???";
    for (size_t i = strlen("SPACE="); text[i]; i++) {
        double code;
        if (!bvs_vtk_next(values, &code, self->error)) {
            return false;
        }
        text[i] = code > 0 && code < 128 ? (char)code : '?';
    }
    bvs_mesh_note_header(self->builder, text, strlen(text));
    return true;
}

/* A count that is too low would drop faces. */
static bool check_used_up(bvs_vtk_values values, bvs_error *error) {
    return !bvs_vtk_skip(&values, 1, error) ||
           bvs_fail_input(error, "an array holds more than its Piece describes");
}

static bool read_section(reader *self) {
    array *first = &self->arrays[MAIN], *offsets = &self->arrays[OFFSETS];
    const size_t count = self->counts[self->section];
    self->counts[self->section] = 0;
    if (count == 0 && !first->is_given) {
        return true;
    }
    if (!unpack(self, first)) {
        return false;
    }
    if (self->section == FIELD_DATA) {
        return read_space(self, &first->values);
    }
    if (self->section == POINTS) {
        return bvs_vtk_add_points(&first->values, count, self->builder, self->error) &&
               check_used_up(first->values, self->error);
    }
    bvs_vtk_cells cells = {first->values, self->section == STRIPS, self->first_vertex};
    return unpack(self, offsets) &&
           bvs_vtk_add_cells(&cells, &offsets->values, count, self->builder, self->error) &&
           check_used_up(cells.corners, self->error);
}

static void drop_arrays(reader *self) {
    for (int i = 0; i < ARRAYS; i++) {
        free(self->arrays[i].text);
        free(self->arrays[i].bytes);
        self->arrays[i] = (array){0};
    }
}

static bool begin_element(reader *self, const char *name, const char **attributes) {
    static const char *const sections[] = {"", "FieldData", "Points", "Polys", "Strips"};
    if (++self->depth > MAX_DEPTH) {
        return bvs_fail_limit(self->error, "elements nest past the depth limit of %d", MAX_DEPTH);
    }
    if (self->depth == 1) {
        return begin_file(self, name, attributes);
    }
    if (self->section) {
        return self->depth > self->section_depth + 1 || begin_array(self, attributes);
    }
    for (int i = FIELD_DATA; i <= STRIPS; i++) {
        if (strcmp(name, sections[i]) == 0) {
            self->section = (section)i;
            self->section_depth = self->depth;
        }
    }
    return strcmp(name, "Piece") != 0 || begin_piece(self, attributes);
}

static bool end_element(reader *self, const char *name) {
    const int depth = self->depth--;
    self->has_ended |= depth == 2 && strcmp(name, "PolyData") == 0;
    if (self->open && depth == self->array_depth) {
        self->open = NULL;
    }
    if (self->section && depth == self->section_depth) {
        const bool ok = read_section(self) || bvs_fail_within(self->error, "%s", name);
        drop_arrays(self);
        self->section = OTHER;
        return ok;
    }
    return self->section || strcmp(name, "Piece") != 0 ||
           !(self->counts[POINTS] || self->counts[POLYS] || self->counts[STRIPS]) ||
           bvs_fail_input(self->error, "the Piece lacks a section that it counts");
}

static bool keep_text(reader *self, const char *text, size_t length) {
    array *open = self->open;
    if (!open || self->depth != self->array_depth) {
        return true;
    }
    char *larger = bvs_make_room(open->text, open->length + length, &open->room, 1);
    if (!larger) {
        return bvs_fail_memory(self->error);
    }
    open->text = larger;
    memcpy(larger + open->length, text, length);
    open->length += length;
    return true;
}

/* expat may call a handler once more after it has been stopped. */
static void stop_unless(reader *self, bool ok) {
    if (!ok) {
        self->has_failed = true;
        XML_StopParser(self->parser, XML_FALSE);
    }
}

static void on_start(void *context, const char *name, const char **attributes) {
    reader *self = context;
    stop_unless(self, self->has_failed || begin_element(self, name, attributes));
}

static void on_end(void *context, const char *name) {
    reader *self = context;
    stop_unless(self, self->has_failed || end_element(self, name));
}

static void on_text(void *context, const char *text, int length) {
    reader *self = context;
    stop_unless(self, self->has_failed || keep_text(self, text, (size_t)length));
}

/* The data begins after an underscore. Returns how much XML stands before it. */
static size_t find_appended(reader *self, const char *bytes) {
    const char *tag = strstr(bytes, "<AppendedData"), *mark = tag ? strchr(tag, '_') : NULL;
    self->appended = mark ? mark + 1 : self->end;
    self->is_appended_base64 =
        mark && memmem(tag, (size_t)(mark - tag), "base64", strlen("base64"));
    return (size_t)((mark ? mark : self->end) - bytes);
}

static bool parse(reader *self, const char *bytes) {
    const size_t size = find_appended(self, bytes);
    XML_SetUserData(self->parser, self);
    XML_SetElementHandler(self->parser, on_start, on_end);
    XML_SetCharacterDataHandler(self->parser, on_text);
    if (XML_Parse(self->parser, bytes, (int)size, self->appended == self->end) == XML_STATUS_OK) {
        return self->has_ended || bvs_fail_input(self->error, "has no whole PolyData element");
    }
    const enum XML_Error fault = XML_GetErrorCode(self->parser);
    if (!self->has_failed) {
        bvs_error_set(self->error,
                      fault == XML_ERROR_NO_MEMORY ? BVS_ERROR_MEMORY : BVS_ERROR_INPUT,
                      "bad XML: %s", XML_ErrorString(fault));
    }
    return bvs_fail_within(self->error, "line %lu",
                           (unsigned long)XML_GetCurrentLineNumber(self->parser));
}

bool bvs_vtp_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error) {
    reader self = {
        .parser = XML_ParserCreate(NULL), .builder = builder, .error = error, .end = bytes + size};
    const bool ok = self.parser ? parse(&self, bytes) || bvs_fail_within(error, "%s", path)
                                : bvs_fail_memory(error);
    XML_ParserFree(self.parser);
    drop_arrays(&self);
    free(bytes);
    return ok;
}
