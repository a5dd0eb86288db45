/* Each condition holds when it should and fails when it should, and each witness is a real one. */
#include "tests/support/check.h"

#include <bevel/bevel.h>

typedef struct setup {
    bevel_world *world;
    bevel_query query;
    bevel_options options;
    bevel_assumptions *found;
} setup;

static setup begin(void) {
    setup made = {0};
    CHECK(bevel_world_create(NULL, &made.world, NULL) == BEVEL_OK);
    bevel_query_init(&made.query, sizeof made.query);
    made.query.start = (bevel_pose){{0, 0, 0}, {1, 0, 0, 0}};
    made.query.goal.position[2] = 70;
    bevel_options_init(&made.options, sizeof made.options);
    return made;
}

static bevel_error examine(setup *s) {
    if (!s->found)
        CHECK(bevel_world_finish(s->world, NULL) == BEVEL_OK);
    bevel_assumptions_destroy(s->found);
    return bevel_assumptions_create(s->world, &s->query, &s->options, &s->found, NULL);
}

static bevel_condition expect(setup *s, bevel_condition_id id, bevel_truth truth) {
    CHECK(examine(s) == BEVEL_OK);
    bevel_condition condition = {.size = sizeof condition};
    CHECK(bevel_assumptions_condition(s->found, id, &condition, NULL) == BEVEL_OK);
    CHECK_THAT(condition.truth == truth, "%s: %s", condition.name, condition.finding);
    CHECK(condition.finding[0] && (condition.advice[0] == 0) == (truth == BEVEL_TRUTH_HOLDS));
    return condition;
}

static void end(setup *s) {
    bevel_assumptions_destroy(s->found);
    bevel_world_release(s->world);
}

static void check_options(void) {
    setup s = begin();
    s.options.delta = 0.5;
    expect(&s, BEVEL_CONDITION_CUTOFF, BEVEL_TRUTH_FAILS);
    bevel_constants constants = {.size = sizeof constants};
    CHECK(bevel_assumptions_constants(s.found, &constants, NULL) == BEVEL_OK);
    CHECK_NEAR(constants.sufficient_step, 0.05, 1e-4);
    CHECK_NEAR(constants.sufficient_roll_step, 0.077, 1e-3);
    s.options.min_step = constants.sufficient_min_step;
    s.options.min_roll = constants.sufficient_min_roll;
    s.options.d_sim = constants.sufficient_d_sim;
    for (size_t i = 0; i < bevel_assumptions_count(s.found); i++)
        expect(&s, (bevel_condition_id)i, BEVEL_TRUTH_HOLDS);

    s.options.d_sim = 0.01;
    expect(&s, BEVEL_CONDITION_D_SIM, BEVEL_TRUTH_FAILS);
    s.options.d_sim = 0;
    s.options.planner = BEVEL_PLANNER_RCS;
    expect(&s, BEVEL_CONDITION_D_SIM, BEVEL_TRUTH_FAILS);
    s.query.goal.direction[2] = s.query.goal.direction_tolerance = 1;
    expect(&s, BEVEL_CONDITION_GOAL, BEVEL_TRUTH_FAILS);
    end(&s);
}

static void check_robustness(void) {
    setup s = begin();
    CHECK(bevel_world_add_sphere(s.world, "near", (double[]){3.3, 0, 0}, 2, NULL) == BEVEL_OK);
    CHECK(bevel_world_add_sphere(s.world, "wall", (double[]){0, 30, 30}, 9, NULL) == BEVEL_OK);
    s.options.delta = 0.2;
    expect(&s, BEVEL_CONDITION_ROBUST, BEVEL_TRUTH_HOLDS);
    s.options.delta = 0.4;
    CHECK_CONTAINS(expect(&s, BEVEL_CONDITION_ROBUST, BEVEL_TRUTH_FAILS).finding, "near");
    s.options.delta = 1;
    expect(&s, BEVEL_CONDITION_ROBUST, BEVEL_TRUTH_FAILS);
    s.options.delta = 0.2;
    s.query.max_turn = 0.01;
    expect(&s, BEVEL_CONDITION_ROBUST, BEVEL_TRUTH_FAILS);
    end(&s);
}

/* From 1 to 3 with a slope of up to 1, and past z = 50 a step as high as `*user`. */
static int waves(void *user, const bevel_pose *poses, size_t count, double *densities) {
    const double step = *(const double *)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = 2 + sin(poses[i].position[0]) + (poses[i].position[2] > 50 ? step : 0);
    return step < 0;
}

static double witness_gap(const bevel_condition *condition) {
    const double *a = condition->witness[0].position, *b = condition->witness[1].position;
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static void add_waves(setup *s, double *step, double floor, double lipschitz, int turns) {
    bevel_density density;
    bevel_density_init(&density, sizeof density);
    density.user = step;
    density.density = waves;
    density.floor = floor;
    density.lipschitz = lipschitz;
    density.uses_direction = turns;
    CHECK(bevel_world_add_density_cost(s->world, 1, &density, NULL) == BEVEL_OK);
}

static void check_density(double step, double floor, double lipschitz, bevel_truth truth,
                          size_t witnesses) {
    setup s = begin();
    add_waves(&s, &step, floor, lipschitz, 0);
    const bevel_condition found = expect(&s, BEVEL_CONDITION_COST, truth);
    CHECK(found.witness_count == witnesses);
    double values[2] = {0};
    waves(&step, found.witness, witnesses, values);
    CHECK(values[0] == found.witness_values[0] && values[1] == found.witness_values[1]);
    CHECK(witnesses != 1 || values[0] < floor);
    CHECK(witnesses != 2 || values[0] - values[1] > lipschitz * witness_gap(&found));
    end(&s);
}

static void check_other_densities(void) {
    double step = 0;
    setup s = begin();
    add_waves(&s, &step, 1, 1, 1);
    expect(&s, BEVEL_CONDITION_COST, BEVEL_TRUTH_FAILS);
    expect(&s, BEVEL_CONDITION_ROBUST, BEVEL_TRUTH_UNCHECKED);
    expect(&s, BEVEL_CONDITION_CUTOFF, BEVEL_TRUTH_UNCHECKED);
    step = -1;
    CHECK(examine(&s) == BEVEL_ERROR_CALLBACK && !s.found);
    end(&s);
}

/* `*user` times the distance to a small ball. */
static int ball(void *user, const double *points, size_t count, double *distances) {
    for (size_t i = 0; i < count; i++, points += 3)
        distances[i] =
            *(const double *)user * (hypot(hypot(points[0] - 8, points[1]), points[2] - 30) - 1);
    return 0;
}

static int all_free(void *user, const bevel_pose *poses, size_t count, uint8_t *is_free) {
    (void)user;
    (void)poses;
    memset(is_free, 1, count);
    return 0;
}

/* A scale of 0 stands for a yes/no obstacle. */
static void check_obstacle(double scale, int exact, bevel_truth truth, size_t witnesses) {
    setup s = begin();
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.user = &scale;
    obstacle.distance = scale != 0 ? ball : NULL;
    obstacle.is_free = scale != 0 ? NULL : all_free;
    obstacle.distance_is_exact = exact;
    CHECK(bevel_world_add_obstacle(s.world, &obstacle, NULL) == BEVEL_OK);
    const bevel_condition found = expect(&s, BEVEL_CONDITION_OBSTACLES, truth);
    CHECK(found.witness_count == witnesses);
    CHECK(witnesses != 2 ||
          found.witness_values[0] > fmax(found.witness_values[1], 0) + witness_gap(&found));
    end(&s);
}

static void check_arguments(void) {
    setup s = begin();
    CHECK(bevel_assumptions_create(s.world, &s.query, NULL, &s.found, NULL) == BEVEL_ERROR_STATE);
    CHECK(examine(&s) == BEVEL_OK);
    bevel_assumptions *none = NULL;
    CHECK(bevel_assumptions_create(s.world, NULL, NULL, &none, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_assumptions_create(s.world, &s.query, NULL, NULL, NULL) == BEVEL_ERROR_ARGUMENT);
    bevel_condition condition = {.size = sizeof condition};
    CHECK(bevel_assumptions_condition(s.found, 99, &condition, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_assumptions_condition(s.found, 0, NULL, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_assumptions_constants(NULL, NULL, NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_assumptions_count(NULL) == 0 && !bevel_truth_name((bevel_truth)3));
    end(&s);
}

int main(void) {
    check_options();
    check_robustness();
    check_density(0, 1, 1, BEVEL_TRUTH_UNCHECKED, 0);
    check_density(0, 1, INFINITY, BEVEL_TRUTH_UNCHECKED, 0);
    check_density(0, 0, 1, BEVEL_TRUTH_FAILS, 0);
    check_density(0, 1.01, 1, BEVEL_TRUTH_FAILS, 1);
    check_density(0, 1, 0.9, BEVEL_TRUTH_FAILS, 2);
    check_density(1, 1, 20, BEVEL_TRUTH_FAILS, 2);
    check_other_densities();
    check_obstacle(1, 1, BEVEL_TRUTH_UNCHECKED, 0);
    check_obstacle(0.5, 0, BEVEL_TRUTH_UNCHECKED, 0);
    check_obstacle(1.05, 1, BEVEL_TRUTH_FAILS, 2);
    check_obstacle(1.2, 0, BEVEL_TRUTH_FAILS, 2);
    check_obstacle(NAN, 0, BEVEL_TRUTH_FAILS, 1);
    check_obstacle(0, 0, BEVEL_TRUTH_FAILS, 0);
    check_arguments();
    return 0;
}
