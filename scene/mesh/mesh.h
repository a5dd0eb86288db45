/* Triangle meshes from STL, OBJ, PLY and VTK files. */
#ifndef BVS_MESH_H
#define BVS_MESH_H

#include "scene/error.h"
#include "scene/space.h"

#include <stddef.h>
#include <stdint.h>

/* The second limit is on a list of vertices. STL has none: it repeats them for each triangle. */
enum { BVS_MAX_TRIANGLES = 10000000, BVS_MAX_VERTICES = 10000000 };

/* All zeros is an empty mesh. */
typedef struct bvs_mesh {
    bv_vec *vertices; /* RAS millimetres */
    uint32_t (*triangles)[3];
    size_t vertex_count, triangle_count;
    size_t vertex_room, triangle_room;
    bool is_space_assumed; /* neither the file nor the user gave one */
} bvs_mesh;

/* The format follows from the name's ending. A `space` that contradicts the file's own is refused;
 * with neither, it is LPS, as in Slicer. `scale` is millimetres per unit of the file, or 1 to leave
 * that to the file. A file may hold vertices and no triangles, which is enough for a hull. After a
 * failure there is nothing to destroy. */
bool bvs_mesh_read(const char *path, bvs_space space, double scale, bvs_mesh *mesh,
                   bvs_error *error);

/* Moves it by the linear transform in an ITK transform file. */
bool bvs_mesh_place(bvs_mesh *mesh, const char *placement, bvs_error *error);
void bvs_mesh_destroy(bvs_mesh *mesh);

#endif
