#include "planner/refine/scp.h"

#include "planner/task/cost.h"

enum { MAX_HALVINGS = 4, MAX_REPAIRS = 4 };

typedef struct descent {
    bv_run *run;
    bv_scp *work;
    const bv_scp_options *aim;
    bv_linearisation *here, *there;
    double unit;    /* the cost of a typical mm */
    double damping; /* grows when the model promises more than a step gives */
    double price;   /* of a mm of violation, in units */
    double gain;    /* of the last step, in units */
    bv_path *best;
    double best_cost;
} descent;

static double merit(const descent *state, const bv_linearisation *model) {
    return model->cost / state->unit + state->price * model->violation;
}

static void linearise(descent *state, const bv_path *path, bv_linearisation *into) {
    bv_linearise(&state->run->task, path, state->aim->spacing, into);
    bv_run_spend(state->run, into->nodes);
    if (into->valid && into->cost < state->best_cost) {
        state->best_cost = into->cost;
        bv_path_copy(state->best, path);
    }
}

static bool try_share(descent *state, double share) {
    bv_scp *work = state->work;
    bv_step_take(&state->run->task, &work->current, &work->program, share, &work->trial);
    linearise(state, &work->trial, state->there);
    const double gain = merit(state, state->here) - merit(state, state->there);
    if (!(gain > 0) || (state->there->refused && !state->here->refused))
        return false;
    bv_linearisation *left = state->here;
    state->here = state->there;
    state->there = left;
    state->gain = gain;
    bv_path_copy(&work->current, &work->trial);
    return true;
}

/* Returns the gain that the model promised, in units. */
static double descend(descent *state) {
    bv_socp *program = &state->work->program;
    bv_step_model(&state->run->task, &state->work->current, state->here, state->unit,
                  state->damping, program);
    const double precision = state->aim->tolerance * state->here->length;
    const int iterations = bv_socp_solve(program, bv_max(precision / 2, 0.03 * state->gain));
    bv_run_spend(state->run,
                 (uint64_t)(iterations + 2) *
                     (uint64_t)(program->ball_count + program->half_space_count / 3 + 4) / 3);
    state->gain = 0;
    if (iterations == 0) {
        state->damping *= 10;
        return INFINITY;
    }
    state->price = bv_clamp(bv_max(1.5 * program->price, state->price / 2), 2, program->penalty);
    const double promised =
        state->price * (state->here->violation - program->t) - bv_socp_value(program);
    int halvings = 0;
    while (halvings < MAX_HALVINGS && !try_share(state, 1. / (1 << halvings)))
        halvings = state->run->stopped == BV_RUNNING ? halvings + 1 : MAX_HALVINGS;
    if (halvings > 0)
        state->damping = bv_max(state->damping, 0.003) * (1 << halvings) * 1.5;
    else if (state->gain > 0.6 * promised)
        state->damping /= 3;
    else if (state->gain < 0.3 * promised)
        state->damping *= 2;
    return promised;
}

/* Whether many more steps as good as the last would still not do. */
static bool is_hopeless(const descent *state, double promised) {
    const double hope = 6 * bv_max(state->gain, promised / 2);
    const bv_linearisation *here = state->here;
    if (state->work->program.t > BV_SCP_MARGIN &&
        hope < state->price * (here->violation - BV_SCP_MARGIN) / 2)
        return true;
    return here->cost - hope * state->unit > state->aim->rival;
}

/* Heavily damped steps change nothing but what the limits ask. */
static void repair(descent *state) {
    for (int step = 0; step < MAX_REPAIRS && !state->here->valid && bv_run_spend(state->run, 0);
         step++) {
        state->damping = bv_max(state->damping, 0.1) * 20;
        state->price = state->work->program.penalty;
        state->gain = 0;
        descend(state);
    }
}

double bv_scp_solve(bv_run *run, bv_scp *scp, const bv_scp_options *aim, bv_path *path) {
    if (path->count == 0)
        return INFINITY;
    descent state = {run,
                     scp,
                     aim,
                     &scp->models[0],
                     &scp->models[1],
                     .damping = bv_cost_is_uniform(&run->task) ? 0.003 : 0.5,
                     .best = path,
                     .best_cost = INFINITY};
    bv_path_copy(&scp->current, path);
    linearise(&state, &scp->current, state.here);
    state.unit = state.here->cost / state.here->length;
    if (!(state.unit > 0 && isfinite(state.unit)))
        return state.best_cost;
    state.gain = bv_cost_is_uniform(&run->task) ? 0.1 : 0.05 * state.here->length;

    bool hopeless = false;
    for (int step = 0; step < aim->steps && state.best_cost > aim->enough && bv_run_spend(run, 0);
         step++) {
        const double promised = descend(&state);
        hopeless = is_hopeless(&state, promised);
        if (hopeless || bv_max(state.gain, promised / 3) < aim->tolerance * state.here->length)
            break;
    }
    if (!hopeless && state.best_cost > aim->enough && state.here->cost < aim->rival &&
        state.here->cost * (1 + aim->tolerance) < state.best_cost)
        repair(&state);
    if (state.best_cost == INFINITY)
        bv_path_copy(path, &scp->current);
    return state.best_cost;
}
