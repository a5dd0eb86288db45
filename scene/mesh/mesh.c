#include "scene/mesh/mesh.h"

#include "scene/file/foreign.h"
#include "scene/file/input.h"
#include "scene/mesh/builder.h"
#include "scene/text/text.h"
#include "scene/transform/transform.h"

#include <stdlib.h>

typedef struct format {
    const char *ending;
    bool (*parse)(const char *, char *, size_t, bvs_mesh_builder *, bvs_error *);
    size_t vertex_limit;
} format;

static const format formats[] = {
    {".stl", bvs_stl_parse, 3 * BVS_MAX_TRIANGLES}, {".obj", bvs_obj_parse, BVS_MAX_VERTICES},
    {".ply", bvs_ply_parse, BVS_MAX_VERTICES},      {".vtk", bvs_vtk_parse, BVS_MAX_VERTICES},
    {".vtp", bvs_vtp_parse, BVS_MAX_VERTICES},      {0}};

static bool parse(const char *path, bvs_mesh_builder *builder, bvs_error *error) {
    const format *kind = formats;
    while (kind->ending && !bvs_path_ends_with(path, kind->ending)) {
        kind++;
    }
    if (!kind->ending) {
        return bvs_fail_input(error, "%s: a mesh's name must end in .stl, .obj, .ply, .vtk or .vtp",
                              path);
    }
    builder->vertex_limit = kind->vertex_limit;
    char *bytes;
    size_t size;
    return bvs_input_read(path, BVS_MAX_TEXT_BYTES, &bytes, &size, error) &&
           kind->parse(path, bytes, size, builder, error) &&
           (builder->mesh->vertex_count > 0 ||
            bvs_fail_input(error, "%s: is empty: no vertices", path));
}

static bool settle_space(const char *path, const bvs_mesh_builder *builder, bvs_space *space,
                         bvs_error *error) {
    const bool ras = builder->spaces >> BVS_SPACE_RAS & 1,
               lps = builder->spaces >> BVS_SPACE_LPS & 1;
    if (ras && lps && !*space) {
        return bvs_fail_input(
            error, "%s: says both SPACE=RAS and SPACE=LPS; say which with \"space\"", path);
    }
    const bvs_space stated = ras == lps ? BVS_SPACE_UNSTATED : ras ? BVS_SPACE_RAS : BVS_SPACE_LPS;
    builder->mesh->is_space_assumed = !stated && !*space;
    return bvs_space_settle(path, stated, *space, BVS_SPACE_LPS, space, error);
}

/* A user's scale that undoes the file's says the same thing, and is not applied twice. */
static bool settle_scale(const char *path, double stated, double *scale, bvs_error *error) {
    if (!(stated > 0)) {
        return bvs_fail_input(error, "%s: its SCALE= or its unit is no positive length", path);
    }
    if (*scale == 1) {
        *scale = 1 / stated;
    }
    return stated == 1 || fabs(*scale * stated - 1) < 1e-4 ||
           bvs_fail_input(error,
                          "%s: says that its unit is %g mm (SCALE=%g), but \"scale\" says %g", path,
                          1 / stated, stated, *scale);
}

static bool move(bvs_mesh *mesh, const bvs_affine *affine, const char *path, bvs_error *error) {
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mesh->vertices[i] = bvs_affine_point(affine, mesh->vertices[i]);
        if (!bvs_is_in_range(mesh->vertices[i])) {
            return bvs_fail_input(error, "%s: vertex %zu has a coordinate over %.0f mm", path,
                                  i + 1, BVS_MAX_COORDINATE);
        }
    }
    return true;
}

static bvs_affine to_ras(bvs_space space, double scale) {
    return (bvs_affine){.axes = {bvs_to_ras((bv_vec){scale, 0, 0}, space),
                                 bvs_to_ras((bv_vec){0, scale, 0}, space),
                                 {0, 0, scale}}};
}

bool bvs_mesh_read(const char *path, bvs_space space, double scale, bvs_mesh *mesh,
                   bvs_error *error) {
    *mesh = (bvs_mesh){0};
    bvs_mesh_builder builder = {.mesh = mesh, .stated_scale = 1};
    bool ok = (parse(path, &builder, error) || bvs_fail_foreign(path, BVS_WANTS_MESH, error)) &&
              settle_space(path, &builder, &space, error) &&
              settle_scale(path, builder.stated_scale, &scale, error);
    const bvs_affine affine = to_ras(space, scale);
    ok = ok && move(mesh, &affine, path, error);
    if (!ok) {
        bvs_mesh_destroy(mesh);
    }
    return ok;
}

bool bvs_mesh_place(bvs_mesh *mesh, const char *placement, bvs_error *error) {
    bvs_affine affine;
    return bvs_transform_read(placement, &affine, error) && move(mesh, &affine, placement, error);
}

void bvs_mesh_destroy(bvs_mesh *mesh) {
    free(mesh->vertices);
    free(mesh->triangles);
    *mesh = (bvs_mesh){0};
}
