/* What a search that seeks the guarantee rests on: its heuristic, its cutoff and its cuts. */
#include "planner/kinematics/steer.h"
#include "planner/search/cutoff.h"
#include "tests/search/trial.h"
#include "tests/support/geometry.h"

static const bv_frame START = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};

/* Returns whether the Dubins path is of the kind whose length the proved heuristic reaches. */
static bool check_proved_length(uint64_t *seed) {
    const double radius = random_between(seed, 5, 100), tolerance = random_between(seed, 0.1, 5);
    bv_arc arcs[3];
    for (int i = 0; i < 3; i++)
        arcs[i] = (bv_arc){random_below(seed, 2) * random_between(seed, -BV_PI, BV_PI),
                           random_below(seed, 2) / radius, random_between(seed, 0, 40)};
    const bv_frame end = bv_plan_frame(&START, arcs, 3, INFINITY);
    const bv_sphere goal = {bv_add_scaled(end.position, random_direction(seed), tolerance),
                            tolerance};
    const double least = bv_proved_least_length(&START, goal, radius);
    CHECK(least <= bv_plan_length(arcs, 3));
    const bv_dubins way = bv_dubins_to_ball(&START, goal.centre, tolerance, radius);
    if (!(way.straight > 1e-6 && way.turning < BV_PI * radius))
        return false;
    CHECK_NEAR(least, way.turning + way.straight, 1e-6);
    return true;
}

/* Returns whether some cutoff within the limits suffices. */
static bool check_advice_suffices(uint64_t *seed) {
    const bv_world world = {
        .cost = {.floor = 1, .ceiling = 2, .lipschitz = random_below(seed, 2) * 0.2},
        .position_only = true};
    const bv_query query = {.min_radius = exp(random_between(seed, 1, 8)),
                            .max_length = exp(random_between(seed, 0, 6)),
                            .goal.tolerance = 1};
    bv_settings settings = bv_default_settings();
    settings.delta = exp(random_between(seed, -4, 3));
    settings.epsilon = exp(random_between(seed, -4, 0));
    settings.min_step = exp(random_between(seed, -6, 2));
    settings.angle_weight = exp(random_between(seed, -2, 5));
    CHECK(bv_cut_weight(&world, &query, &settings) == 1);
    const bv_resolution used = bv_resolution_of(&world, &query, &settings);
    const bv_cutoff half =
        bv_cutoff_of(&world.cost, &query, &settings, &used, settings.epsilon / 2);
    bv_settings advised = settings;
    advised.min_step = half.min_step;
    advised.min_roll = half.min_roll;
    advised.d_sim = half.d_sim;
    CHECK(bv_theorem_covers(&world, &query, &advised));
    if (!half.within_limits)
        return false;
    settings.seek_guarantee = true;
    CHECK(bv_theorem_covers(&world, &query, &settings));
    const double weight = bv_cut_weight(&world, &query, &settings), most = 1 + settings.epsilon;
    CHECK(weight <= most && weight >= 0.999999 * most / (1 + settings.epsilon / 2));
    return true;
}

/* Against the best plan of a long search that cuts nothing that could win. */
static void check_within_epsilon(uint64_t *seed) {
    trial problem;
    trial_init(&problem, (bv_vec){6, 3, 65}, 1, 50, 100);
    trial_add_sphere(&problem, (bv_vec){2, random_between(seed, -2, 2), 35}, 3);
    trial_start(&problem);
    CHECK(trial_run(&problem, 5000) == BV_OK && !bv_rcs_exhausted(problem.search));
    const double reference = problem.run.best.cost;
    problem.settings.seek_guarantee = true;
    problem.settings.epsilon = 0.02;
    trial_start(&problem);
    CHECK_THAT(trial_run(&problem, 20000) == BV_OK, "%s", problem.run.task.fault->why);
    CHECK(bv_rcs_exhausted(problem.search) && bv_rcs_keeps_guarantee(problem.search));
    CHECK(isfinite(reference) && problem.run.best.cost <= 1.02 * reference);
    trial_destroy(&problem);
}

int main(void) {
    uint64_t seed = 7;
    int equal = 0, reached = 0;
    for (int round = 0; round < 2000; round++) {
        equal += check_proved_length(&seed);
        reached += check_advice_suffices(&seed);
    }
    CHECK_THAT(equal > 1000 && reached > 1000, "%d and %d", equal, reached);
    for (int round = 0; round < 4; round++)
        check_within_epsilon(&seed);
    return 0;
}
