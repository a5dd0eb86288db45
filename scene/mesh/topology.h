/* How a mesh's triangles join up. */
#ifndef BVS_TOPOLOGY_H
#define BVS_TOPOLOGY_H

#include "scene/mesh/mesh.h"

/* A copy with one vertex for each distinct point that a triangle uses. Destroy it even after a
 * failure. */
bool bvs_mesh_weld(const bvs_mesh *mesh, bvs_mesh *welded, bvs_error *error);

typedef struct bvs_topology {
    size_t open_edges; /* those of an odd number of triangles */
    bv_vec open_at;    /* the end of one of them */
    bool oriented;     /* each edge is passed equally often both ways */
} bvs_topology;

/* `on_hole` may be NULL. Otherwise it has a zero for each vertex, and the ends of open edges are
 * set. */
bool bvs_mesh_topology(const bvs_mesh *welded, bvs_topology *topology, bool *on_hole,
                       bvs_error *error);

#endif
