#include "scene/mesh/builder.h"

#include "scene/array.h"
#include "scene/letters.h"
#include "scene/mesh/polygon.h"
#include "scene/text/number.h"
#include "scene/text/text.h"

#include <stdio.h>

/* About a second of cutting up faces that are not convex. */
static const uint64_t max_clipping_work = 100000000;

/* NAN unless a number stands at the start of the text. */
static double read_scale(const char *text, size_t length) {
    size_t count = 0;
    while (count < length && text[count] && strchr("+-.0123456789eE,", text[count])) {
        count++;
    }
    count -= count > 0 && text[count - 1] == ',';
    double scale;
    return bvs_parse_number(text, count, memchr(text, ',', count) ? ',' : '.', &scale) ? scale
                                                                                       : NAN;
}

/* Mimics and 3-matic write "... where 1 unit = 1000.000000 mm", which Slicer obeys. */
static const char UNIT_KEY[] = "where 1 unit =";

/* In millimetres, or NAN. */
static double read_unit(const char *text, size_t length) {
    char words[64], *rest = words;
    snprintf(words, sizeof words, "%.*s", (int)bv_min((double)length, sizeof words), text);
    const char *number = bvs_next_word(&rest), *unit = bvs_next_word(&rest);
    const double size = unit ? read_scale(number, strlen(number)) * bvs_unit_length(unit) : 0;
    return size > 0 ? size : NAN;
}

/* Another program's "scale=2" may mean anything, so away from SPACE= only capitals count. */
static bool stands_alone(const char *text, size_t at) {
    return memcmp(text + at, "SCALE", strlen("SCALE")) == 0 &&
           (at == 0 || strchr(" ;#", text[at - 1]));
}

void bvs_mesh_note_header(bvs_mesh_builder *builder, const char *text, size_t length) {
    const size_t key = strlen("SPACE="), wanted = strlen("SPACE=RAS");
    bool is_slicers = false;
    for (size_t i = 0; i + key <= length; i++) {
        if (i + wanted <= length && bvs_starts_with(text + i, "SPACE=")) {
            const char *name = text + i + key;
            const bvs_space space = bvs_space_named((char[]){name[0], name[1], name[2], '\0'});
            builder->spaces |= 1U << space;
            is_slicers |= space != BVS_SPACE_UNSTATED;
        } else if (bvs_starts_with(text + i, "SCALE=") && (is_slicers || stands_alone(text, i))) {
            builder->stated_scale = read_scale(text + i + key, length - i - key);
        } else if (i + strlen(UNIT_KEY) <= length && bvs_starts_with(text + i, UNIT_KEY)) {
            const size_t end = i + strlen(UNIT_KEY);
            builder->stated_scale = 1 / read_unit(text + end, length - end);
        }
    }
}

bool bvs_mesh_parse_number(const char *word, double *value, bvs_error *error) {
    if (!word) {
        return bvs_fail_input(error, "a number is missing");
    }
    const size_t length = strlen(word);
    const bool has_decimal_comma = strchr(word, ',') && word[length - 1] != ',';
    return bvs_parse_number(word, length, has_decimal_comma ? ',' : '.', value) ||
           bvs_fail_input(error, "\"%.40s\" is not a finite number", word);
}

bool bvs_mesh_add_vertex(bvs_mesh_builder *builder, bv_vec vertex, bvs_error *error) {
    bvs_mesh *mesh = builder->mesh;
    if (!isfinite(vertex.x) || !isfinite(vertex.y) || !isfinite(vertex.z)) {
        return bvs_fail_input(error, "a coordinate is not finite");
    }
    if (mesh->vertex_count == builder->vertex_limit) {
        return bvs_fail_limit(error, "more than the limit of %zu vertices", builder->vertex_limit);
    }
    bv_vec *vertices =
        bvs_make_room(mesh->vertices, mesh->vertex_count, &mesh->vertex_room, sizeof *vertices);
    if (!vertices) {
        return bvs_fail_memory(error);
    }
    mesh->vertices = vertices;
    vertices[mesh->vertex_count++] = vertex;
    return true;
}

bool bvs_mesh_parse_vertex(bvs_mesh_builder *builder, char **rest, bvs_error *error) {
    bv_vec vertex;
    return bvs_mesh_parse_number(bvs_next_word(rest), &vertex.x, error) &&
           bvs_mesh_parse_number(bvs_next_word(rest), &vertex.y, error) &&
           bvs_mesh_parse_number(bvs_next_word(rest), &vertex.z, error) &&
           bvs_mesh_add_vertex(builder, vertex, error);
}

bool bvs_mesh_add_corner(bvs_mesh_builder *builder, double index, bvs_error *error) {
    const size_t vertices = builder->mesh->vertex_count;
    if (!(index >= 0 && index < (double)vertices && index == trunc(index))) {
        return bvs_fail_input(error, "a face names a vertex that is not among the %zu before it",
                              vertices);
    }
    if (builder->corner_count == BVS_MAX_CORNERS) {
        return bvs_fail_limit(error, "a face has more than the limit of %d corners",
                              BVS_MAX_CORNERS);
    }
    builder->corners[builder->corner_count++] = (uint32_t)index;
    return true;
}

/* Every second triangle is turned over, so that all face one way. */
bool bvs_mesh_add_strip_corner(bvs_mesh_builder *builder, double index, size_t place,
                               bvs_error *error) {
    double *last = builder->strip;
    const bool ok = place < 2 || (bvs_mesh_add_corner(builder, last[place % 2], error) &&
                                  bvs_mesh_add_corner(builder, last[1 - place % 2], error) &&
                                  bvs_mesh_add_corner(builder, index, error) &&
                                  bvs_mesh_end_face(builder, error));
    last[0] = last[1];
    last[1] = index;
    return ok;
}

bool bvs_mesh_end_face(bvs_mesh_builder *builder, bvs_error *error) {
    bvs_mesh *mesh = builder->mesh;
    const size_t corners = builder->corner_count;
    builder->corner_count = 0;
    if (corners < 3) {
        return bvs_fail_input(error, "a face has %zu corners; it needs three", corners);
    }
    const size_t total = mesh->triangle_count + corners - 2;
    if (total > BVS_MAX_TRIANGLES) {
        return bvs_fail_limit(error, "more than the limit of %d triangles", BVS_MAX_TRIANGLES);
    }
    void *triangles =
        bvs_make_room(mesh->triangles, total - 1, &mesh->triangle_room, sizeof *mesh->triangles);
    if (!triangles) {
        return bvs_fail_memory(error);
    }
    mesh->triangles = triangles;
    if (!bvs_triangulate(mesh->vertices, builder->corners, corners,
                         mesh->triangles + mesh->triangle_count, &builder->clipping_work,
                         max_clipping_work)) {
        return bvs_fail_limit(error, "too many large concave faces; save the mesh as triangles");
    }
    mesh->triangle_count = total;
    return true;
}
