#include "scene/mesh/topology.h"

#include "scene/array.h"

#include <string.h>

/* Equal points hash alike: adding 0 turns -0 into 0. */
static uint64_t hash_point(bv_vec point) {
    const double coordinates[3] = {point.x + 0, point.y + 0, point.z + 0};
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint64_t bits;
        memcpy(&bits, &coordinates[axis], sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    return hash;
}

/* `slots` hold a vertex's index plus one. */
static bool find_or_add(bvs_mesh *mesh, uint32_t *slots, size_t slot_count, bv_vec point,
                        uint32_t *index) {
    size_t slot = hash_point(point) % slot_count;
    for (; slots[slot]; slot = slot + 1 < slot_count ? slot + 1 : 0) {
        const bv_vec held = mesh->vertices[ *index = slots[slot] - 1];
        if (held.x == point.x && held.y == point.y && held.z == point.z) {
            return true;
        }
    }
    bv_vec *vertices =
        bvs_make_room(mesh->vertices, mesh->vertex_count, &mesh->vertex_room, sizeof *vertices);
    if (!vertices) {
        return false;
    }
    mesh->vertices = vertices;
    *index = (uint32_t)mesh->vertex_count;
    vertices[mesh->vertex_count++] = point;
    slots[slot] = *index + 1;
    return true;
}

bool bvs_mesh_weld(const bvs_mesh *mesh, bvs_mesh *welded, bvs_error *error) {
    const size_t count = mesh->triangle_count, slot_count = mesh->vertex_count * 3 / 2 + 1;
    *welded = (bvs_mesh){.triangles = calloc(count, sizeof *welded->triangles),
                         .triangle_count = count,
                         .triangle_room = count};
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    bool ok = slots && welded->triangles;
    for (size_t i = 0; ok && i < 3 * count; i++) {
        ok = find_or_add(welded, slots, slot_count, mesh->vertices[mesh->triangles[i / 3][i % 3]],
                         &welded->triangles[i / 3][i % 3]);
    }
    free(slots);
    return ok || bvs_fail_memory(error);
}

/* Edges are filed under their lower vertex, as twice the higher one, plus 1 if they run downward.
 * Without `edges`, this only counts them. */
static void file_edges(const bvs_mesh *mesh, uint32_t *places, uint32_t *edges) {
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        for (int corner = 0; corner < 3; corner++) {
            const uint32_t from = mesh->triangles[i][corner];
            const uint32_t to = mesh->triangles[i][(corner + 1) % 3];
            const uint32_t place = from == to ? 0 : places[from < to ? from : to]++;
            if (edges && from != to) {
                edges[place] = from < to ? 2 * to : 2 * from + 1;
            }
        }
    }
}

/* `balance` is all zeros, before and after. Its parity is that of the number of triangles. */
static void judge_edges(const uint32_t *edges, size_t count, int32_t *balance, const bvs_mesh *mesh,
                        size_t vertex, bvs_topology *topology, bool *on_hole) {
    for (size_t i = 0; i < count; i++) {
        balance[edges[i] / 2] += edges[i] % 2 ? 1 : -1;
    }
    for (size_t i = 0; i < count; i++) {
        int32_t *net = &balance[edges[i] / 2];
        topology->oriented = topology->oriented && *net == 0;
        if (*net % 2 != 0) {
            topology->open_edges++;
            topology->open_at = mesh->vertices[vertex];
            if (on_hole) {
                on_hole[vertex] = on_hole[edges[i] / 2] = true;
            }
        }
        *net = 0;
    }
}

bool bvs_mesh_topology(const bvs_mesh *welded, bvs_topology *topology, bool *on_hole,
                       bvs_error *error) {
    const size_t vertices = welded->vertex_count;
    uint32_t *places = calloc(vertices + 1, sizeof *places);
    uint32_t *edges = calloc(3 * welded->triangle_count, sizeof *edges);
    int32_t *balance = calloc(vertices, sizeof *balance);
    const bool ok = places && edges && balance;
    *topology = (bvs_topology){.oriented = true};
    if (ok) {
        file_edges(welded, places + 1, NULL);
        for (size_t vertex = 0; vertex < vertices; vertex++) {
            places[vertex + 1] += places[vertex];
        }
        file_edges(welded, places, edges);
        for (size_t vertex = 0, start = 0; vertex < vertices; start = places[vertex++]) {
            judge_edges(edges + start, places[vertex] - start, balance, welded, vertex, topology,
                        on_hole);
        }
    }
    free(places);
    free(edges);
    free(balance);
    return ok || bvs_fail_memory(error);
}
