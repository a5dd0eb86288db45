/* Usage: record_trace THREADS length|slope connect|grow
 * Runs RCS* round a ball until OPEN is empty, and prints its trace as lines of JSON. */
#include "planner/search/resolution.h"
#include "planner/search/trace.h"
#include "planner/world/build.h"
#include "tests/support/check.h"

static const bv_vec BALL = {0.5, 0.3, 17};
static const double BALL_RADIUS = 0.6;

static const char *const KINDS[] = {[BV_EVENT_PUSHED] = "pushed",
                                    [BV_EVENT_QUEUED] = "queued",
                                    [BV_EVENT_POPPED] = "popped",
                                    [BV_EVENT_BEST] = "best",
                                    [BV_EVENT_INVALID] = "invalid",
                                    [BV_EVENT_UNREACHABLE] = "unreachable",
                                    [BV_EVENT_TOO_COSTLY] = "too_costly",
                                    [BV_EVENT_EQUIVALENT] = "equivalent",
                                    [BV_EVENT_PARENT_TOO_COSTLY] = "parent_too_costly",
                                    [BV_EVENT_INEVITABLE_COLLISION] = "inevitable_collision",
                                    [BV_EVENT_DUPLICATE] = "duplicate",
                                    [BV_EVENT_EXPANDED] = "expanded"};

static void print_event(void *context, const bv_event *event) {
    (void)context;
    const bv_primitive p = event->primitive;
    CHECK((size_t)event->kind < sizeof KINDS / sizeof *KINDS && KINDS[event->kind]);
    printf("{\"kind\": \"%s\", \"parent\": %u, \"id\": %u, \"witness\": %u, \"rank\": %u, "
           "\"primitive\": [%d, %d, %d, %d, %d], \"f\": \"%a\", \"cost\": \"%a\"}\n",
           KINDS[event->kind], event->parent, event->id, event->witness, event->rank, p.curved,
           p.length, p.roll, p.length_level, p.roll_level, event->f,
           event->node ? event->node->cost : 0.0);
}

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

static void print_problem(const bv_query *query, const bv_settings *settings) {
    const bv_vec goal = query->goal.position;
    printf("{\"length_depth\": %d, \"roll_depth\": %d, \"step\": %g, \"radius\": %g, "
           "\"max_length\": %g, \"ball\": [%g, %g, %g], \"keep\": %g, \"goal\": [%g, %g, %g], "
           "\"tolerance\": %g, \"alpha\": %g, \"d_sim\": %g}\n",
           bv_halvings(settings->max_step, settings->min_step),
           bv_halvings(BV_PI / 2, settings->min_roll), settings->min_step, query->min_radius,
           query->max_length, BALL.x, BALL.y, BALL.z, BALL_RADIUS + query->diameter / 2, goal.x,
           goal.y, goal.z, query->goal.tolerance, settings->angle_weight, settings->d_sim);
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
    bv_pool *pool = NULL;
    bv_rcs *search = NULL;
    bv_run run;
    CHECK(bv_pool_create(settings.threads, &pool) == BV_OK);
    CHECK(bv_run_init(&run, world, &query, &settings, NULL, pool) == BV_OK);
    CHECK(bv_rcs_create(&run, &search) == BV_OK);

    print_problem(&query, &settings);
    bv_rcs_certify_costs(search);
    bv_rcs_listen(search, print_event, NULL);
    CHECK(bv_rcs_advance(search, 100000) == BV_OK && bv_rcs_exhausted(search));
    print_event(NULL, &(bv_event){.kind = BV_EVENT_BEST, .f = run.best.cost});

    bv_rcs_destroy(search);
    bv_run_destroy(&run);
    bv_pool_destroy(pool);
    bv_world_release(world);
    return 0;
}
