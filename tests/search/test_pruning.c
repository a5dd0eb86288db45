/* No rule cuts a state from which a plan, or a better plan, exists. */
#include "planner/search/inevitable_collision.h"
#include "planner/task/goal.h"
#include "tests/search/trial.h"
#include "tests/support/geometry.h"

typedef struct audit {
    const trial *problem;
    int cuts[BV_EVENT_EXPANDED + 1];
} audit;

static size_t path_to(const bv_rcs *search, uint32_t parent, bv_primitive last, bv_arc *arcs) {
    const bv_node *node = bv_rcs_node(search, parent);
    const size_t count = parent > 0 ? path_to(search, node->parent, node->primitive, arcs) : 0;
    arcs[count] = bv_motion_arc(&search->motions, last);
    return count + 1;
}

static void audit_cut(void *context, const bv_event *event) {
    audit *state = context;
    if (event->kind < BV_EVENT_INVALID || event->kind == BV_EVENT_EXPANDED)
        return;
    state->cuts[event->kind]++;
    const trial *problem = state->problem;
    bv_arc arcs[16];
    const size_t count = path_to(problem->search, event->parent, event->primitive, arcs);
    if (event->kind == BV_EVENT_EQUIVALENT) {
        CHECK(count > 1 && arcs[count - 1].roll == 0);
        CHECK(arcs[count - 1].curvature == arcs[count - 2].curvature);
        CHECK(arcs[count - 2].length < problem->settings.max_step);
        return;
    }
    const double best = trial_enumerate(problem, arcs, count);
    if (event->kind == BV_EVENT_DUPLICATE) {
        const bv_node *witness = bv_rcs_node(problem->search, event->witness);
        const size_t length = path_to(problem->search, witness->parent, witness->primitive, arcs);
        CHECK(trial_enumerate(problem, arcs, length) <= best * 1.002);
    } else if (event->kind == BV_EVENT_TOO_COSTLY || event->kind == BV_EVENT_PARENT_TOO_COSTLY) {
        CHECK(best >= problem->run.best.cost * 0.998);
    } else {
        CHECK_THAT(best == INFINITY, "event %d cut a plan of %g", event->kind, best);
    }
}

static void check_cuts_on_lattices(void) {
    uint64_t seed = 2;
    trial problem;
    audit state = {.problem = &problem};
    for (int round = 0; round < 16; round++) {
        trial_init_small(&problem, &seed, round % 2);
        problem.settings.disabled_rules = round % 4 == 3 ? BV_RULE_EQUIVALENT_NODES : 0;
        trial_start(&problem);
        bv_rcs_listen(problem.search, audit_cut, &state);
        CHECK(trial_run(&problem, 0) == BV_OK);
        trial_destroy(&problem);
    }
    for (int kind = BV_EVENT_INVALID; kind < BV_EVENT_EXPANDED; kind++)
        CHECK_THAT(state.cuts[kind] > 0, "rule %d never cut", kind);
}

static double distance_to_plan(const bv_frame *start, const bv_arc *arcs, int count, bv_vec point) {
    double least = INFINITY;
    bv_frame at = *start;
    for (int i = 0; i < count; i++) {
        const bv_curve curve = bv_curve_from_arc(&at, arcs[i]);
        least = bv_min(least, bv_curve_distance(&curve, point));
        at = bv_curve_frame(&curve, curve.length);
    }
    return least;
}

/* A plan off the lattice, on the curvature limit, that grazes spheres and the goal's edge. */
static void check_planted_plan(uint64_t *seed) {
    enum { ARCS = 3 };
    const double radius = random_between(seed, 15, 100), tolerance = random_between(seed, 0.2, 4);
    bv_arc arcs[ARCS];
    for (int i = 0; i < ARCS; i++)
        arcs[i] = (bv_arc){random_below(seed, 2) * random_between(seed, -BV_PI, BV_PI), 1 / radius,
                           random_between(seed, 2, 22)};
    const bv_frame start = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};
    const double length = bv_plan_length(arcs, ARCS);
    const bv_vec end = bv_plan_frame(&start, arcs, ARCS, length).position;
    trial problem;
    trial_init(&problem, bv_add_scaled(end, random_direction(seed), 0.9999 * tolerance), tolerance,
               radius, length + (random_below(seed, 2) ? 1e-6 : 30));
    problem.query.max_turn = BV_PI;
    for (int i = 0; i < 40; i++) {
        const bv_frame near = bv_plan_frame(&start, arcs, ARCS, random_between(seed, 0, length));
        const bv_vec centre = bv_add_scaled(near.position, random_direction(seed), 12);
        const double room = distance_to_plan(&start, arcs, ARCS, centre) - 1.001;
        if (room > 0)
            trial_add_sphere(&problem, centre, room);
    }
    trial_start(&problem);
    const bv_task *task = &problem.run.task;
    for (int i = 0; i < 6; i++) {
        const double depth = length * i / 6;
        const bv_frame frame = bv_plan_frame(&start, arcs, ARCS, depth);
        CHECK(bv_goal_in_reach(task, &frame, depth, bv_goal_least_length(task, &frame)));
        CHECK(!bv_collision_is_inevitable(task, &frame, depth));
    }
    trial_destroy(&problem);
}

/* The needle cannot steer round a sphere this near, which only region growing can tell early. */
static void check_dead_end(void) {
    trial problem;
    trial_init(&problem, (bv_vec){0, 0, 60}, 1, 50, 100);
    trial_add_sphere(&problem, (bv_vec){0, 0, 18}, 5);
    trial_start(&problem);
    CHECK(trial_run(&problem, 20000) == BV_OK && bv_rcs_exhausted(problem.search));
    problem.settings.disabled_rules = BV_RULE_INEVITABLE_COLLISION;
    trial_start(&problem);
    CHECK(trial_run(&problem, 20000) == BV_OK && !bv_rcs_exhausted(problem.search));
    trial_destroy(&problem);
}

int main(void) {
    check_cuts_on_lattices();
    uint64_t seed = 3;
    for (int round = 0; round < 200; round++)
        check_planted_plan(&seed);
    check_dead_end();
    return 0;
}
