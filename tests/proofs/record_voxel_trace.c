/* Prints the trace of RCS* among voxels, with its own d_sim. voxel_world.py writes the problem to
 * standard input: a `header`, the mask as bytes and the cost map as floats, first axis fastest. */
#include "planner/world/build.h"
#include "tests/proofs/print_trace.h"

typedef struct header {
    double shape[3], affine[3][4];
    bv_pose start;
    bv_vec goal;
    double tolerance, radius, diameter, max_length, floor, min_step, min_roll;
} header;

static bv_volume read_volume(const header *given, bv_voxel_type type, ptrdiff_t size) {
    const int shape[3] = {(int)given->shape[0], (int)given->shape[1], (int)given->shape[2]};
    const size_t count = (size_t)shape[0] * (size_t)shape[1] * (size_t)shape[2];
    void *data = malloc(count * (size_t)size);
    CHECK(data && fread(data, (size_t)size, count, stdin) == count);
    bv_volume volume = {.name = "voxels",
                        .data = data,
                        .type = type,
                        .strides = {size, size * shape[0], size * shape[0] * shape[1]},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, shape, given->affine));
    return volume;
}

static bv_world *read_world(const header *given) {
    const bv_volume mask = read_volume(given, BV_UINT8, 1);
    const bv_volume map = read_volume(given, BV_FLOAT32, sizeof(float));
    bv_world *world = NULL;
    CHECK(bv_world_create(1, BV_DEFAULT_REACH, &world) == BV_OK);
    CHECK(bv_world_add_mask(world, &mask, NULL) == BV_OK);
    CHECK(bv_world_add_map_cost(world, 1, &map, given->floor, NULL) == BV_OK);
    CHECK(bv_world_finish(world, NULL) == BV_OK);
    free((void *)mask.data);
    free((void *)map.data);
    return world;
}

int main(void) {
    header given;
    CHECK(fread(&given, sizeof given, 1, stdin) == 1);
    bv_world *world = read_world(&given);
    const bv_frame start = bv_frame_from_pose(&given.start);
    const bv_query query = {.min_radius = given.radius,
                            .diameter = given.diameter,
                            .max_length = given.max_length,
                            .max_turn = BV_PI / 2,
                            .start = given.start,
                            .goal = {.position = given.goal, .tolerance = given.tolerance},
                            .entry_position = start.position,
                            .entry_direction = start.tangent};
    bv_settings settings = bv_default_settings();
    settings.planner = BV_RCS_STAR;
    settings.threads = 2;
    settings.min_step = given.min_step;
    settings.min_roll = given.min_roll;
    /* The driver has no second opinion on what region growing finds. */
    settings.disabled_rules = BV_RULE_INEVITABLE_COLLISION;
    CHECK(print_trace(world, &query, &settings));
    bv_world_release(world);
    return 0;
}
