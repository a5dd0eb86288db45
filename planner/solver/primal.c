#include "planner/solver/primal.h"

#include "planner/task/cost.h"
#include "planner/task/goal.h"

enum { WIDENING_PASSES = 11 };

/* In mm. A step is sampled all along, however stiff the needle. */
#define LONGEST_STEP 50.0

void bv_primal_init(bv_primal *primal) {
    primal->beam = (bv_beam){0};
    primal->passes = primal->next_seed = 0;
    bv_optimiser_init(&primal->optimiser);
}

void bv_primal_destroy(bv_primal *primal) {
    bv_beam_destroy(&primal->beam);
}

bool bv_primal_has_matured(const bv_primal *primal) {
    return primal->passes > WIDENING_PASSES;
}

/* Evenly spread in [0, 1), and differently for each irrational `stride`. */
static double scatter(int pass, double stride) {
    return fmod(0.5 + pass * stride, 1);
}

static double typical_density(const bv_run *run) {
    const bv_cost *cost = &run->task.world->cost;
    const double length = bv_plan_length(run->best.arcs, run->best.count);
    if (length > 0)
        return run->best.cost / length;
    return bv_cost_is_uniform(&run->task) ? cost->floor
                                          : bv_max(bv_min(3 * cost->floor, cost->ceiling), 1e-6);
}

/* Wider passes take shorter steps and smaller cells. Past the widest, they start over with other
 * phases. A step of sqrt(radius) lets the needle stray half a mm from its tangent. */
static bv_beam_resolution resolution_of(const bv_run *run, int pass) {
    const bv_task *task = &run->task;
    const int rung = pass < WIDENING_PASSES ? pass : WIDENING_PASSES - 7 + pass % 7;
    const double width = 50 * pow(1.8, rung);
    const bv_sphere ball = bv_goal_first_ball(task);
    const double span = bv_distance(task->start.position, ball.centre);
    double step = bv_min(1.6 * sqrt(task->radius), LONGEST_STEP) * pow(width / 16, -0.16) *
                  (0.85 + 0.3 * scatter(pass, 0.618034));
    /* A long needle could wander for most of a pass, so only some passes let it. */
    const double direct = bv_goal_least_length(task, &task->start);
    const double horizon =
        bv_min(task->length, pass % 4 == 3
                                 ? (2 + pass / 8.0) * direct
                                 : 1.3 * direct + 2 * bv_goal_outer_ball(&task->query.goal).radius);
    step = bv_max(
        bv_clamp(step, horizon / 100, bv_min(bv_max(span, direct / 4) / 3, task->radius / 2)),
        1e-3);
    const double stray = step * step * task->curvature / 2;
    const double give = run->best.cost < INFINITY ? 0.25 : 0.9 * scatter(pass, 0.754878);
    return (bv_beam_resolution){.step = (float)step,
                                .cell = (float)(1.6 * stray * pow(width / 16, 0.05) *
                                                (0.7 + 0.6 * scatter(pass, 0.414214))),
                                .penetration = (float)give,
                                .unit = (float)typical_density(run),
                                .phase = (float)scatter(pass, 0.56984),
                                .horizon = (float)horizon,
                                .width = (int)width};
}

/* How far above the best plan a beam search's route may cost and still be worth an optimisation. */
static double worth_optimising(const bv_run *run) {
    return run->best.cost * (bv_cost_is_uniform(&run->task) ? 1.04 : 1.6);
}

static bool has_seed(const bv_primal *primal, const bv_run *run) {
    const bv_beam *beam = &primal->beam;
    const int wanted =
        run->best.cost < INFINITY ? 3 * (primal->passes + 1) / 5 : 3 + primal->passes;
    return primal->next_seed < beam->finish_count && primal->next_seed < wanted &&
           beam->finishes[primal->next_seed].cost < worth_optimising(run);
}

static bv_status take_seed(bv_primal *primal, bv_run *run) {
    bv_path *path = &primal->optimiser.path;
    bv_beam_route(&primal->beam, &run->task, primal->next_seed++, path);
    const bv_status status =
        run->best.cost == INFINITY || primal->next_seed == 1 ? bv_offer_path(run, path) : BV_OK;
    bv_optimiser_begin(&primal->optimiser, run, false);
    bv_run_spend(run, 10);
    return status;
}

bv_status bv_primal_advance(bv_primal *primal, bv_run *run) {
    if (!bv_primal_is_idle(primal))
        return bv_optimiser_advance(&primal->optimiser, run);
    if (!bv_beam_is_done(&primal->beam))
        return bv_beam_advance(&primal->beam, run);
    if (has_seed(primal, run))
        return take_seed(primal, run);
    const bv_beam_resolution resolution = resolution_of(run, primal->passes++);
    primal->next_seed = 0;
    return bv_beam_begin(&primal->beam, run, &resolution, worth_optimising(run));
}
