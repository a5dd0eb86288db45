/* On small lattices, against every plan that the lattice holds. */
#include "tests/search/trial.h"

static double finished_cost(trial *problem, bv_planner planner, unsigned disabled_rules) {
    problem->settings.planner = planner;
    problem->settings.disabled_rules = disabled_rules;
    trial_start(problem);
    CHECK_THAT(trial_run(problem, 0) == BV_OK, "%s", problem->run.task.fault->why);
    CHECK(bv_rcs_exhausted(problem->search) && bv_rcs_keeps_guarantee(problem->search));
    return problem->run.best.cost;
}

static void check_same(double found, double best, double error) {
    CHECK_THAT(found == best || fabs(found - best) <= error * best, "%.9g, not %.9g", found, best);
}

static bool check_problem(uint64_t *seed, int round) {
    const bool hilly = round % 2;
    const unsigned base = round % 4 < 2 ? 0 : BV_RULE_GOAL_CONNECTION;
    /* The certifier's quadrature depends a little on where a curve is cut into arcs. */
    const double error = hilly ? 1e-6 : 1e-9;
    trial problem;
    trial_init_small(&problem, seed, hilly);
    const double unpruned = finished_cost(&problem, BV_RCS_STAR_NP, base);
    const double best = trial_enumerate(&problem, NULL, 0);
    check_same(unpruned, best, error);
    check_same(finished_cost(&problem, BV_RCS_STAR, base), best, error);
    check_same(finished_cost(&problem, BV_AUTO, base), best, error);
    CHECK(isfinite(finished_cost(&problem, BV_RCS, base)) == isfinite(best));

    const unsigned rule = (1U << round % 7) & ~(unsigned)BV_RULE_GOAL_CONNECTION;
    problem.settings.look_ahead = random_below(seed, BV_MAX_LOOK_AHEAD + 1);
    check_same(finished_cost(&problem, BV_RCS_STAR, base | rule), best, error);
    trial_destroy(&problem);
    return isfinite(best);
}

int main(void) {
    enum { ROUNDS = 28 };
    uint64_t seed = 1;
    int solved = 0;
    for (int round = 0; round < ROUNDS; round++)
        solved += check_problem(&seed, round);
    CHECK_THAT(solved > ROUNDS / 2, "%d", solved);
    return 0;
}
