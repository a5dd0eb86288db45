#include "planner/solver/passes.h"

#include "planner/beam/beam.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

/* How one kind of pass is laid out. Lengths are in the task's scale. */
typedef struct pass_kind {
    double first_width, widening; /* states at each depth, and the factor from pass to pass */
    double step; /* over the step in which the needle can stray half the scale from its tangent */
    double cell; /* over how far one move strays */
    double spacing;     /* of the samples; the optimiser looks more closely */
    double penetration; /* the most: enough for coarse steps to pass where only a fine curve fits */
} pass_kind;

static const pass_kind IMPROVING = {.first_width = 70,
                                    .widening = 1.8,
                                    .step = 1.8,
                                    .cell = 1.6,
                                    .spacing = 1.7,
                                    .penetration = 0.9};
static const pass_kind EXPLORING = {
    .first_width = 40, .widening = 1.2, .step = 1.3, .cell = 1.8, .spacing = 1, .penetration = 0.5};

/* A step is sampled all along, however stiff the needle. */
#define LONGEST_STEP 50.0

/* Once there is a plan, routes that cut deeper into a margin mostly lead nowhere. */
#define PENETRATION_WITH_A_PLAN 0.35

/* Exploring moves bend up to this share more than the needle can, for the optimiser to mend. Moves
 * in a few directions could not otherwise follow a passage that needs all its curvature. The
 * optimiser cannot see a yes/no obstacle, so among those they do not. */
#define TIGHTER 0.16

/* A distance table that may be this far too low is not trusted. */
#define LOOSE 0.45

/* Evenly spread in [0, 1), and differently for each irrational `stride`. */
static double scatter(int pass, double stride) {
    return fmod(0.5 + pass * stride, 1);
}

static double width_of(const pass_kind *kind, int pass) {
    const int rung = pass < BV_WIDENING_PASSES ? pass : BV_WIDENING_PASSES - 7 + pass % 7;
    return kind->first_width * pow(kind->widening, rung);
}

/* A step of `factor` that makes several steps to the goal, and at most `most_steps` in all. A move
 * may use up only about a third of the turn limit. */
static bv_beam_resolution resolution_of(const bv_task *task, const pass_kind *kind, int pass,
                                        double factor, double horizon, int most_steps) {
    const double span = bv_distance(task->start.position, bv_goal_first_ball(task).centre);
    const double direct = bv_goal_least_length(task, &task->start);
    const double wanted =
        bv_min(kind->step * factor * sqrt(task->radius * task->scale), LONGEST_STEP * task->scale);
    const double longest = bv_min(bv_max(span, direct / 4) / 3, task->radius / 2);
    const double step = bv_max(bv_clamp(wanted, horizon / most_steps, longest), 1e-3 * task->scale);
    const double curvature =
        bv_min(task->curvature, bv_max(task->query.max_turn, 1e-3) / (3 * step));
    return (bv_beam_resolution){.step = (float)step,
                                .curvature = (float)curvature,
                                .spacing = (float)bv_min(kind->spacing * task->scale, step),
                                .cell = (float)(kind->cell * step * step * curvature / 2),
                                .phase = (float)scatter(pass, 0.56984),
                                .horizon = (float)horizon,
                                .width = (int)width_of(kind, pass)};
}

/* Any deeper, and a route could pass through a mask's solid inside. */
static double within_obstacles(const bv_task *task, double penetration) {
    return bv_min(penetration, 0.9 * bv_deepest_penetration(task));
}

/* A callback may well tell a depth, as a mesh does, so most passes count on that. */
static double within_most_obstacles(const bv_task *task, double penetration, int pass) {
    return pass % 3 != 0 && task->world->callback_obstacles ? penetration
                                                            : within_obstacles(task, penetration);
}

/* Thick or sheared voxels make the tables miss narrow passages. If they are looser than
 * `tolerated`, in the task's scale, the voxels themselves are asked. */
static float doubt_of(const bv_task *task, double penetration, double tolerated) {
    const double looseness = bv_bounds_looseness(task);
    return looseness > tolerated * task->scale ? (float)(3 * looseness + penetration) : 0;
}

static double typical_density(const bv_run *run, double length) {
    const bv_cost *cost = run->task.cost;
    if (length > 0)
        return run->best.cost / length;
    return bv_cost_is_uniform(&run->task) ? cost->floor
                                          : bv_max(bv_min(3 * cost->floor, cost->ceiling), 1e-6);
}

bv_beam_resolution bv_improving_pass(const bv_run *run, int pass) {
    const bv_task *task = &run->task;
    /* A long needle could wander for most of a pass, so only some passes let it. */
    const double direct = bv_goal_least_length(task, &task->start);
    const double length = bv_plan_length(run->best.arcs, run->best.count);
    const double usual =
        bv_max(1.3 * direct, 1.1 * length) + 2 * bv_goal_outer_ball(&task->query.goal).radius;
    const double horizon =
        bv_min(task->length, pass % 4 == 3 ? bv_max((2 + pass / 8.0) * direct, usual) : usual);
    const double fineness = width_of(&IMPROVING, pass) / 16;
    const double factor = pow(fineness, -0.16) * (0.85 + 0.3 * scatter(pass, 0.618034));
    const double penetration = run->best.cost < INFINITY
                                   ? PENETRATION_WITH_A_PLAN
                                   : IMPROVING.penetration * scatter(pass, 0.754878);
    bv_beam_resolution made = resolution_of(task, &IMPROVING, pass, factor, horizon, 100);
    made.cell *= (float)(pow(fineness, 0.05) * (0.7 + 0.6 * scatter(pass, 0.414214)));
    made.penetration = (float)within_obstacles(task, penetration * task->scale);
    made.doubt = doubt_of(task, made.penetration, LOOSE);
    made.penalty = 10;
    made.angle_penalty = 0.5F;
    made.unit = (float)typical_density(run, length);
    return made;
}

bv_beam_resolution bv_exploring_pass(const bv_task *task, int pass) {
    /* Most queries need only the first few. Later ones go to further extremes. */
    const bool is_early = pass < 3;
    const double direct = bv_goal_least_length(task, &task->start);
    const double horizon = bv_min(task->length, 3 * direct + (2 + pass) * BV_PI * task->radius);
    const double factor = pow(is_early ? 0.35 : 0.25, scatter(pass, 0.618034));
    bv_beam_resolution made =
        resolution_of(task, &EXPLORING, pass, factor, horizon, BV_MAX_BEAM_STEPS - 2);
    if (!task->world->sampled)
        made.curvature *= (float)(1 + TIGHTER * scatter(pass, 0.732051));
    made.explores = pass % 2 == 1;
    made.persists = pass % 3 == 2;
    const double most = EXPLORING.penetration * task->scale + 0.5 * bv_bounds_looseness(task);
    made.penetration = (float)(within_most_obstacles(task, most, pass) *
                               (0.2 + (is_early ? 0.8 : 1.3) * scatter(pass, 0.754878)));
    made.doubt = doubt_of(task, made.penetration, made.explores ? 0 : LOOSE);
    /* A high penalty lets a long way round beat a short one that nearly fits. */
    made.penalty = (float)(2 * pow(is_early ? 30 : 500, scatter(pass, 0.414214) * (pass > 1)) *
                           made.step / task->scale);
    /* Moves that follow a route along the turn limit swing to both sides of it. */
    made.excess_turn = (float)(scatter(pass + 1, 0.302776) * made.step * made.curvature / 2 *
                               sin(task->query.max_turn));
    made.angle_penalty = 5;
    made.unit = 1;
    return made;
}

/* A wall is seen if it holds cells that are deeper in it than most of a side. */
bv_status bv_begin_guide_search(bv_guide_search *search, bv_run *run, int attempt) {
    const bv_task *task = &run->task;
    const double depth = bv_min(bv_deepest_penetration(task), task->inflation + task->scale / 2);
    const double side = bv_max(depth / 1.25, task->scale / 4) *
                        pow(0.5, scatter(attempt, 0.618034) * (attempt > 0));
    return bv_guide_search_begin(search, run, side, doubt_of(task, side, LOOSE), attempt,
                                 16000 << (attempt < 3 ? attempt : 3));
}

bv_beam_resolution bv_guided_pass(const bv_task *task, const bv_guide *guide, int attempt) {
    bv_beam_resolution made = bv_exploring_pass(task, 2 * attempt);
    made.width = (int)width_of(&EXPLORING, attempt + 3);
    made.penetration = (float)within_most_obstacles(
        task, task->scale * (1 - 0.6 * scatter(attempt, 0.754878)), attempt);
    made.doubt = doubt_of(task, made.penetration, LOOSE);
    made.guide = guide;
    return made;
}
