#include "capi/scene/mesh.h"

bevel_error bvs_add_solid(bevel_world *world, const char *name, double margin, bvs_solid **solid,
                          bevel_message *why) {
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.name = name;
    obstacle.margin = margin;
    obstacle.user = *solid;
    obstacle.destroy = bvs_solid_destroy;
    obstacle.distance = bvs_solid_distances;
    obstacle.capsule = bvs_solid_capsules;
    obstacle.distance_is_exact = obstacle.thread_safe = 1;
    const bvs_solid_summary summary = bvs_solid_summarise(*solid);
    bv_vec_store(summary.low, obstacle.bounds[0]);
    bv_vec_store(summary.high, obstacle.bounds[1]);
    const bevel_error code = bevel_world_add_obstacle(world, &obstacle, why);
    if (code == BEVEL_OK) {
        *solid = NULL;
    }
    return code;
}

void bevel_mesh_def_init(bevel_mesh_def *mesh, size_t size) {
    bv_write_defaults(mesh, size, &(bevel_mesh_def){0}, sizeof *mesh);
}

static bool check_mesh(const bevel_mesh_def *mesh, const char *name, bvs_error *error) {
    if (mesh->vertex_count > (size_t)3 * BVS_MAX_TRIANGLES ||
        mesh->triangle_count > BVS_MAX_TRIANGLES) {
        return bvs_fail(error, BVS_ERROR_LIMIT, "%s: a mesh takes up to %d triangles", name,
                        BVS_MAX_TRIANGLES);
    }
    if (!mesh->vertices || !mesh->triangles) {
        return bvs_fail_input(error, "%s: has no vertices or no triangles", name);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        if (!bvs_is_in_range(bv_vec_from(mesh->vertices + 3 * i))) {
            return bvs_fail_input(error, "%s: vertex %zu is not finite, or is over %.0f mm", name,
                                  i, BVS_MAX_COORDINATE);
        }
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        if (mesh->triangles[i] >= mesh->vertex_count) {
            return bvs_fail_input(error, "%s: triangle %zu names vertex %lu of %zu", name, i / 3,
                                  (unsigned long)mesh->triangles[i], mesh->vertex_count);
        }
    }
    return true;
}

bevel_error bevel_world_add_mesh(bevel_world *world, const bevel_mesh_def *mesh,
                                 bevel_message *why) {
    _Static_assert(sizeof(bv_vec) == 3 * sizeof(double), "vertices are read in place");
    bevel_mesh_def whole = {0};
    bevel_error code = bv_read_sized("mesh", mesh, &whole, sizeof whole, why);
    if (code != BEVEL_OK) {
        return code;
    }
    const char *name = whole.name ? whole.name : "a mesh";
    const bvs_mesh view = {.vertices = (bv_vec *)whole.vertices,
                           .triangles = (uint32_t(*)[3])whole.triangles,
                           .vertex_count = whole.vertex_count,
                           .triangle_count = whole.triangle_count};
    bvs_solid *solid = NULL;
    bvs_error error;
    code = bvs_answer_argument(
        check_mesh(&whole, name, &error) &&
            bvs_solid_from_mesh(&view, whole.surface_only, name, &solid, &error),
        &error, why);
    if (code == BEVEL_OK) {
        code = bvs_add_solid(world, name, whole.margin, &solid, why);
    }
    bvs_solid_destroy(solid);
    return code;
}
