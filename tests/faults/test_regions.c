/* Masks, start surfaces and entry maps on a machine that refuses each of its requests in turn. */
#include "tests/faults/failing.h"
#include "tests/support/calls.h"

enum { SIDE = 16 };

#define THEN(call) (error = error ? error : (call))

/* A square tube along z, with voxels of 1 mm. */
static bevel_volume tube(uint8_t voxels[SIDE][SIDE][SIDE], int corner, int width, int length) {
    for (int n = 0; n < width * width * length; n++)
        voxels[n / (width * width)][corner + n / width % width][corner + n % width] = 1;
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = voxels;
    volume.shape[0] = volume.shape[1] = volume.shape[2] = SIDE;
    return volume;
}

typedef struct scene {
    bevel_world *world;
    bevel_volume airway, target;
    bevel_start_def start;
    bevel_goal_def goal;
    bevel_query query;
} scene;

static bevel_error make_airway(void *context, bevel_message *why) {
    const scene *s = context;
    bevel_mask *airway = NULL;
    const bevel_error error = bevel_mask_create_airway(&s->airway, NULL, &airway, why);
    bevel_mask_release(airway);
    return error;
}

/* A mask keeps the goal that a search makes of it, so each search gets a new one. */
static bevel_error plan(void *context, bevel_message *why) {
    scene *s = context;
    bevel_options options = default_options();
    options.entry_map = 1;
    bevel_search *search = NULL;
    bevel_error error = bevel_mask_create(&s->target, &s->goal.mask, why);
    THEN(bevel_search_create(s->world, &s->query, &options, &search, why));
    if (!error) {
        error = bevel_search_run(search, INFINITY, 40000, why);
        const bevel_result result = result_of(search);
        CHECK(result.status != BEVEL_STATUS_INFEASIBLE);
        CHECK(error || (result.status == BEVEL_STATUS_SOLVED && result.entry_map_count > 0));
    }
    bevel_search_destroy(search);
    bevel_mask_release(s->goal.mask);
    return error;
}

int main(void) {
    static uint8_t airway[SIDE][SIDE][SIDE], target[SIDE][SIDE][SIDE];
    scene s = {.world = finished(new_world()),
               .airway = tube(airway, 2, 3, SIDE),
               .target = tube(target, 9, 2, 2)};
    bevel_start_def_init(&s.start, sizeof s.start);
    bevel_goal_def_init(&s.goal, sizeof s.goal);
    bevel_query_init(&s.query, sizeof s.query);
    CHECK_OK(bevel_mask_create(&s.airway, &s.start.surface, &why));
    s.start.heading = BEVEL_HEADING_OUT;
    s.start.max_angle = 1;
    s.start.within_radius = 6;
    s.query.start_defs = &s.start;
    s.query.goal_defs = &s.goal;
    s.query.start_def_count = s.query.goal_def_count = 1;
    CHECK(fail_each_request("airway", make_airway, &s).allocations > 5);
    CHECK(fail_each_request("surface", plan, &s).allocations > 10);
    bevel_mask_release(s.start.surface);
    bevel_world_release(s.world);
    return 0;
}
