/* Each kind of infeasible query is proved so, with a reason that names its cause. */
#include "tests/bound/scenes.h"

static const bv_vec GOAL = {0, 0, 40};

/* Finishes and releases the world. `reason` is NULL for a query that must not be refuted. */
static void expect(bv_world *world, bv_query query, uint64_t nodes, const char *reason) {
    finish_world(world);
    trial t;
    trial_begin(&t, world, &query, INFINITY, 1);
    CHECK(trial_work(&t, nodes, 1000) == BV_OK);
    CHECK_THAT((t.run.lower_bound == INFINITY) == (reason != NULL), "'%s' for '%s'", t.run.reason,
               reason ? reason : "");
    CHECK_CONTAINS(t.run.reason, reason ? reason : "");
    trial_end(&t);
    bv_world_release(world);
}

static bv_world *with_ball(bv_vec centre, double radius) {
    bv_world *world = new_world();
    add_ball(world, "aorta", centre, radius);
    return world;
}

static bv_world *with_membrane(double depth, double hole_aside, double hole_radius) {
    bv_world *world = new_world();
    add_membrane(world, depth, (bv_vec){hole_aside, 0, 0}, hole_radius);
    return world;
}

static void test_at_once(void) {
    expect(with_ball((bv_vec){0, 2, 0}, 1.01), plain_query(GOAL), 1,
           "start is inside, or too close to, 'aorta'");
    expect(with_ball((bv_vec){0, 2, 0}, 0.99), plain_query(GOAL), 1, NULL);
    expect(with_ball(GOAL, 0.1), plain_query(GOAL), 1,
           "tolerance, is inside, or too close to, 'aorta'");
    expect(with_ball((bv_vec){0, 0, 40.2}, 0.1), plain_query(GOAL), 1, NULL);
    expect(with_membrane(40, 0, 0), plain_query((bv_vec){0.5, 0.5, 40.3}), 1, "'membrane'");
    expect(with_membrane(40, 0, 0), plain_query((bv_vec){0.5, 0.5, 39.2}), 1, NULL);
    expect(new_world(), plain_query((bv_vec){0, 0, 110.5}), 1, "takes over 109 mm");
    expect(new_world(), plain_query((bv_vec){20, 0, 10}), 1, "out of the needle's reach");
    expect(new_world(), plain_query((bv_vec){0, 0, -30}), 1, "out of the needle's reach");
    bv_query drifted = plain_query(GOAL);
    drifted.entry_direction = (bv_vec){1, 0, 0};
    drifted.max_turn = 1.5;
    expect(new_world(), drifted, 1, "turn limit");
    bv_query turned = plain_query(GOAL);
    turned.goal.directed = true;
    turned.goal.direction = (bv_vec){sin(1.0), 0, cos(1.0)};
    turned.goal.direction_tolerance = 0.3;
    turned.max_turn = 0.69;
    expect(new_world(), turned, 1, "the goal's direction, with all of its tolerance, is past");
    turned.max_turn = 0.71;
    expect(new_world(), turned, 1, NULL);
    /* The needle can turn that far, but not on a curve that ends straight ahead. */
    expect(new_world(), turned, 200000, "out of the needle's reach");
}

static void test_by_lattice(void) {
    const char *closed = "'membrane' at a depth of about 2";
    expect(with_membrane(24, 0, 0), plain_query(GOAL), 200000, closed);
    expect(with_membrane(24, 0, 1.2), plain_query(GOAL), 200000, closed);
    expect(with_membrane(24, 9, 3), plain_query(GOAL), 200000, closed);
    expect(with_membrane(24, 0, 1.9), plain_query(GOAL), 100000, NULL);
    /* Every way that the needle can take meets this ball between 12.5 and 15 mm deep. */
    expect(with_ball((bv_vec){0, 0, 16.5}, 3), plain_query(GOAL), 200000,
           "'aorta' at a depth of about 1");

    /* So broad that even the coarsest lattice has no path, and met long before its middle. */
    expect(with_ball((bv_vec){0, 0, 45}, 30), plain_query((bv_vec){0, 0, 90}), 200000,
           "'aorta' at a depth of about 14");

    bv_query replanning = plain_query(GOAL);
    replanning.inserted = 30;
    expect(with_membrane(24, 0, 0), replanning, 200000, "'membrane' at a depth of about 5");

    /* The shortest way there turns by 22 degrees, and no way turns by much less. */
    bv_query stiff = plain_query((bv_vec){20, 0, 56});
    stiff.max_turn = 19 * BV_PI / 180;
    expect(new_world(), stiff, 200000, "out of the needle's reach");
    stiff.max_turn = 24 * BV_PI / 180;
    expect(new_world(), stiff, 50000, NULL);
}

/* Six balls leave no way into the space between them. */
static bv_world *caged(bv_vec centre, int balls) {
    bv_world *world = new_world();
    for (int i = 0; i < balls; i++) {
        const bv_vec side = {i / 2 == 0, i / 2 == 1, i / 2 == 2};
        add_ball(world, "capsule", bv_add_scaled(centre, side, i % 2 ? 12 : -12), 9.9);
    }
    return world;
}

static void test_by_flood(void) {
    bv_query looping = plain_query((bv_vec){45, 0, 0});
    looping.min_radius = 20;
    looping.max_length = 150;
    looping.max_turn = BV_PI;
    looping.goal.tolerance = 0.5;
    const char *sealed = "sealed off from the start by 'capsule' at a depth of about";
    expect(caged(looping.goal.position, 6), looping, 300000, sealed);
    expect(caged((bv_vec){0, 0, 0}, 6), looping, 300000, sealed);
    expect(caged(looping.goal.position, 5), looping, 100000, NULL);
}

/* The start points away from the goal, so no lattice serves. Each hole is in reach, but the zigzag
 * through all three is some 72 mm. */
static void test_without_curvature(void) {
    for (int is_short = 0; is_short < 2; is_short++) {
        bv_world *world = new_world();
        for (int i = 0; i < 3; i++)
            add_membrane(world, -5 - 15 * i, (bv_vec){i % 2 ? -12 : 12, 0, 0}, 4);
        bv_query query = plain_query((bv_vec){0, 0, -40});
        query.min_radius = 0.5;
        query.max_turn = BV_PI;
        query.max_length = is_short ? 54 : 85;
        expect(world, query, 300000, is_short ? "every way round the obstacles is longer" : NULL);
    }
}

int main(void) {
    test_without_curvature();
    test_by_flood();
    test_at_once();
    test_by_lattice();
    return 0;
}
