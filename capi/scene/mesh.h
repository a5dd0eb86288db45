/* Meshes and hulls as obstacles of a world. */
#ifndef BVS_CAPI_MESH_H
#define BVS_CAPI_MESH_H

#include "capi/scene/door.h"
#include "scene/mesh/solid.h"

/* If it succeeds, the world owns the solid and *solid is NULL. */
bevel_error bvs_add_solid(bevel_world *world, const char *name, double margin, bvs_solid **solid,
                          bevel_message *why);

#endif
