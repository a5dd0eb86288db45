#include "scene/mesh/vtk_values.h"

#include "scene/text/number.h"

const char *bvs_vtk_next_word(bvs_vtk_values *values, size_t *length) {
    while (values->at < values->end && (unsigned char)*values->at <= ' ') {
        values->at++;
    }
    const char *word = values->at;
    while (values->at < values->end && (unsigned char)*values->at > ' ') {
        values->at++;
    }
    *length = (size_t)(values->at - word);
    return word;
}

bool bvs_vtk_skip(bvs_vtk_values *values, size_t count, bvs_error *error) {
    const size_t size = bvs_voxel_size(values->type);
    size_t length = 1;
    if (values->is_text) {
        for (size_t i = 0; i < count && length > 0; i++) {
            bvs_vtk_next_word(values, &length);
        }
    } else if (count <= (size_t)(values->end - values->at) / size) {
        values->at += count * size;
    } else {
        length = 0;
    }
    return length > 0 || bvs_fail_input(error, "the file is truncated, or has too few values");
}

bool bvs_vtk_next(bvs_vtk_values *values, double *value, bvs_error *error) {
    bvs_vtk_values before = *values;
    if (!bvs_vtk_skip(values, 1, error)) {
        return false;
    }
    if (!values->is_text) {
        *value = bvs_stored_value(before.at, values->type, values->is_big_endian);
        return true;
    }
    size_t length;
    const char *word = bvs_vtk_next_word(&before, &length);
    return bvs_parse_number(word, length, '.', value) ||
           bvs_fail_input(error, "\"%.*s\" is not a finite number", length < 40 ? (int)length : 40,
                          word);
}

bool bvs_vtk_add_points(bvs_vtk_values *values, size_t count, bvs_mesh_builder *builder,
                        bvs_error *error) {
    if (count > BVS_MAX_VERTICES) {
        return bvs_fail_limit(error, "claims %zu points; the limit is %d", count, BVS_MAX_VERTICES);
    }
    for (size_t i = 0; i < count; i++) {
        bv_vec point;
        if (!bvs_vtk_next(values, &point.x, error) || !bvs_vtk_next(values, &point.y, error) ||
            !bvs_vtk_next(values, &point.z, error) || !bvs_mesh_add_vertex(builder, point, error)) {
            return bvs_fail_within(error, "point %zu of %zu", i + 1, count);
        }
    }
    return true;
}

bool bvs_vtk_add_cell(bvs_vtk_cells *cells, double size, bvs_mesh_builder *builder,
                      bvs_error *error) {
    if (!(size >= 3 && size <= BVS_MAX_TRIANGLES && size == trunc(size))) {
        return bvs_fail_input(error, "a cell cannot have %g corners", size);
    }
    for (size_t i = 0; i < (size_t)size; i++) {
        double corner;
        if (!bvs_vtk_next(&cells->corners, &corner, error)) {
            return false;
        }
        corner += corner < 0 ? 0 : (double)cells->first_vertex;
        if (!(cells->are_strips ? bvs_mesh_add_strip_corner(builder, corner, i, error)
                                : bvs_mesh_add_corner(builder, corner, error))) {
            return false;
        }
    }
    return cells->are_strips || bvs_mesh_end_face(builder, error);
}

bool bvs_vtk_add_cells(bvs_vtk_cells *cells, bvs_vtk_values *offsets, size_t count,
                       bvs_mesh_builder *builder, bvs_error *error) {
    double start = 0, end = 0;
    for (size_t i = 0; i < count; i++, start = end) {
        if (!bvs_vtk_next(offsets, &end, error) ||
            !bvs_vtk_add_cell(cells, end - start, builder, error)) {
            return bvs_fail_within(error, "cell %zu of %zu", i + 1, count);
        }
    }
    return true;
}
