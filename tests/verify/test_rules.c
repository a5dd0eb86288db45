/* Each rule but collision: exactly on its limit, and just past it. */
#include "tests/verify/brute.h"

static bevel_world *world;

static bevel_violation violation_of(const trial *t) {
    return verdict_on(world, t).violation;
}

static void check_limit(trial *t, double *limit, double value, bevel_violation violation) {
    *limit = value - 1e-8;
    CHECK_THAT(violation_of(t) == violation, "%s", bevel_violation_name(violation));
    *limit = value;
    CHECK_THAT(violation_of(t) == BEVEL_VIOLATION_NONE, "%s", verdict_on(world, t).reason);
}

static double greatest_turn(const trial *t, bv_vec direction) {
    double least = 1;
    bv_frame frame = trial_frame(t, 0);
    for (size_t a = 0; a < t->count; a++) {
        const bv_arc arc = {t->arcs[a].roll, t->arcs[a].curvature, t->arcs[a].length};
        const bv_curve curve = bv_curve_from_arc(&frame, arc);
        least = bv_min(least, bv_curve_least_cosine(&curve, direction));
        frame = bv_frame_after(&frame, arc);
    }
    return acos(least);
}

static void test_random_limits(uint64_t seed) {
    trial t = random_trial(&seed, 1 + seed % MOST_ARCS, 80, seed % 2 ? 50 : 8);
    const bv_frame end = trial_frame(&t, INFINITY);
    const bv_vec entry = random_direction(&seed), aim = random_direction(&seed);
    bv_vec_store(bv_scale(entry, 3), t.query.entry_direction);
    t.query.inserted = 7;
    check_limit(&t, &t.query.max_length, 7 + t.length, BEVEL_VIOLATION_LENGTH);
    check_limit(&t, &t.query.max_turn, greatest_turn(&t, entry), BEVEL_VIOLATION_TURN);
    bv_vec_store(bv_add_scaled(end.position, aim, 0.7), t.query.goal.position);
    check_limit(&t, &t.query.goal.tolerance, 0.7, BEVEL_VIOLATION_GOAL);
    bv_vec_store(aim, t.query.goal.direction);
    check_limit(&t, &t.query.goal.direction_tolerance, bv_angle_between(aim, end.tangent),
                BEVEL_VIOLATION_GOAL_DIRECTION);
    CHECK_NEAR(verdict_on(world, &t).length, t.length, 1e-12);
    CHECK_NEAR(verdict_on(world, &t).cost, t.length, 1e-12);
}

static void test_turn(void) {
    trial t = single_arc(1e-9, 50);
    check_limit(&t, &t.query.max_turn, 5e-8, BEVEL_VIOLATION_TURN);
    t = single_arc(0.02, 25 * BV_PI);
    check_limit(&t, &t.query.max_turn, BV_PI / 2, BEVEL_VIOLATION_TURN);
    /* Both ends of a whole circle point the right way. */
    t = single_arc(0.02, 100 * BV_PI);
    check_limit(&t, &t.query.max_turn, BV_PI, BEVEL_VIOLATION_TURN);
}

static void test_bad_arcs(void) {
    static const bevel_arc MALFORMED[] = {{NAN, 0, 1},      {0, NAN, 1}, {0, 0, NAN},
                                          {0, 0, INFINITY}, {0, 0, -1},  {1e300, 0, 1},
                                          {0, INFINITY, 0}};
    trial t = single_arc(0.02, 30);
    t.count = 2;
    for (size_t i = 0; i < sizeof MALFORMED / sizeof *MALFORMED; i++) {
        t.arcs[1] = MALFORMED[i];
        const bevel_verdict verdict = verdict_on(world, &t);
        CHECK(verdict.violation == BEVEL_VIOLATION_ARC && verdict.violation_arc == 1);
        CHECK(isnan(verdict.cost) && isnan(verdict.clearance));
    }
    t.arcs[1] = (bevel_arc){0, 0.02 * (1 + 1e-8), 0.1};
    CHECK(violation_of(&t) == BEVEL_VIOLATION_CURVATURE);
    CHECK_NEAR(verdict_on(world, &t).violation_depth, 30, 0);
    t.arcs[1].curvature = -1e-12;
    CHECK(violation_of(&t) == BEVEL_VIOLATION_CURVATURE);
    t.arcs[1] = (bevel_arc){0, 0, 1e300};
    CHECK(violation_of(&t) == BEVEL_VIOLATION_LENGTH);
}

static void test_goals(void) {
    const bevel_goal goals[] = {{{0, 0, 50}, 1, {1, 0, 0}, 0.1}, {{0, 0, 50.5}, 1, {0, 0, 0}, 0}};
    trial t = single_arc(0, 50);
    t.query.goal.position[0] = 5;
    t.query.more_goals = goals;
    for (size_t more = 0; more <= 2; more++) {
        static const bevel_violation EXPECTED[] = {
            BEVEL_VIOLATION_GOAL, BEVEL_VIOLATION_GOAL_DIRECTION, BEVEL_VIOLATION_NONE};
        t.query.more_goal_count = more;
        const bevel_verdict verdict = verdict_on(world, &t);
        CHECK(verdict.violation == EXPECTED[more] && verdict.goal_index == more);
    }
}

static int filter(void *user, const bevel_pose *start, const bevel_arc *arcs, size_t count,
                  int *accepted) {
    *accepted = start->position[2] + arcs[count - 1].length > *(double *)user;
    return *(double *)user < 0;
}

static void test_filter(void) {
    double least_z = 49;
    trial t = single_arc(0, 50);
    t.query.plan_filter = filter;
    t.query.plan_filter_user = &least_z;
    CHECK(violation_of(&t) == BEVEL_VIOLATION_NONE);
    least_z = 51;
    CHECK(violation_of(&t) == BEVEL_VIOLATION_FILTER);
    least_z = -1;
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK(bevel_check(world, &t.query, t.arcs, 1, &verdict, NULL) == BEVEL_ERROR_CALLBACK);
}

static void test_door(void) {
    const trial t = single_arc(0, 50);
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK(bevel_check(NULL, &t.query, t.arcs, 1, &verdict, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_check(world, NULL, t.arcs, 1, &verdict, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_check(world, &t.query, NULL, 1, &verdict, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_check(world, &t.query, t.arcs, 1, NULL, NULL) == BEVEL_ERROR_ARGUMENT);
    bevel_world *unfinished = new_world();
    CHECK(bevel_check(unfinished, &t.query, t.arcs, 1, &verdict, NULL) == BEVEL_ERROR_STATE);
    bevel_world_release(unfinished);
    CHECK(bevel_violation_name((bevel_violation)13) == NULL);
}

int main(void) {
    world = finished(new_world());
    for (uint64_t seed = 0; seed < 300; seed++)
        test_random_limits(seed);
    test_turn();
    test_bad_arcs();
    test_goals();
    test_filter();
    test_door();
    bevel_world_release(world);
    return 0;
}
