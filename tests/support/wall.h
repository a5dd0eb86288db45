/* For tests of the public API: a wall of 1 mm voxels across the plane z = 20. */
#ifndef BEVEL_TESTS_WALL_H
#define BEVEL_TESTS_WALL_H

#include "tests/support/calls.h"

enum { WALL_SIDE = 41 };

/* It is 41 mm square, with a hole round the z axis: the voxels nearer than `hole` to it are unset.
 * The volume lasts until the next call. */
static inline bevel_volume wall_volume(const char *name, double hole, double margin) {
    static uint8_t voxels[WALL_SIDE * WALL_SIDE];
    for (int j = 0; j < WALL_SIDE; j++)
        for (int i = 0; i < WALL_SIDE; i++)
            voxels[j * WALL_SIDE + i] = hypot(i - 20, j - 20) >= hole;
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.name = name;
    volume.data = voxels;
    volume.shape[0] = volume.shape[1] = WALL_SIDE;
    volume.shape[2] = 1;
    volume.affine[0][3] = volume.affine[1][3] = -20;
    volume.affine[2][3] = 20;
    volume.margin = margin;
    return volume;
}

static inline bevel_world *with_wall(bevel_world *world, const char *name, double hole,
                                     double margin) {
    const bevel_volume wall = wall_volume(name, hole, margin);
    CHECK_OK(bevel_world_add_mask(world, &wall, &why));
    return world;
}

/* To (0, 0, 30), with a needle 40 mm long. */
static inline bevel_query wall_query(void) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.max_length = 40;
    query.goal.position[2] = 30;
    return query;
}

#endif
