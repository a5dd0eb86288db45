/* Closes the cracks that rounding leaves between a mesh's patches, as in exports from CAD. */
#ifndef BVS_SEAMS_H
#define BVS_SEAMS_H

#include "scene/mesh/topology.h"

/* Joins the vertices along holes that are within two micrometres of each other, and gives the
 * topology after that. Destroy the mesh even after a failure. */
bool bvs_mesh_join_seams(bvs_mesh *welded, bvs_topology *topology, bvs_error *error);

#endif
