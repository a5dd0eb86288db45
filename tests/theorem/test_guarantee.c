/* The one call passes only when the conditions hold and the search has ended. */
#include "tests/support/check.h"

#include <bevel/bevel.h>

typedef struct setup {
    bevel_world *world;
    bevel_query query;
    bevel_options options;
} setup;

static int gentle_slope(void *user, const bevel_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = 1.01 + 0.01 * sin(poses[i].position[0]);
    return 0;
}

/* With a density if its stated Lipschitz constant is above 0. */
static setup begin(double lipschitz) {
    setup made = {0};
    CHECK(bevel_world_create(NULL, &made.world, NULL) == BEVEL_OK);
    CHECK(bevel_world_add_sphere(made.world, "ball", (double[]){0, 0, 35}, 2, NULL) == BEVEL_OK);
    CHECK(bevel_world_add_sphere(made.world, "wall", (double[]){3.7, 0, 0}, 2, NULL) == BEVEL_OK);
    bevel_density density;
    bevel_density_init(&density, sizeof density);
    density.density = gentle_slope;
    density.floor = 1;
    density.lipschitz = lipschitz;
    if (lipschitz > 0)
        CHECK(bevel_world_add_density_cost(made.world, 1, &density, NULL) == BEVEL_OK);
    CHECK(bevel_world_finish(made.world, NULL) == BEVEL_OK);
    bevel_query_init(&made.query, sizeof made.query);
    made.query.start = (bevel_pose){{0, 0, 0}, {1, 0, 0, 0}};
    made.query.goal.position[2] = 70;
    bevel_options_init(&made.options, sizeof made.options);
    made.options.planner = BEVEL_PLANNER_RCS_STAR;
    made.options.check_invariants = 1;
    made.options.seek_guarantee = 1;
    made.options.delta = 0.5;
    return made;
}

/* `lacking` is NULL if the guarantee should hold. */
static void expect(setup s, uint64_t nodes, bevel_guarantee label, int held, const char *lacking) {
    bevel_search *search = NULL;
    bevel_message why = {0};
    bevel_result result = {.size = sizeof result};
    CHECK(bevel_search_create(s.world, &s.query, &s.options, &search, NULL) == BEVEL_OK);
    CHECK_THAT(bevel_search_run(search, INFINITY, nodes, &why) == BEVEL_OK, "%s", why.text);
    CHECK(bevel_search_result(search, &result, NULL) == BEVEL_OK);
    CHECK_THAT(result.guarantee == label && (int)result.assumptions_held == held, "%s, %d",
               bevel_guarantee_name(result.guarantee), (int)result.assumptions_held);
    const bevel_error error = bevel_search_check_guarantee(search, &why);
    CHECK_THAT(error == (lacking ? BEVEL_ERROR_STATE : BEVEL_OK), "%s", why.text);
    if (lacking)
        CHECK_CONTAINS(why.text, lacking);
    bevel_search_destroy(search);
    bevel_world_release(s.world);
}

static void check_endings(void) {
    expect(begin(0), 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 1, NULL);
    expect(begin(0.01), 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 1, NULL);
    expect(begin(0), 1, BEVEL_GUARANTEE_NONE, 0, "no plan");

    setup s = begin(0);
    s.options.planner = BEVEL_PLANNER_AUTO;
    expect(s, 20000, BEVEL_GUARANTEE_WITHIN_GAP, 1, NULL);
    s = begin(0);
    s.options.epsilon = 0.001;
    expect(s, 5000, BEVEL_GUARANTEE_NONE, 1, "Raise epsilon");
    s = begin(0);
    s.options.epsilon = 0.001;
    s.options.gap = 0.5;
    expect(s, 5000, BEVEL_GUARANTEE_WITHIN_GAP, 1, "Raise epsilon");
    s = begin(0);
    s.options.seek_guarantee = 0;
    s.options.min_step = 0.01;
    s.options.min_roll = 0.02;
    expect(s, 5000, BEVEL_GUARANTEE_NONE, 1, "seek_guarantee");
}

static void check_conditions(void) {
    setup s = begin(0);
    s.options.seek_guarantee = 0;
    s.options.min_step = 20;
    s.options.min_roll = 1.5;
    expect(s, 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 0, "\"cutoff\" fails");
    s = begin(0);
    s.options.delta = 0.8;
    expect(s, 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 1, "\"robust\" fails");
    s = begin(0);
    s.options.planner = BEVEL_PLANNER_RCS;
    expect(s, 2000, BEVEL_GUARANTEE_NONE, 0, "\"d_sim\" fails");
    expect(begin(1e6), 2000, BEVEL_GUARANTEE_NONE, 0, "\"cutoff\" fails");
    expect(begin(INFINITY), 2000, BEVEL_GUARANTEE_NONE, 0, "\"cutoff\" cannot be checked");
    expect(begin(0.001), 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 1, "\"cost\" fails");
}

static void check_second_goal(void) {
    setup s = begin(0);
    bevel_goal turned = s.query.goal;
    turned.position[2] = 90;
    turned.direction[2] = turned.direction_tolerance = 1;
    s.query.more_goals = &turned;
    s.query.more_goal_count = 1;
    expect(s, 20000, BEVEL_GUARANTEE_RESOLUTION_OPTIMAL, 0, "starts and goals");
}

int main(void) {
    check_endings();
    check_conditions();
    check_second_goal();
    CHECK(bevel_search_check_guarantee(NULL, NULL) == BEVEL_ERROR_ARGUMENT);
    return 0;
}
