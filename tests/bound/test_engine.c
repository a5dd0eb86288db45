/* The engine converges, shows its routes, keeps to its memory, and reports failed callbacks. */
#include "tests/bound/scenes.h"

static const bv_vec GOAL = {0, 0, 40};

static void test_closes_a_gap(const bv_world *world) {
    const bv_query query = plain_query(GOAL);
    trial t;
    trial_begin(&t, world, &query, RIDGE_COST, 1);
    CHECK(t.run.lower_bound < 0.7 * RIDGE_COST);
    t.run.settings.gap = 0.05;
    CHECK(trial_work(&t, 1000000, 1000) == BV_OK);
    CHECK_THAT(t.run.stopped == BV_STOP_GAP, "only %g", t.run.lower_bound);

    t.run.settings.gap = 0;
    t.run.best.cost = 1.5 * RIDGE_COST;
    CHECK(trial_work(&t, 200000, 1000) == BV_OK);
    bv_vec points[64];
    const size_t count = bv_bound_take_route(t.bound, points, 64);
    CHECK(count > 4 && bv_norm(points[0]) < 1e-9 && bv_distance(points[count - 1], GOAL) < 1e-9);
    for (size_t i = 1; i < count; i++)
        CHECK(points[i].z > points[i - 1].z && hypot(points[i].x, points[i].y) < 6);
    CHECK(bv_bound_take_route(t.bound, points, 64) == 0);
    trial_end(&t);
}

static void test_memory(const bv_world *world) {
    const bv_query query = plain_query(GOAL);
    for (size_t room = 100; room < 1000000; room *= 4)
        for (int known = 0; known < 2; known++) {
            trial t;
            trial_begin(&t, world, &query, known ? 2 * RIDGE_COST : INFINITY, 1);
            t.ledger.limit = atomic_load(&t.ledger.used) + room;
            CHECK(trial_work(&t, 3000000, 1000) == BV_OVER_BUDGET);
            CHECK(t.run.lower_bound <= RIDGE_COST && !bv_bound_finished(t.bound));
            trial_end(&t);
        }
}

/* These answer well until their fuse has burnt down. */
static int failing_distance(void *user, const double *points, size_t count, double *distances) {
    (void)points;
    for (size_t i = 0; i < count; i++)
        distances[i] = *(int *)user > 0 ? 10 : NAN;
    --*(int *)user;
    return 0;
}

static int failing_density(void *user, const bv_pose *poses, size_t count, double *densities) {
    (void)poses;
    for (size_t i = 0; i < count; i++)
        densities[i] = 2;
    return --*(int *)user < 0;
}

static void test_failed_callback(bool is_cost) {
    int fuse = 50;
    bv_world *world = new_world();
    const bv_density density = {.user = &fuse, .evaluate = failing_density, .floor = 1};
    const bv_custom custom = {.user = &fuse, .distance = failing_distance, .exact = true};
    CHECK((is_cost ? bv_world_add_density_cost(world, 1, "fragile", density, NULL)
                   : bv_world_add_custom(world, "fragile", 0, custom)) == BV_OK);
    finish_world(world);
    const bv_query query = plain_query(GOAL);
    trial t;
    trial_begin(&t, world, &query, 100, 1);
    CHECK(trial_work(&t, 1000000, 1000) == BV_BAD_CALLBACK);
    CHECK_CONTAINS(t.run.task.fault->why, "fragile");
    trial_end(&t);
    bv_world_release(world);
}

/* A seeded fault: the bound takes the floor for higher than it is. No limit is ever above the best
 * plan's cost, so only the witness can tell. */
static void test_witness(double excess, bv_status expected) {
    bv_world *world = ridge_world();
    const bv_query query = plain_query(GOAL);
    world->cost.terms[0].floor += excess;
    trial t;
    trial_begin(&t, world, &query, INFINITY, 1);
    CHECK(bv_run_offer(&t.run, &(bv_arc){0, 0, 39.001}, 1, NULL) == BV_OK && t.run.best.count == 1);
    CHECK(trial_work(&t, 20000, 1000) == expected);
    CHECK((t.run.lower_bound == 0) == (expected != BV_OK));
    CHECK_CONTAINS(t.run.task.fault->why, expected == BV_OK ? "" : "overcharges");
    trial_end(&t);
    bv_world_release(world);
}

int main(void) {
    test_witness(0, BV_OK);
    test_witness(0.002, BV_BROKEN_INVARIANT);
    bv_world *world = ridge_world();
    test_closes_a_gap(world);
    test_memory(world);
    test_failed_callback(false);
    test_failed_callback(true);
    bv_world_release(world);
    return 0;
}
