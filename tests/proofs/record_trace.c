/* Usage: record_trace THREADS length|slope connect|grow
 * Runs RCS* round a ball until OPEN is empty, and prints its trace. ball_world.py has the same
 * problem. */
#include "planner/world/build.h"
#include "tests/proofs/print_trace.h"

static const bv_vec BALL = {0.5, 0.3, 17};
static const double BALL_RADIUS = 0.6;

/* Equal lengths then differ in cost, so that a witness must be chosen by both. */
static int slope(void *user, const bv_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = 1 + 0.004 * fabs(poses[i].position[0] + 0.5 * poses[i].position[1] - 3);
    return 0;
}

static bv_world *make_world(bool sloped) {
    char why[BV_MESSAGE_SIZE];
    bv_world *world = NULL;
    const bv_shape ball = {.frame = bv_frame_toward(BALL, (bv_vec){0, 0, 1}),
                           .radius = BALL_RADIUS};
    const bv_density density = {
        .evaluate = slope, .floor = 1, .lipschitz = 0.005, .thread_safe = true};
    CHECK(bv_world_create(1, BV_DEFAULT_REACH, &world) == BV_OK);
    CHECK(bv_world_add_shape(world, "ball", 0, ball) == BV_OK);
    if (sloped)
        CHECK(bv_world_add_density_cost(world, 1, "slope", density, why) == BV_OK);
    else
        bv_world_add_length_cost(world, 1);
    CHECK(bv_world_finish(world, why) == BV_OK);
    return world;
}

/* Coarse enough to run out in a few thousand nodes, with a d_sim wide enough to find duplicates. */
static bv_settings make_settings(int threads, bool connects) {
    bv_settings settings = bv_default_settings();
    settings.planner = BV_RCS_STAR;
    settings.threads = threads;
    settings.max_step = 16;
    settings.min_step = 4;
    settings.min_roll = connects ? BV_PI / 4 : BV_PI / 2;
    settings.d_sim = 1.5;
    settings.disabled_rules = connects ? 0 : BV_RULE_GOAL_CONNECTION;
    return settings;
}

int main(int argc, char **argv) {
    CHECK(argc == 4);
    const bv_query query = {.min_radius = 50,
                            .diameter = 1,
                            .max_length = 34,
                            .max_turn = BV_PI / 2,
                            .start = {{0, 0, 0}, {1, 0, 0, 0}},
                            .goal = {.position = {1, 0.5, 32}, .tolerance = 1.5},
                            .entry_direction = {0, 0, 1}};
    const bv_settings settings =
        make_settings((int)strtol(argv[1], NULL, 10), strcmp(argv[3], "connect") == 0);
    bv_world *world = make_world(strcmp(argv[2], "slope") == 0);
    print_trace(world, &query, &settings);
    bv_world_release(world);
    return 0;
}
