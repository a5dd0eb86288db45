/* STL, binary and ASCII. */
#include "scene/letters.h"
#include "scene/mesh/builder.h"
#include "scene/text/text.h"

#include <endian.h>
#include <stdlib.h>

enum { TITLE_BYTES = 80, HEADER_BYTES = 84, FACET_BYTES = 50, NORMAL_BYTES = 12 };

static uint32_t load_word(const char *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return le32toh(word);
}

static double load_real(const char *bytes) {
    const union {
        uint32_t word;
        float real;
    } number = {load_word(bytes)};
    return number.real;
}

static bool add_last_as_corner(bvs_mesh_builder *builder, bvs_error *error) {
    return bvs_mesh_add_corner(builder, (double)(builder->mesh->vertex_count - 1), error);
}

static bool parse_facet(const char *facet, bvs_mesh_builder *builder, bvs_error *error) {
    for (int corner = 0; corner < 3; corner++) {
        const char *xyz = facet + NORMAL_BYTES + 12 * corner;
        const bv_vec vertex = {load_real(xyz), load_real(xyz + 4), load_real(xyz + 8)};
        if (!bvs_mesh_add_vertex(builder, vertex, error) || !add_last_as_corner(builder, error)) {
            return false;
        }
    }
    return bvs_mesh_end_face(builder, error);
}

static bool parse_binary(const char *path, const char *bytes, size_t size,
                         bvs_mesh_builder *builder, bvs_error *error) {
    const size_t count = load_word(bytes + TITLE_BYTES), held = (size - HEADER_BYTES) / FACET_BYTES;
    if (count > BVS_MAX_TRIANGLES) {
        return bvs_fail_limit(error, "%s: claims %zu triangles; the limit is %d", path, count,
                              BVS_MAX_TRIANGLES);
    }
    if (count != held) {
        return bvs_fail_input(error, "%s: claims %zu triangles but holds %zu%s", path, count, held,
                              count > held ? ": the file is truncated" : "");
    }
    bvs_mesh_note_header(builder, bytes, TITLE_BYTES);
    for (size_t i = 0; i < count; i++) {
        if (!parse_facet(bytes + HEADER_BYTES + i * FACET_BYTES, builder, error)) {
            return bvs_fail_within(error, "%s: triangle %zu", path, i + 1);
        }
    }
    return true;
}

/* By words, since some programs put a whole facet on one line. */
static bool parse_line(char *line, bool *in_solid, bvs_mesh_builder *builder, bvs_error *error) {
    for (const char *word; (word = bvs_next_word(&line));) {
        if (bvs_same_word(word, "solid") || bvs_same_word(word, "endsolid")) {
            *in_solid = bvs_same_word(word, "solid");
            bvs_mesh_note_header(builder, line, strlen(line));
            return builder->corner_count == 0 || bvs_fail_input(error, "a facet is unfinished");
        }
        bool ok = true;
        if (!*in_solid) {
            ok = bvs_fail_input(error, "\"%.40s\" stands where \"solid\" should", word);
        } else if (bvs_same_word(word, "vertex")) {
            ok = bvs_mesh_parse_vertex(builder, &line, error) && add_last_as_corner(builder, error);
        } else if (bvs_same_word(word, "endloop")) {
            ok = bvs_mesh_end_face(builder, error);
        } else if (bvs_same_word(word, "normal")) {
            for (int i = 0; i < 3; i++) { /* unused, and NaN for a facet with no area */
                bvs_next_word(&line);
            }
        } else if (!bvs_same_word(word, "facet") && !bvs_same_word(word, "outer") &&
                   !bvs_same_word(word, "loop") && !bvs_same_word(word, "endfacet")) {
            ok = bvs_fail_input(error, "\"%.40s\" is no word of STL", word);
        } else if (builder->corner_count > 0) {
            ok = bvs_fail_input(error, "\"endloop\" is missing");
        }
        if (!ok) {
            return false;
        }
    }
    return true;
}

static bool parse_text(const char *path, bvs_text *text, bvs_mesh_builder *builder,
                       bvs_error *error) {
    bool in_solid = false;
    for (char *line; (line = bvs_text_next_line(text));) {
        if (!parse_line(line, &in_solid, builder, error)) {
            return bvs_fail_within(error, "%s: line %zu", path, text->line);
        }
    }
    return !in_solid || bvs_fail_input(error, "%s: the file is truncated: no \"endsolid\"", path);
}

/* A binary file may begin with "solid" too, so that word decides nothing. */
static bool is_binary(const char *bytes, size_t size) {
    if (size < HEADER_BYTES) {
        return false;
    }
    const uint64_t count = load_word(bytes + TITLE_BYTES);
    if (count == (size - HEADER_BYTES) / FACET_BYTES) {
        return true;
    }
    /* Text has no zero byte, unless it is UTF-16. */
    return !bvs_text_has_utf16_mark(bytes) && memchr(bytes, '\0', size);
}

bool bvs_stl_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error) {
    bvs_text text = {.bytes = bytes};
    const bool ok = is_binary(bytes, size) ? parse_binary(path, bytes, size, builder, error)
                                           : bvs_text_decode(path, bytes, size, &text, error) &&
                                                 parse_text(path, &text, builder, error);
    free(text.bytes);
    return ok;
}
