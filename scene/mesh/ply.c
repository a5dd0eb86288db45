/* PLY, in ASCII or either byte order. Other elements and properties than a mesh's are read past. */
#include "scene/mesh/ply_header.h"

#include <stdlib.h>
#include <string.h>

typedef struct body {
    bvs_ply_format format;
    bvs_text *text;
    char *line; /* what is left of an ASCII element's line */
    const char *at, *end;
} body;

static bool next_binary(body *self, bvs_voxel_type type, double *value, bvs_error *error) {
    const size_t size = bvs_voxel_size(type);
    if ((size_t)(self->end - self->at) < size) {
        return bvs_fail_input(error, "the file is truncated");
    }
    *value = bvs_stored_value(self->at, type, self->format == BVS_PLY_BIG);
    self->at += size;
    return true;
}

/* A value that is not wanted may be anything, such as a normal of "nan". */
static bool next_value(body *self, bvs_voxel_type type, bool wanted, double *value,
                       bvs_error *error) {
    if (self->format != BVS_PLY_ASCII) {
        return next_binary(self, type, value, error);
    }
    const char *word = bvs_next_word(&self->line);
    return (word && !wanted) || bvs_mesh_parse_number(word, value, error);
}

static bool read_property(body *self, const bvs_ply_property *property, double xyz[3],
                          bvs_mesh_builder *builder, bvs_error *error) {
    double length = 1, value = 0;
    if (property->is_list && !next_value(self, property->length_type, true, &length, error)) {
        return false;
    }
    if (!(length >= 0 && length <= (double)BVS_MAX_TEXT_BYTES && length == trunc(length))) {
        return bvs_fail_input(error, "a list cannot have %g items", length);
    }
    for (size_t i = 0; i < (size_t)length; i++) {
        if (!next_value(self, property->type, property->role != BVS_PLY_UNUSED, &value, error) ||
            (property->role == BVS_PLY_CORNERS && !bvs_mesh_add_corner(builder, value, error))) {
            return false;
        }
    }
    if (property->role <= BVS_PLY_Z) {
        xyz[property->role] = value;
    }
    return true;
}

static bool read_item(body *self, const bvs_ply_header *header, const bvs_ply_element *element,
                      bvs_mesh_builder *builder, bvs_error *error) {
    const bool ascii = self->format == BVS_PLY_ASCII;
    double xyz[3] = {0, 0, 0};
    if (ascii && !(self->line = bvs_text_next_line(self->text))) {
        return bvs_fail_input(error, "the file is truncated");
    }
    for (size_t i = 0; i < element->property_count; i++) {
        if (!read_property(self, &header->properties[element->first_property + i], xyz, builder,
                           error)) {
            return false;
        }
    }
    if (ascii && bvs_next_word(&self->line)) {
        return bvs_fail_input(error, "has more values than the header describes");
    }
    return element->is_vertex ? bvs_mesh_add_vertex(builder, bv_vec_from(xyz), error)
                              : !element->is_face || bvs_mesh_end_face(builder, error);
}

static bool read_body(const char *path, body *self, const bvs_ply_header *header,
                      bvs_mesh_builder *builder, bvs_error *error) {
    self->format = header->format;
    for (size_t e = 0; e < header->element_count; e++) {
        const bvs_ply_element *element = &header->elements[e];
        for (size_t i = 0; i < element->count && element->property_count > 0; i++) {
            if (!read_item(self, header, element, builder, error)) {
                return bvs_fail_within(error, "%s: %.40s %zu of %zu", path, element->name, i + 1,
                                       element->count);
            }
        }
    }
    /* A count that is too low would drop faces. Some programs end a binary file with a new line. */
    return (!bvs_text_next_line(self->text) && self->end - self->at <= 2) ||
           bvs_fail_input(error, "%s: holds more than its header describes", path);
}

/* The size of a binary file's header, or else 0. */
static size_t binary_header_size(const char *bytes) {
    const char *end = strstr(bytes, "\nend_header"), *format = strstr(bytes, "\nformat binary_");
    end = end && format && format < end ? strchr(end + 1, '\n') : NULL;
    return end ? (size_t)(end + 1 - bytes) : 0;
}

bool bvs_ply_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error) {
    const size_t header_size = binary_header_size(bytes);
    char *binary = header_size ? bytes : NULL,
         *plain = binary ? strndup(bytes, header_size) : bytes;
    bvs_text text = {0};
    bvs_ply_header header;
    body self = {.text = &text, .at = "", .end = NULL};
    self.at = binary ? binary + header_size : self.at;
    self.end = binary ? binary + size : self.at;
    const bool ok = (plain || bvs_fail_memory(error)) &&
                    bvs_text_decode(path, plain, binary ? header_size : size, &text, error) &&
                    bvs_ply_parse_header(path, &text, builder, &header, error) &&
                    read_body(path, &self, &header, builder, error);
    free(text.bytes);
    free(binary);
    return ok;
}
