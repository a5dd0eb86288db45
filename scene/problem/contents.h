/* Reads the volumes and meshes that a problem's parts name. */
#ifndef BVS_PROBLEM_CONTENTS_H
#define BVS_PROBLEM_CONTENTS_H

#include "scene/box.h"
#include "scene/mesh/solid.h"
#include "scene/problem/problem.h"

typedef struct bvs_content {
    bvs_volume volume; /* these two are all zeros for a part that needs neither */
    bvs_solid *solid;
    bvs_box box;           /* empty if it takes up no space */
    uint64_t count;        /* set voxels or triangles */
    bool is_space_assumed; /* of a mesh */
} bvs_content;

bool bvs_content_read(const bvs_part *part, bvs_content *content, bvs_error *error);
void bvs_content_destroy(bvs_content *content);

/* Fills one of `contents`, which start as zeros, for each part, on up to `threads` threads (0 is
 * every core). Destroy them even after a failure, which is that of the first part that fails. */
bool bvs_contents_read(const bvs_problem *problem, int threads, bvs_content *contents,
                       bvs_error *error);

#endif
