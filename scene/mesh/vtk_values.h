/* What VTK's legacy and XML formats share: runs of numbers, as text or bytes, and the points and
 * cells that they make. Messages name no file. */
#ifndef BVS_VTK_VALUES_H
#define BVS_VTK_VALUES_H

#include "scene/mesh/builder.h"
#include "scene/volume/volume.h"

typedef struct bvs_vtk_values {
    const char *at, *end;
    bvs_voxel_type type;
    bool is_text, is_big_endian;
} bvs_vtk_values;

/* Takes the next word of text, and gives its length, which is 0 at the end. */
const char *bvs_vtk_next_word(bvs_vtk_values *values, size_t *length);

bool bvs_vtk_next(bvs_vtk_values *values, double *value, bvs_error *error);

/* Passes `count` values, which may be NaN. */
bool bvs_vtk_skip(bvs_vtk_values *values, size_t count, bvs_error *error);

bool bvs_vtk_add_points(bvs_vtk_values *values, size_t count, bvs_mesh_builder *builder,
                        bvs_error *error);

typedef struct bvs_vtk_cells {
    bvs_vtk_values corners;
    bool are_strips;     /* else polygons */
    size_t first_vertex; /* what the corner 0 stands for */
} bvs_vtk_cells;

/* A cell of the next `size` corners. */
bool bvs_vtk_add_cell(bvs_vtk_cells *cells, double size, bvs_mesh_builder *builder,
                      bvs_error *error);

/* `count` cells, each of which ends at the next of the offsets. */
bool bvs_vtk_add_cells(bvs_vtk_cells *cells, bvs_vtk_values *offsets, size_t count,
                       bvs_mesh_builder *builder, bvs_error *error);

#endif
