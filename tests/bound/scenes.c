#include "tests/bound/scenes.h"

enum { WIDE = 101 };

void add_membrane(bv_world *world, double depth, bv_vec hole, double hole_radius) {
    static uint8_t voxels[WIDE][WIDE];
    const double affine[3][4] = {{1, 0, 0, -50}, {0, 1, 0, -50}, {0, 0, 1, depth}};
    bv_volume volume = {.name = "membrane",
                        .data = voxels,
                        .type = BV_UINT8,
                        .strides = {1, WIDE, sizeof voxels},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (const int[3]){WIDE, WIDE, 1}, affine));
    for (int y = 0; y < WIDE; y++)
        for (int x = 0; x < WIDE; x++)
            voxels[y][x] = hypot(x - 50 - hole.x, y - 50 - hole.y) >= hole_radius;
    CHECK(bv_world_add_mask(world, &volume, NULL) == BV_OK);
}

void add_ball(bv_world *world, const char *name, bv_vec centre, double radius) {
    const bv_shape ball = {.frame = bv_frame_toward(centre, (bv_vec){0, 0, 1}), .radius = radius};
    CHECK(bv_world_add_shape(world, name, 0, ball) == BV_OK);
}

bv_world *ridge_world(void) {
    static const float voxels[3] = {0.1F, 1, 0.1F};
    const double affine[3][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 2, 18}};
    bv_volume volume = {
        .name = "ridge", .data = voxels, .type = BV_FLOAT32, .strides = {4, 4, 4}, .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (const int[3]){1, 1, 3}, affine));
    bv_world *world = new_world();
    CHECK(bv_world_add_map_cost(world, 1, &volume, 0.01, NULL) == BV_OK);
    finish_world(world);
    return world;
}
