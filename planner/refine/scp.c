#include "planner/refine/scp.h"

#include "planner/task/cost.h"

/* Tuning: the ever shorter tries along one step, and the steps that may mend a converged path. */
enum { MAX_HALVINGS = 4, MAX_REPAIRS = 4 };

/* Tuning: a descent of penalties ends at a step that gains less than this share of them. */
#define SETTLED 0.03

/* Tuning. Each step aims within the needle's curvature, but part of a step may not get there. A
 * descent of penalties keeps up to this many times as much, and leaves the rest to the next. */
#define PENALISED_BEND 4

typedef struct descent {
    bv_run *run;
    const bv_task *task;
    bv_scp *work;
    const bv_scp_options *aim;
    bv_path *best;
} descent;

static bv_linearisation *here(const descent *state) {
    return &state->work->models[state->work->here];
}

static double merit(const descent *state, const bv_linearisation *model) {
    return model->cost / state->work->unit + state->work->price * model->violation;
}

static void linearise(descent *state, const bv_path *path, bv_linearisation *into) {
    bv_linearise(state->task, path, state->aim->spacing, state->aim->penalises, into);
    bv_run_spend(state->run, into->nodes);
    if (into->valid && into->cost < state->work->best_cost) {
        state->work->best_cost = into->cost;
        bv_path_copy(state->best, path);
    }
}

static int solve_step(descent *state) {
    bv_socp *program = &state->work->program;
    bv_step_model(state->task, &state->work->current, here(state), state->work->unit,
                  state->work->damping, program);
    const double precision = state->aim->tolerance * here(state)->length;
    const int iterations = bv_socp_solve(program, bv_max(precision / 2, 0.1 * state->work->gain));
    bv_run_spend(state->run,
                 (uint64_t)(iterations + 2) *
                     (uint64_t)(program->ball_count + program->half_space_count / 3 + 4) / 3);
    return iterations;
}

static bool try_share(descent *state, double share) {
    bv_scp *work = state->work;
    bv_linearisation *there = &work->models[!work->here];
    const double curvature = state->task->curvature * (state->aim->penalises ? PENALISED_BEND : 1);
    bv_step_take(state->task, &work->current, &work->program, share, curvature, &work->trial);
    linearise(state, &work->trial, there);
    const double gain = merit(state, here(state)) - merit(state, there);
    if (!(gain > 0) || (there->refused && !here(state)->refused))
        return false;
    work->here = !work->here;
    state->work->gain = gain;
    bv_path_copy(&work->current, &work->trial);
    return true;
}

/* Returns the gain that the model promised, in units. */
static double descend(descent *state) {
    bv_socp *program = &state->work->program;
    const int iterations = solve_step(state);
    state->work->gain = 0;
    if (iterations == 0) {
        state->work->damping *= 10;
        return INFINITY;
    }
    state->work->price =
        bv_clamp(bv_max(1.5 * program->price, state->work->price / 2), 2, program->penalty);
    const double promised =
        state->work->price * (here(state)->violation - program->t) - bv_socp_value(program);
    int halvings = 0;
    while (halvings < MAX_HALVINGS && !try_share(state, 1. / (1 << halvings)))
        halvings = bv_run_is_late(state->run) ? MAX_HALVINGS : halvings + 1;
    if (halvings > 0)
        state->work->damping = bv_max(state->work->damping, 0.003) * (1 << halvings) * 1.5;
    else if (state->work->gain > 0.6 * promised)
        state->work->damping /= 3;
    else if (state->work->gain < 0.3 * promised)
        state->work->damping *= 2;
    return promised;
}

static bool has_settled(const descent *state, double promised) {
    const double penalties = merit(state, here(state)) - here(state)->length;
    return bv_max(state->work->gain, promised / 3) < SETTLED * penalties;
}

/* Whether many more steps as good as the last would still not do. */
static bool is_hopeless(const descent *state, double promised) {
    const double hope = 4 * bv_max(state->work->gain, promised / 2);
    if (state->work->program.t > bv_scp_margin(state->task) &&
        hope < state->work->price * (here(state)->violation - bv_scp_margin(state->task)) / 2)
        return true;
    return here(state)->cost - hope * state->work->unit > state->aim->rival;
}

/* Heavily damped steps change nothing but what the limits ask. */
static void repair(descent *state) {
    for (int step = 0; step < MAX_REPAIRS && !here(state)->valid && !bv_run_is_late(state->run);
         step++) {
        state->work->damping = bv_max(state->work->damping, 0.1) * 20;
        state->work->price = state->work->program.penalty;
        state->work->gain = 0;
        descend(state);
    }
}

/* Brings a path that bends too tightly within the limit, by one whole step whatever it costs. Just
 * cutting a link's bend down would swing the rest of the path aside. */
static void ease_bends(descent *state) {
    bv_scp *scp = state->work;
    if (solve_step(state) == 0)
        return;
    bv_step_take(state->task, &scp->current, &scp->program, 1, state->task->curvature, &scp->trial);
    bv_path_copy(&scp->current, &scp->trial);
    linearise(state, &scp->current, here(state));
}

/* False if the path has no cost to descend. */
static bool begin(descent *state) {
    bv_scp *scp = state->work;
    const bool uniform = bv_cost_is_uniform(state->task);
    scp->here = scp->steps = 0;
    scp->price = 0;
    scp->damping = state->aim->penalises ? 0.3 : uniform ? 0.003 : 0.5;
    scp->best_cost = INFINITY;
    bv_path_copy(&scp->current, state->best);
    linearise(state, &scp->current, here(state));
    scp->unit = state->aim->penalises ? 1 : here(state)->cost / here(state)->length;
    scp->gain = uniform ? 0.1 * state->task->scale : 0.05 * here(state)->length;
    if (!(scp->unit > 0 && isfinite(scp->unit)))
        return false;
    if (here(state)->is_too_tight && !state->aim->penalises)
        ease_bends(state);
    return true;
}

/* Takes steps until they gain too little. False if it gave up, or was interrupted. */
static bool converge(descent *state) {
    bv_scp *scp = state->work;
    const bv_scp_options *aim = state->aim;
    for (; scp->steps < aim->steps && scp->best_cost > aim->enough; scp->steps++) {
        scp->interrupted = !bv_run_spend(state->run, 0);
        if (scp->interrupted)
            return false;
        const double promised = descend(state);
        if ((aim->penalises ? has_settled(state, promised) : is_hopeless(state, promised)) ||
            (aim->abandons &&
             aim->abandons(aim->context, state->task, &scp->current, here(state)->cost)))
            return false;
        if (bv_max(scp->gain, promised / 3) < aim->tolerance * here(state)->length)
            break;
    }
    return true;
}

double bv_scp_solve(bv_run *run, bv_scp *scp, const bv_scp_options *aim, bv_path *path) {
    scp->interrupted = false;
    if (path->count == 0)
        return INFINITY;
    const bv_task task = aim->for_length ? bv_task_for_length(&run->task) : run->task;
    descent state = {run, &task, scp, aim, path};
    if (!aim->resumes && !begin(&state))
        return scp->best_cost;
    if (converge(&state) && !aim->penalises && scp->best_cost > aim->enough &&
        here(&state)->cost < aim->rival &&
        here(&state)->cost * (1 + aim->tolerance) < scp->best_cost)
        repair(&state);
    if (scp->best_cost == INFINITY)
        bv_path_copy(path, &scp->current);
    return scp->best_cost;
}
