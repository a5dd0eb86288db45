/* The cases on which the search as the paper prints it goes wrong, and goals that it lacks. */
#include "tests/search/trial.h"

static int ridge(void *user, const bv_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = bv_max(0.01, 1 - fabs(poses[i].position[0]) / 2);
    return 0;
}

static void note_longer_rival(void *context, const bv_event *event) {
    if (event->kind == BV_EVENT_EXPANDED && event->node->steps == 4 &&
        bv_distance(event->node->frame.position, (bv_vec){0, 0, 60}) < 0.01)
        *(double *)context = bv_min(*(double *)context, event->node->cost);
}

/* Left, right, right, left ends where three straight steps do: cheaper, but with no needle left. */
static void check_witness_is_no_longer(void) {
    trial problem;
    trial_init(&problem, (bv_vec){0, 0, 80}, 1, 15.678, 80.001);
    const bv_density density = {.evaluate = ridge, .floor = 0.01, .lipschitz = 0.5};
    CHECK(bv_world_add_density_cost(problem.world, 1, "ridge", density, NULL) == BV_OK);
    problem.settings.min_step = 20;
    problem.settings.min_roll = 1.5;
    problem.settings.d_sim = 0.05;
    problem.settings.disabled_rules =
        BV_RULE_REACHABILITY | BV_RULE_GOAL_CONNECTION | BV_RULE_INEVITABLE_COLLISION;
    trial_start(&problem);
    double rival = INFINITY;
    bv_rcs_listen(problem.search, note_longer_rival, &rival);
    CHECK(trial_run(&problem, 0) == BV_OK);
    CHECK(rival < 60);
    CHECK_NEAR(problem.run.best.cost, 80, 0.01);
    CHECK(!bv_rcs_keeps_guarantee(problem.search));
    trial_destroy(&problem);
}

static void check_turn_limit(double max_turn, bool solvable) {
    trial problem;
    trial_init(&problem, (bv_vec){66.16, 0, 47.32}, 1, 50, 100);
    problem.query.max_turn = max_turn;
    trial_start(&problem);
    CHECK(trial_run(&problem, 3000) == BV_OK);
    CHECK(isfinite(problem.run.best.cost) == solvable);
    trial_destroy(&problem);
}

/* The centre is inside the turning circle, but the ball is not. */
static void check_aims_at_ball(void) {
    trial problem;
    trial_init(&problem, (bv_vec){50 - 49.2 * cos(0.5), 0, 49.2 * sin(0.5)}, 1, 50, 100);
    trial_start(&problem);
    CHECK(trial_run(&problem, 100) == BV_OK && problem.run.best.cost < 25);
    trial_destroy(&problem);
}

static void check_halving(void) {
    trial problem;
    trial_init(&problem, (bv_vec){0, 0, 50}, 1, 50, 100);
    trial_start(&problem);
    CHECK(problem.search->motions.step == 0.15625);
    CHECK(problem.search->motions.roll_step == BV_PI / 16);
    CHECK_NEAR(bv_rcs_d_sim(problem.search), 1.30e-5, 1e-7);
    CHECK_NEAR(bv_d_sim_paper(0.15625, 100, 10, 0.1), 3.8e-8, 1e-9);
    CHECK(bv_d_sim_paper(1e-3, 1e5, 1, 0.1) == 0);
    trial_destroy(&problem);
}

static int ends_leftward(void *user, const bv_pose *start, const bv_arc *arcs, size_t count,
                         int *accepted) {
    (void)user;
    const bv_frame from = bv_frame_from_pose(start);
    *accepted = bv_plan_frame(&from, arcs, count, INFINITY).tangent.x < -0.1;
    return 0;
}

static void check_narrower_goal(bool by_filter) {
    trial problem;
    trial_init(&problem, (bv_vec){3, 0, 70}, 1, 50, 100);
    if (by_filter)
        problem.query.plan_filter = ends_leftward;
    else
        problem.query.goal = (bv_goal){.position = {3, 0, 70},
                                       .tolerance = 1,
                                       .directed = true,
                                       .direction = bv_unit((bv_vec){-0.3, 0, 1}),
                                       .direction_tolerance = 0.1};
    trial_start(&problem);
    CHECK(trial_run(&problem, 2000) == BV_OK && isfinite(problem.run.best.cost));
    const bv_plan *plan = &problem.run.best;
    CHECK(bv_plan_frame(&problem.run.task.start, plan->arcs, plan->count, 100).tangent.x < -0.1);
    CHECK(!bv_rcs_keeps_guarantee(problem.search));
    trial_destroy(&problem);
}

int main(void) {
    check_witness_is_no_longer();
    check_turn_limit(BV_PI / 2, false);
    check_turn_limit(2.2, true);
    check_aims_at_ball();
    check_halving();
    check_narrower_goal(true);
    check_narrower_goal(false);
    return 0;
}
