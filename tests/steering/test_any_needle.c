/* Needles, noise and steps of every scale: each answer must be one that the needle can carry out.
 */
#include "tests/steering/rig.h"

static double scaled(uint64_t *seed, double low, double high) {
    return low * pow(high / low, random_between(seed, 0, 1));
}

static double perhaps(uint64_t *seed, double low, double high) {
    return random_below(seed, 3) ? scaled(seed, low, high) : 0;
}

static bevel_query random_query(uint64_t *seed) {
    bevel_query query = short_query();
    const double length = scaled(seed, 0.5, 300);
    query.min_radius = length * scaled(seed, 0.2, 1000);
    query.max_length = length * scaled(seed, 1.001, 3);
    query.diameter = perhaps(seed, 0.01, 2);
    query.goal = (bevel_goal){.tolerance = length * scaled(seed, 1e-3, 2)};
    const bevel_arc arc = {1, bv_min(random_between(seed, 0, 1) / query.min_radius, 1 / length),
                           length};
    bevel_pose end;
    CHECK_OK(bevel_pose_along(&query.start, &arc, 1, INFINITY, &end, &why));
    memcpy(query.goal.position, end.position, sizeof end.position);
    query.uncertainty = (bevel_uncertainty){perhaps(seed, 1e-3, 10),  perhaps(seed, 1e-4, 0.3),
                                            perhaps(seed, 1e-3, 0.3), perhaps(seed, 1e-5, 0.09),
                                            scaled(seed, 1e-3, 10),   perhaps(seed, 1e-4, 0.3)};
    if (random_below(seed, 4) == 0) {
        query.inserted = query.max_length / 2;
        query.max_length *= 1.5;
        query.entry_position[2] = -query.inserted;
        query.entry_direction[2] = 1;
    }
    return query;
}

static void steer_anyhow(bevel_controller *controller, const bevel_query *query, double longest,
                         uint64_t seed) {
    rig r = new_rig(query, seed, 1);
    double length = query->inserted;
    for (int steps = 0;; steps++) {
        const bevel_pose reading = reading_of(&r);
        bevel_command command = step(controller, &reading);
        if (command.action != BEVEL_ACTION_INSERT)
            return;
        length += command.arc.length;
        CHECK(isfinite(command.arc.roll) && command.arc.length <= longest &&
              length <= query->max_length);
        CHECK(command.arc.curvature >= 0 && command.arc.curvature <= 1 / query->min_radius);
        command.arc.curvature *= r.gain;
        CHECK_OK(bevel_pose_along(&r.tip, &command.arc, 1, INFINITY, &r.tip, &why));
        double goal[3];
        bv_vec_store(bv_scale(random_direction(&seed), query->max_length), goal);
        if (steps == 3)
            CHECK_OK(bevel_controller_move_goal(controller, goal, &why));
    }
}

int main(int count, char **words) {
    const uint64_t rounds = count > 1 ? strtoull(words[1], NULL, 10) : 24;
    uint64_t hits = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t seed = round;
        const bevel_query query = random_query(&seed);
        bevel_world *world = new_world();
        const double beside[3] = {-3 - query.max_length / 10, 0, query.goal.position[2] / 2};
        CHECK_OK(bevel_world_add_sphere(world, NULL, beside, 1, &why));
        bevel_options options = default_options();
        options.step = bv_clamp(query.max_length * scaled(&seed, 0.02, 1), 0.1, 50);
        options.max_harm = scaled(&seed, 1e-6, 0.5);
        bevel_search *search = searched(finished(world), &query, &options, 20000);
        bevel_result plan = result_of(search);
        CHECK_THAT(plan.status == BEVEL_STATUS_SOLVED, "round %d", (int)round);
        CHECK(plan.forecast.hit.value >= 0 &&
              plan.forecast.hit.value + plan.forecast.harm.value <= 1);
        hits += plan.forecast.hit.value > 0.9;
        plan.forecast = (bevel_forecast){.trials = 1,
                                         .acceptable = 1,
                                         .max_harm = options.max_harm,
                                         .step = options.step,
                                         .risk_budget = options.max_harm};
        bevel_controller *controller = NULL;
        CHECK_OK(bevel_controller_create(world, &query, &plan, &options, &controller, &why));
        steer_anyhow(controller, &query, options.step, seed);
        bevel_controller_destroy(controller);
        bevel_search_destroy(search);
        bevel_world_release(world);
    }
    CHECK_THAT(hits > rounds / 4, "%d", (int)hits);
    return 0;
}
