/* Wavefront OBJ: its vertices and faces, of all groups together. */
#include "scene/letters.h"
#include "scene/mesh/builder.h"
#include "scene/text/text.h"

#include <stdlib.h>

/* These bound nothing. Any other statement, such as a free-form surface or a mistyped face, might.
 */
static bool is_ignored(const char *keyword) {
    static const char *const ignored[] = {
        "vn",       "vt",       "vp",         "g",      "o",        "s",   "l",
        "p",        "mg",       "usemtl",     "mtllib", "usemap",   "lod", "bevel",
        "c_interp", "d_interp", "shadow_obj", "maplib", "trace_obj"};
    for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++) {
        if (bvs_same_word(keyword, ignored[i])) {
            return true;
        }
    }
    return false;
}

/* A corner is "vertex/texture/normal". Vertices count from 1, or back from -1. */
static bool parse_face(char *line, bvs_mesh_builder *builder, bvs_error *error) {
    for (char *word; (word = bvs_next_word(&line));) {
        double index;
        word[strcspn(word, "/")] = '\0';
        if (!bvs_mesh_parse_number(word, &index, error) ||
            !bvs_mesh_add_corner(
                builder, index < 0 ? (double)builder->mesh->vertex_count + index : index - 1,
                error)) {
            return false;
        }
    }
    return bvs_mesh_end_face(builder, error);
}

static bool parse_line(char *line, bvs_mesh_builder *builder, bvs_error *error) {
    char *comment = strchr(line, '#');
    if (comment) {
        bvs_mesh_note_header(builder, comment, strlen(comment));
        *comment = '\0';
    }
    const char *keyword = bvs_next_word(&line);
    if (!keyword) {
        return true;
    }
    if (bvs_same_word(keyword, "v")) {
        return bvs_mesh_parse_vertex(builder, &line, error);
    }
    if (bvs_same_word(keyword, "f")) {
        return parse_face(line, builder, error);
    }
    return is_ignored(keyword) ||
           bvs_fail_input(error, "\"%.40s\" is no statement of a polygonal OBJ", keyword);
}

/* A backslash carries a vertex or a face on to the next line. After a comment or a file's name, it
 * is more likely the end of a Windows path. */
static void join_lines(char *text) {
    for (char *line = text, *end; *line; line = *end ? end + 1 : end) {
        line += strspn(line, " \t");
        const bool may_continue = bvs_lower(*line) == 'v' || bvs_lower(*line) == 'f';
        end = strchrnul(line, '\n');
        while (may_continue && *end && end[-1] == '\\') {
            end[-1] = end[0] = ' ';
            end = strchrnul(end, '\n');
        }
    }
}

bool bvs_obj_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error) {
    bvs_text text;
    bool ok = bvs_text_decode(path, bytes, size, &text, error);
    if (ok) {
        join_lines(text.bytes);
    }
    for (char *line; ok && (line = bvs_text_next_line(&text));) {
        ok = parse_line(line, builder, error) ||
             bvs_fail_within(error, "%s: line %zu", path, text.line);
    }
    free(text.bytes);
    return ok;
}
