/* What the mesh readers share: they add to a mesh through these. Messages name no file. */
#ifndef BVS_MESH_BUILDER_H
#define BVS_MESH_BUILDER_H

#include "scene/mesh/mesh.h"

enum { BVS_MAX_CORNERS = 4096 };

typedef struct bvs_mesh_builder {
    bvs_mesh *mesh;
    size_t vertex_limit;
    uint32_t corners[BVS_MAX_CORNERS]; /* of the face under way */
    size_t corner_count;
    uint64_t clipping_work;
    double strip[2];     /* the last two corners of the triangle strip under way */
    unsigned spaces;     /* 1 << each bvs_space that the file names */
    double stated_scale; /* units of the file in a millimetre; starts as 1 */
} bvs_mesh_builder;

/* Looks for Slicer's SPACE=RAS, SPACE=LPS and SCALE= in a header or comment. */
void bvs_mesh_note_header(bvs_mesh_builder *builder, const char *text, size_t length);

/* One number of a text file. Programs under a comma-decimal locale write commas. `word` may be
 * NULL.
 */
bool bvs_mesh_parse_number(const char *word, double *value, bvs_error *error);

bool bvs_mesh_add_vertex(bvs_mesh_builder *builder, bv_vec vertex, bvs_error *error);

/* From the next three words of the line at *rest. */
bool bvs_mesh_parse_vertex(bvs_mesh_builder *builder, char **rest, bvs_error *error);

/* A face is its corners, which count from 0 among the vertices so far, and then its end. */
bool bvs_mesh_add_corner(bvs_mesh_builder *builder, double index, bvs_error *error);
bool bvs_mesh_end_face(bvs_mesh_builder *builder, bvs_error *error);

/* The corner at `place`, from 0, in a triangle strip. */
bool bvs_mesh_add_strip_corner(bvs_mesh_builder *builder, double index, size_t place,
                               bvs_error *error);

/* Each takes over `size` bytes and a NUL from malloc. Their messages begin with `path`. */
bool bvs_stl_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error);
bool bvs_obj_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error);
bool bvs_ply_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error);
bool bvs_vtk_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error);
bool bvs_vtp_parse(const char *path, char *bytes, size_t size, bvs_mesh_builder *builder,
                   bvs_error *error);

#endif
