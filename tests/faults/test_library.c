/* libbevel on a machine that refuses each of its requests in turn. */
#include "tests/faults/failing.h"
#include "tests/support/ball.h"

enum { SIDE = 12 };

static int distance(void *user, const double *points, size_t count, double *distances) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        distances[i] = 30 - points[3 * i];
    return 0;
}

static int density(void *user, const bevel_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = 1 + fabs(poses[i].position[1]) / 10;
    return 0;
}

/* `side` voxels of `spacing` along each axis, about the point (0, 0, 40). */
static bevel_volume cube(const uint8_t *voxels, size_t side, double spacing) {
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = voxels;
    for (int a = 0; a < 3; a++) {
        volume.shape[a] = side;
        volume.affine[a][a] = spacing;
        volume.affine[a][3] = (a == 2 ? 40 : 0) - spacing * (double)side / 2;
    }
    return volume;
}

#define THEN(call) (error = error ? error : (call))

static bevel_error build(bevel_world **world, int with_callbacks, bevel_message *why) {
    static uint8_t speck[SIDE][SIDE][SIDE], ramp[SIDE][SIDE][SIDE];
    speck[SIDE / 2][SIDE / 2][SIDE / 2] = speck[0][0][0] = 1;
    for (int k = 0; k < SIDE; k++)
        memset(ramp[k], 1 + k % 3, sizeof ramp[k]);
    bevel_volume mask = cube(&speck[0][0][0], SIDE, 1), organ = cube(&ramp[0][0][0], SIDE, 11);
    bevel_volume far = cube(&speck[0][0][0], SIDE, 1.5);
    far.affine[0][3] = 25;
    far.entry_clearing = 3;
    bevel_obstacle wall;
    bevel_density cost;
    bevel_obstacle_init(&wall, sizeof wall);
    bevel_density_init(&cost, sizeof cost);
    wall.distance = distance;
    cost.density = density;
    wall.thread_safe = cost.thread_safe = 1;
    const bevel_pose aside = {{-30, 0, 40}, {1, 0, 0, 0}};

    const bevel_world_options options = {sizeof options, 3, 3.5};
    bevel_error error = bevel_world_create(&options, world, why);
    THEN(bevel_world_add_mask(*world, &mask, why));
    THEN(bevel_world_add_mask(*world, &far, why));
    THEN(bevel_world_add_inside(*world, &organ, why));
    THEN(bevel_world_add_inside(*world, &mask, why));
    THEN(bevel_world_add_sphere(*world, "ball", aside.position, 2, why));
    THEN(bevel_world_add_box(*world, "box", &aside, (double[]){1, 2, 3}, why));
    THEN(bevel_world_add_map_cost(*world, 1, &organ, 0.1, why));
    if (with_callbacks) {
        THEN(bevel_world_add_obstacle(*world, &wall, why));
        THEN(bevel_world_add_density_cost(*world, 1, &cost, why));
        THEN(bevel_world_add_clearance_cost(*world, 1, 4, why));
    }
    if (error)
        return error;
    error = bevel_world_finish(*world, why);
    CHECK(!error || bevel_world_finish(*world, NULL) == BEVEL_OK);
    return error;
}

static bevel_error build_world(void *unused, bevel_message *why) {
    (void)unused;
    bevel_world *world = NULL;
    const bevel_error error = build(&world, 1, why);
    bevel_world_release(world);
    return error;
}

/* Large blocks are mapped, not allocated. */
static bevel_error build_large_world(void *unused, bevel_message *why) {
    (void)unused;
    static uint8_t row[96] = {1};
    bevel_volume map = cube(row, sizeof row, 1);
    map.strides[0] = 1;
    bevel_world *world = NULL;
    bevel_error error =
        bevel_world_create(&(bevel_world_options){.size = sizeof(size_t)}, &world, why);
    THEN(bevel_world_add_map_cost(world, 1, &map, 0.1, why));
    THEN(bevel_world_finish(world, why));
    bevel_world_release(world);
    return error;
}

typedef struct task {
    bevel_world *world;
    bevel_query query;
    bevel_options options;
    uint64_t nodes;
} task;

static bevel_error plan(void *context, bevel_message *why) {
    const task *self = context;
    bevel_search *search = NULL;
    bevel_error error =
        bevel_search_create(self->world, &self->query, &self->options, &search, why);
    THEN(bevel_search_warm_start(search, &self->query.start, &(bevel_arc){0, 0, 80}, 1, 0, why));
    if (!error) {
        error = bevel_search_run(search, INFINITY, self->nodes, why);
        const bevel_result result = result_of(search);
        CHECK(result.status == BEVEL_STATUS_SOLVED ||
              (error && result.status == BEVEL_STATUS_NOT_FOUND));
        CHECK(!error || (result.guarantee == BEVEL_GUARANTEE_NONE &&
                         bevel_search_run(search, INFINITY, 100, NULL) == error));
    }
    bevel_search_destroy(search);
    return error;
}

static bevel_error check(void *context, bevel_message *why) {
    const task *self = context;
    const bevel_arc arc = {0, 0.001, 20};
    bevel_query query = self->query;
    query.goal.position[2] = 20;
    bevel_verdict verdict = {.size = sizeof verdict};
    bevel_arc cycled[200];
    size_t count;
    bevel_probe *probe = NULL;
    bevel_error error = bevel_check(self->world, &query, &arc, 1, &verdict, why);
    CHECK(error || verdict.valid);
    THEN(bevel_duty_cycle(self->world, &query, &arc, 1, 0.05, cycled, 200, &count, NULL, why));
    THEN(bevel_probe_create(self->world, &query, &probe, why));
    bevel_probe_destroy(probe);
    return error;
}

static bevel_error assume(void *context, bevel_message *why) {
    const task *self = context;
    bevel_assumptions *assumptions = NULL;
    const bevel_error error =
        bevel_assumptions_create(self->world, &self->query, NULL, &assumptions, why);
    bevel_assumptions_destroy(assumptions);
    return error;
}

static bevel_error guarantee(void *context, bevel_message *why) {
    const task *self = context;
    bevel_options options = options_for(BEVEL_PLANNER_RCS_STAR);
    options.seek_guarantee = 1;
    bevel_search *search = NULL;
    bevel_error error = bevel_search_create(self->world, &self->query, &options, &search, why);
    if (!error)
        error = bevel_search_run(search, INFINITY, 100, why);
    if (!error)
        error = bevel_search_check_guarantee(search, why);
    bevel_search_destroy(search);
    return error == BEVEL_ERROR_STATE ? BEVEL_OK : error;
}

static void test_planners(task work) {
    for (int planner = BEVEL_PLANNER_AUTO; planner <= BEVEL_PLANNER_RCS; planner++) {
        work.options = options_for(planner);
        work.options.threads = 3;
        work.options.check_invariants = planner == BEVEL_PLANNER_RCS_STAR;
        const refusals made =
            fail_each_request(bevel_planner_name(work.options.planner), plan, &work);
        CHECK(made.allocations > 5);
    }
}

/* A search starts its threads only once it has enough work to share. */
static void test_threads(void) {
    task work = {ball_world(), ball_query(), options_for(BEVEL_PLANNER_RCS_STAR), 20000};
    work.options.threads = 3;
    CHECK(fail_each_request("three threads", plan, &work).threads == 2);
    bevel_world_release(work.world);
}

static void test_choices(task work) {
    const bevel_pose start = {{3, 0, 0}, {1, 0, 0, 0}};
    const bevel_goal goal = {.position = {-5, 0, 80}, .tolerance = 1};
    work.options = options_for(BEVEL_PLANNER_RCS_STAR);
    work.options.alternatives = 2;
    fail_each_request("alternatives", plan, &work);
    work.options.alternatives = 1;
    work.query.more_starts = &start;
    work.query.more_goals = &goal;
    work.query.more_start_count = work.query.more_goal_count = 1;
    fail_each_request("several starts and goals", plan, &work);
}

int main(void) {
    const refusals made = fail_each_request("world", build_world, NULL);
    CHECK(made.allocations > 10 && made.threads >= 2);
    CHECK(fail_each_request("large world", build_large_world, NULL).allocations > 0);

    task work = {.query = ball_query(), .nodes = 1500};
    CHECK_OK(build(&work.world, 0, &why));
    test_planners(work);
    test_choices(work);
    test_threads();
    CHECK(fail_each_request("check", check, &work).allocations > 0);
    CHECK(fail_each_request("assumptions", assume, &work).allocations > 0);
    CHECK(fail_each_request("guarantee", guarantee, &work).allocations > 0);
    bevel_world_release(work.world);
    return 0;
}
