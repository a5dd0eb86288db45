#include "scene/mesh/ply_header.h"

#include "scene/letters.h"
#include "scene/text/number.h"

static const char *next_word(char **line) {
    const char *word = bvs_next_word(line);
    return word ? word : "";
}

static bool parse_type(const char *word, bvs_voxel_type *type, bvs_error *error) {
    static const char *const older[BVS_BIT] = {"uchar", "char",  "ushort", "short", "uint",
                                               "int",   "ulong", "long",   "float", "double"};
    for (*type = 0; *type < BVS_BIT; ++*type) {
        if (bvs_same_word(word, older[*type]) || bvs_same_word(word, bvs_voxel_type_name(*type))) {
            return true;
        }
    }
    return bvs_fail_input(error, "\"%.40s\" is no type of PLY", word);
}

static bool parse_format(char *line, bvs_ply_header *header, bvs_error *error) {
    const char *word = next_word(&line);
    header->format = bvs_same_word(word, "ascii")                  ? BVS_PLY_ASCII
                     : bvs_same_word(word, "binary_little_endian") ? BVS_PLY_LITTLE
                     : bvs_same_word(word, "binary_big_endian")    ? BVS_PLY_BIG
                                                                   : 0;
    return header->format || bvs_fail_input(error, "\"%.40s\" is no format of PLY", word);
}

static bool parse_element(char *line, bvs_ply_header *header, bvs_error *error) {
    const char *name = next_word(&line);
    const bool is_vertex = bvs_same_word(name, "vertex"), is_face = bvs_same_word(name, "face");
    long long count;
    if (!bvs_parse_whole(next_word(&line), 0, 1LL << 53, &count)) {
        return bvs_fail_input(error, "the element \"%.40s\" has no count", name);
    }
    if (count > 0 && bvs_same_word(name, "tristrips")) {
        return bvs_fail_input(error, "triangle strips are not read; save the mesh with faces");
    }
    if ((is_vertex && count > BVS_MAX_VERTICES) || (is_face && count > BVS_MAX_TRIANGLES)) {
        return bvs_fail_limit(error, "claims %lld of \"%s\"; the limit is %d", count, name,
                              is_vertex ? BVS_MAX_VERTICES : BVS_MAX_TRIANGLES);
    }
    if (header->element_count == BVS_PLY_MAX_ELEMENTS) {
        return bvs_fail_limit(error, "more than the limit of %d elements", BVS_PLY_MAX_ELEMENTS);
    }
    header->elements[header->element_count++] =
        (bvs_ply_element){name, is_vertex, is_face, (size_t)count, header->property_count, 0, 0};
    return true;
}

static bvs_ply_role find_role(const bvs_ply_element *element, const char *name, bool is_list) {
    const int axis = bvs_lower(name[0]) - 'x';
    if (element->is_vertex && !is_list && axis >= 0 && axis < 3 && !name[1]) {
        return (bvs_ply_role)axis;
    }
    const bool names_corners =
        bvs_same_word(name, "vertex_indices") || bvs_same_word(name, "vertex_index");
    return element->is_face && is_list && names_corners ? BVS_PLY_CORNERS : BVS_PLY_UNUSED;
}

static bool parse_property(char *line, bvs_ply_header *header, bvs_error *error) {
    if (header->element_count == 0) {
        return bvs_fail_input(error, "a property stands before any element");
    }
    if (header->property_count == BVS_PLY_MAX_PROPERTIES) {
        return bvs_fail_limit(error, "more than the limit of %d properties",
                              BVS_PLY_MAX_PROPERTIES);
    }
    bvs_ply_element *element = &header->elements[header->element_count - 1];
    bvs_ply_property *property = &header->properties[header->property_count++];
    const char *word = next_word(&line);
    property->is_list = bvs_same_word(word, "list");
    if ((property->is_list && !parse_type(next_word(&line), &property->length_type, error)) ||
        !parse_type(property->is_list ? next_word(&line) : word, &property->type, error)) {
        return false;
    }
    const char *name = next_word(&line);
    property->role = find_role(element, name, property->is_list);
    if (property->role != BVS_PLY_UNUSED && (element->roles & 1U << property->role)) {
        return bvs_fail_input(error, "the property \"%s\" is repeated", name);
    }
    element->property_count++;
    element->roles |= 1U << property->role;
    return true;
}

static bool check_header(const bvs_ply_header *header, bvs_error *error) {
    for (size_t i = 0; i < header->element_count; i++) {
        const bvs_ply_element *element = &header->elements[i];
        const unsigned needed = element->is_vertex ? 7
                                : element->is_face ? 1 << BVS_PLY_CORNERS
                                                   : 0;
        if (element->count > 0 && (element->roles & needed) != needed) {
            return bvs_fail_input(error, "the element \"%s\" needs the %s", element->name,
                                  element->is_vertex ? "properties x, y and z"
                                                     : "list vertex_indices");
        }
    }
    return header->format || bvs_fail_input(error, "the header has no \"format\"");
}

static bool parse_line(const char *keyword, char *line, bvs_mesh_builder *builder,
                       bvs_ply_header *header, bvs_error *error) {
    if (bvs_same_word(keyword, "comment") || bvs_same_word(keyword, "obj_info")) {
        bvs_mesh_note_header(builder, line, strlen(line));
        return true;
    }
    return bvs_same_word(keyword, "format")     ? parse_format(line, header, error)
           : bvs_same_word(keyword, "element")  ? parse_element(line, header, error)
           : bvs_same_word(keyword, "property") ? parse_property(line, header, error)
           : bvs_same_word(keyword, "end_header")
               ? check_header(header, error)
               : bvs_fail_input(error, "\"%.40s\" is no word of a PLY header", keyword);
}

bool bvs_ply_parse_header(const char *path, bvs_text *text, bvs_mesh_builder *builder,
                          bvs_ply_header *header, bvs_error *error) {
    memset(header, 0, sizeof *header);
    char *line = bvs_text_next_line(text);
    if (!line || !bvs_same_word(line, "ply")) {
        return bvs_fail_input(error, "%s: does not begin with the line \"ply\"", path);
    }
    while ((line = bvs_text_next_line(text))) {
        const char *keyword = next_word(&line);
        if (!parse_line(keyword, line, builder, header, error)) {
            return bvs_fail_within(error, "%s: line %zu", path, text->line);
        }
        if (bvs_same_word(keyword, "end_header")) {
            return true;
        }
    }
    return bvs_fail_input(error, "%s: the file is truncated: no \"end_header\"", path);
}
