#include "scene/mesh/seams.h"

#include <stdlib.h>

/* In millimetres: two copies of a coordinate under 1 m, printed with six digits, differ by up to
 * 0.001 along each axis. No vertex moves farther than this. */
static const double SEAM_WIDTH = 2e-3;

/* Bounds the work on a mesh whose vertices crowd one plane. Its seams then stay open. */
enum { MOST_CANDIDATES = 512 };

typedef struct rim_vertex {
    double along; /* a direction that no flat face is likely to be square to */
    size_t index;
} rim_vertex;

static int compare_along(const void *first, const void *second) {
    const rim_vertex *a = first, *b = second;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along)
                                : (a->index > b->index) - (a->index < b->index);
}

/* Each vertex goes to an earlier one that has stayed, so that moves do not add up. */
static void snap(bv_vec *vertices, rim_vertex *rim, size_t count) {
    size_t stayed = 0;
    for (size_t i = 0; i < count; i++) {
        bv_vec *vertex = &vertices[rim[i].index];
        bool moved = false;
        for (size_t j = stayed; !moved && j-- > 0 && stayed - j <= MOST_CANDIDATES &&
                                rim[i].along - rim[j].along <= SEAM_WIDTH;) {
            moved = bv_distance(*vertex, vertices[rim[j].index]) <= SEAM_WIDTH;
            *vertex = moved ? vertices[rim[j].index] : *vertex;
        }
        if (!moved) {
            rim[stayed++] = rim[i];
        }
    }
}

bool bvs_mesh_join_seams(bvs_mesh *welded, bvs_topology *topology, bvs_error *error) {
    const bv_vec direction = bv_unit((bv_vec){0.5377, 0.6121, 0.5794});
    bool *on_hole = calloc(welded->vertex_count, sizeof *on_hole);
    rim_vertex *rim = calloc(welded->vertex_count, sizeof *rim);
    bool ok = on_hole && rim ? bvs_mesh_topology(welded, topology, on_hole, error)
                             : bvs_fail_memory(error);
    if (ok) {
        size_t count = 0;
        for (size_t i = 0; i < welded->vertex_count; i++) {
            if (on_hole[i]) {
                rim[count++] = (rim_vertex){bv_dot(welded->vertices[i], direction), i};
            }
        }
        qsort(rim, count, sizeof *rim, compare_along);
        snap(welded->vertices, rim, count);
        bvs_mesh snapped = *welded;
        ok = bvs_mesh_weld(&snapped, welded, error) &&
             bvs_mesh_topology(welded, topology, NULL, error);
        bvs_mesh_destroy(&snapped);
    }
    free(on_hole);
    free(rim);
    return ok;
}
