#include "scene/mesh/solid.h"

#include "scene/mesh/convex.h"
#include "scene/mesh/seams.h"
#include "scene/mesh/tree_query.h"

#include <stdlib.h>

enum { RAY_ATTEMPTS = 32 };

typedef enum solid_kind {
    SURFACE,
    ORIENTED,   /* inside is where the winding is not 0, so parts may overlap */
    UNORIENTED, /* inside is where the winding is odd, whichever way triangles face */
    HULL        /* each point is a triangle of no size */
} solid_kind;

struct bvs_solid {
    solid_kind kind;
    bvs_tree tree;
    bvs_solid_summary summary;
};

static bool finish(bvs_solid *made, bool ok, bvs_solid **solid, bvs_error *error) {
    if (!ok || !bvs_tree_build(&made->tree, error)) {
        bvs_solid_destroy(made);
        return false;
    }
    const bvs_mesh *mesh = &made->tree.mesh;
    bv_vec low = mesh->vertices[0], high = low;
    for (size_t i = 1; i < mesh->vertex_count; i++) {
        low = bvs_lower_corner(low, mesh->vertices[i]);
        high = bvs_upper_corner(high, mesh->vertices[i]);
    }
    made->summary.low = low;
    made->summary.high = high;
    *solid = made;
    return true;
}

static bool classify(bvs_solid *made, bool surface_only, const char *name, bvs_error *error) {
    bvs_topology topology;
    if (!bvs_mesh_topology(&made->tree.mesh, &topology, NULL, error) ||
        (!surface_only && topology.open_edges > 0 &&
         !bvs_mesh_join_seams(&made->tree.mesh, &topology, error))) {
        return false;
    }
    made->kind = surface_only ? SURFACE : topology.oriented ? ORIENTED : UNORIENTED;
    made->summary.triangles = made->tree.mesh.triangle_count;
    made->summary.open_edges = topology.open_edges;
    return surface_only || topology.open_edges == 0 ||
           bvs_fail_input(error,
                          "%s: the mesh is open, so it has no inside: %zu edges border a hole, one "
                          "at RAS (%.2f, %.2f, %.2f). Close it, or give \"surface_only\": true to "
                          "avoid just its triangles",
                          name, topology.open_edges, topology.open_at.x, topology.open_at.y,
                          topology.open_at.z);
}

bool bvs_solid_from_mesh(const bvs_mesh *mesh, bool surface_only, const char *name,
                         bvs_solid **solid, bvs_error *error) {
    *solid = NULL;
    if (mesh->triangle_count == 0) {
        return bvs_fail_input(error, "%s: has no faces", name);
    }
    bvs_solid *made = calloc(1, sizeof *made);
    if (!made) {
        return bvs_fail_memory(error);
    }
    const bool ok =
        bvs_mesh_weld(mesh, &made->tree.mesh, error) && classify(made, surface_only, name, error);
    return finish(made, ok, solid, error);
}

static bool check_points(const bv_vec *points, size_t count, const char *name, bvs_error *error) {
    if (count == 0 || count > (size_t)3 * BVS_MAX_TRIANGLES) {
        return bvs_fail(error, count ? BVS_ERROR_LIMIT : BVS_ERROR_INPUT,
                        "%s: a hull takes 1 to %d points", name, 3 * BVS_MAX_TRIANGLES);
    }
    for (size_t i = 0; i < count; i++) {
        if (!bvs_is_in_range(points[i])) {
            return bvs_fail_input(error, "%s: point %zu is not finite, or is over %.0f mm", name,
                                  i + 1, BVS_MAX_COORDINATE);
        }
    }
    return true;
}

static void make_each_vertex_a_triangle(bvs_mesh *mesh) {
    mesh->triangle_count = mesh->vertex_count;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        mesh->triangles[i][0] = mesh->triangles[i][1] = mesh->triangles[i][2] = i;
    }
}

bool bvs_solid_from_hull(const bv_vec *points, size_t count, const char *name, bvs_solid **solid,
                         bvs_error *error) {
    *solid = NULL;
    if (!check_points(points, count, name, error)) {
        return false;
    }
    bvs_mesh cloud = {.vertices = (bv_vec *)points,
                      .vertex_count = count,
                      .triangles = calloc(count, sizeof *cloud.triangles)};
    bvs_solid *made = calloc(1, sizeof *made);
    bool ok = (made && cloud.triangles) || bvs_fail_memory(error);
    if (ok) {
        made->kind = HULL;
        make_each_vertex_a_triangle(&cloud);
        ok = bvs_mesh_weld(&cloud, &made->tree.mesh, error);
    }
    if (ok) {
        make_each_vertex_a_triangle(&made->tree.mesh);
    }
    free(cloud.triangles);
    return finish(made, ok, solid, error);
}

bvs_solid_summary bvs_solid_summarise(const bvs_solid *solid) {
    return solid->summary;
}

void bvs_solid_destroy(void *solid) {
    if (solid) {
        bvs_tree_destroy(&((bvs_solid *)solid)->tree);
        free(solid);
    }
}

/* No triangle is within `clearance`, so any point that near has the same answer: if one ray grazes
 * an edge, another starts a little to the side. Only a point on the surface exhausts them. */
static bool is_inside(const bvs_solid *solid, bv_vec point, double clearance) {
    for (int attempt = 0; solid->kind != SURFACE && attempt < RAY_ATTEMPTS; attempt++) {
        const double aside = 0.5 * clearance * attempt / RAY_ATTEMPTS;
        const bv_vec start = {point.x, point.y + aside * cos(attempt),
                              point.z + aside * sin(attempt)};
        int winding;
        if (bvs_tree_winding(&solid->tree, start, &winding)) {
            return solid->kind == ORIENTED ? winding != 0 : winding % 2 != 0;
        }
    }
    return solid->kind != SURFACE;
}

/* The last point asked about. The next is usually near it. */
typedef struct trail {
    bv_vec point;
    double clearance;
    bool inside;
    uint32_t triangle;
} trail;

static double mesh_distance(const bvs_solid *solid, bv_vec point, trail *last) {
    const double clearance = bvs_tree_distance(&solid->tree, point, &last->triangle);
    /* Two empty balls that overlap are on one side of the surface. */
    if (bv_distance(point, last->point) >= 0.999 * (clearance + last->clearance) - 1e-6) {
        last->inside = is_inside(solid, point, clearance);
    }
    last->point = point;
    last->clearance = clearance;
    return last->inside ? -clearance : clearance;
}

int bvs_solid_distances(void *solid, const double *points, size_t count, double *distances) {
    const bvs_solid *self = solid;
    const bvs_convex hull = {bvs_tree_support, &self->tree};
    trail last = {.clearance = -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const bv_vec point = bv_vec_from(points + 3 * i);
        distances[i] = self->kind == HULL ? bvs_convex_distance(&hull, point, point)
                                          : mesh_distance(self, point, &last);
    }
    return 0;
}

int bvs_solid_capsules(void *solid, const double *capsules, size_t count, uint8_t *is_free) {
    const bvs_solid *self = solid;
    const bvs_convex hull = {bvs_tree_support, &self->tree};
    for (size_t i = 0; i < count; i++) {
        const double *capsule = capsules + 7 * i, radius = capsule[6];
        const bv_vec from = bv_vec_from(capsule), to = bv_vec_from(capsule + 3);
        /* A capsule that touches no triangle is wholly inside or wholly outside. */
        is_free[i] = self->kind == HULL ? bvs_convex_misses(&hull, from, to, radius)
                                        : bvs_tree_misses(&self->tree, from, to, radius) &&
                                              !is_inside(self, from, bv_max(radius, 1e-10));
    }
    return 0;
}
