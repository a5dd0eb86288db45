#include "planner/beam/beam.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

#include <string.h>

/* Tuning. Jobs between two looks at the clock, and the samples of a move that allow so many. */
enum { MAX_JOBS = 24, USUAL_SAMPLES = 25 };

/* Tuning, in the task's scale: routes whose landmarks are all closer than this are one route. */
#define APART 1.5

/* Tuning: a mm by which a route misses the goal costs as much as this many mm of path. */
#define MISS_PENALTY 5

void bv_beam_destroy(bv_beam *beam) {
    bv_release(beam->states);
    bv_frontier_destroy(&beam->frontier);
    memset(beam, 0, sizeof *beam);
}

static void open_level(bv_beam *beam, float limit) {
    bv_frontier_open(&beam->frontier, beam->level_end - beam->level_first);
    beam->moves = bv_beam_moves_at(&beam->resolution, beam->level, limit);
    beam->next = beam->level_first;
}

static int last_level(const bv_beam_resolution *resolution) {
    return (int)bv_min((resolution->horizon + resolution->penetration) / resolution->step + 1,
                       BV_MAX_BEAM_STEPS);
}

bv_status bv_beam_begin(bv_beam *beam, bv_run *run, const bv_task *task,
                        const bv_beam_resolution *resolution, double limit) {
    /* Memory for the whole pass, as copying its states to a larger block would hold up a stop. */
    bv_beam_destroy(beam);
    const size_t width = (size_t)resolution->width;
    bv_status status = bv_frontier_init(&beam->frontier, run->ledger, task, resolution);
    beam->states = bv_allocate(run->ledger, 1 + width * (size_t)last_level(resolution),
                               sizeof *beam->states, &status);
    if (status != BV_OK) {
        bv_beam_destroy(beam);
        return status;
    }
    /* A pass that dies at its first step must still pay for that memory. */
    bv_run_spend(run, width / 16);
    beam->task = task;
    beam->resolution = *resolution;
    beam->states[beam->level_end++] =
        (bv_beam_state){.tangent = bv_float3_of(task->start.tangent), .parent = -1};
    open_level(beam, (float)bv_min(limit, 1e30));
    return BV_OK;
}

static float finish_cost(const bv_beam *beam, const bv_beam_state *state, float limit) {
    const bv_task *task = beam->task;
    const bv_goal *goal = &task->query.goal;
    const bv_beam_resolution *resolution = &beam->resolution;
    const bv_vec position = bv_beam_position(task, state);
    const bv_sphere outer = bv_goal_outer_ball(goal);
    const double farthest = 1.25 * resolution->step;
    if (bv_distance(position, outer.centre) > outer.radius + farthest)
        return INFINITY;
    const double left = bv_goal_distance(goal, position, NULL);
    if (left > farthest || state->g + left * task->cost->floor >= limit)
        return INFINITY;
    bv_frame frame = bv_beam_frame(task, state);
    bv_arc arcs[2];
    const bv_sphere ball = bv_goal_ball_ahead(goal, position, frame.tangent);
    const double miss = bv_goal_rough_connection(task, &frame, ball, resolution->penetration, arcs);
    if (miss == INFINITY || (double)beam->level * resolution->step + bv_plan_length(arcs, 2) >
                                resolution->horizon + resolution->penetration)
        return INFINITY;
    double cost = state->g + MISS_PENALTY * miss * resolution->unit;
    for (int i = 0; i < 2 && cost < limit; i++) {
        if (arcs[i].length == 0)
            continue;
        const bv_curve curve = bv_curve_from_arc(&frame, arcs[i]);
        cost += bv_curve_cost(task, &curve, limit - cost);
        if (cost < limit)
            cost += bv_beam_penalty(task, resolution, &curve);
        frame = bv_curve_frame(&curve, curve.length);
    }
    const double excess = bv_max(bv_goal_excess_angle(goal, frame.tangent), 0);
    return (float)(cost + resolution->angle_penalty * task->radius * resolution->unit * excess);
}

typedef struct job_output {
    bv_beam_state children[BV_BATCH];
    float finishes[BV_BEAM_PARENTS];
    int count;
} job_output;

typedef struct round_of_jobs {
    const bv_beam *beam;
    int parents; /* to a job */
    float finish_limit;
    job_output *outputs;
} round_of_jobs;

static int parents_from(const round_of_jobs *round, int first) {
    const int left = round->beam->level_end - first;
    return left < round->parents ? left : round->parents;
}

static void expand_states(void *context, size_t job, int worker) {
    (void)worker;
    const round_of_jobs *round = context;
    const bv_beam *beam = round->beam;
    const int first = beam->next + (int)job * round->parents, count = parents_from(round, first);
    job_output *out = &round->outputs[job];
    for (int i = 0; i < count; i++)
        out->finishes[i] = finish_cost(beam, &beam->states[first + i], round->finish_limit);
    out->count = bv_beam_expand(beam->task, &beam->resolution, &beam->moves, beam->states, first,
                                count, out->children);
    bv_frontier_locate(&beam->frontier, out->children, out->count);
}

static bool are_one_route(const bv_beam *beam, const bv_finish *a, const bv_finish *b) {
    const double apart = APART * beam->task->scale;
    for (int i = 0; i < 3; i++) {
        const bv_float3 gap = bv_plus3(a->landmarks[i], b->landmarks[i], -1);
        if (bv_dot3(gap, gap) >= apart * apart)
            return false;
    }
    return true;
}

static void find_landmarks(const bv_beam *beam, bv_finish *finish) {
    const bv_task *task = beam->task;
    const double levels =
        bv_distance(task->start.position, bv_goal_first_ball(task).centre) / beam->resolution.step;
    int state = finish->state, level = beam->level;
    for (int i = 2; i >= 0; i--) {
        for (; level > (int)(levels * (0.35 + 0.2 * i) + 0.5); level--)
            state = beam->states[state].parent;
        finish->landmarks[i] = beam->states[state].position;
    }
}

static float finish_limit(const bv_beam *beam) {
    return beam->finish_count == BV_MAX_SEEDS ? beam->finishes[BV_MAX_SEEDS - 1].cost
                                              : beam->moves.limit;
}

static void note_finish(bv_beam *beam, bv_finish finish) {
    find_landmarks(beam, &finish);
    bv_finish *list = beam->finishes;
    int place = 0;
    for (; place < beam->finish_count && list[place].cost <= finish.cost; place++)
        if (are_one_route(beam, &list[place], &finish))
            return;
    int kept = place;
    for (int i = place; i < beam->finish_count; i++)
        if (!are_one_route(beam, &list[i], &finish))
            list[kept++] = list[i];
    beam->finish_count = kept < BV_MAX_SEEDS ? kept + 1 : BV_MAX_SEEDS;
    memmove(list + place + 1, list + place,
            (size_t)(beam->finish_count - place - 1) * sizeof *list);
    list[place] = finish;
}

static void close_level(bv_beam *beam) {
    beam->level_first = beam->level_end;
    if (beam->level++ < last_level(&beam->resolution))
        beam->level_end +=
            bv_frontier_select(&beam->frontier, &beam->resolution, beam->states + beam->level_end);
    open_level(beam, beam->moves.limit);
}

bv_status bv_beam_advance(bv_beam *beam, bv_run *run) {
    /* The clock is read only between rounds, so where samples take long a round is smaller. */
    const bv_task *task = beam->task;
    const bool slow = task->world->callback_obstacles || !task->cost->tabulated;
    const int parents = slow ? 1 : BV_BEAM_PARENTS,
              most = slow || bv_has_solids(task) ? 4 : MAX_JOBS;
    const int most_jobs = (int)bv_clamp(
        (float)(most * USUAL_SAMPLES) * beam->resolution.spacing / beam->resolution.step, 1, most);
    int jobs = (beam->level_end - beam->next + parents - 1) / parents;
    jobs = jobs < most_jobs ? jobs : most_jobs;
    job_output outputs[MAX_JOBS];
    round_of_jobs round = {beam, parents, finish_limit(beam), outputs};
    /* A handful of jobs is done before another thread wakes. */
    const bv_status status =
        bv_pool_for(jobs < 4 ? NULL : run->pool, (size_t)jobs, expand_states, &round);
    if (status != BV_OK)
        return status;
    const int first = beam->next;
    for (int job = 0; job < jobs; job++) {
        const int count = parents_from(&round, beam->next);
        for (int i = 0; i < count; i++)
            if (outputs[job].finishes[i] < finish_limit(beam))
                note_finish(beam,
                            (bv_finish){.state = beam->next + i, .cost = outputs[job].finishes[i]});
        bv_frontier_add(&beam->frontier, outputs[job].children, outputs[job].count);
        beam->next += count;
    }
    bv_run_spend(run, 2 * (uint64_t)(beam->next - first));
    if (beam->next == beam->level_end)
        close_level(beam);
    return BV_OK;
}

/* One link with the mean bend of several steps, which ends nearly where they do. */
static bv_link mean_link(const bv_beam *beam, const int32_t *chain, int steps,
                         const bv_frame *frame) {
    const double length = (double)steps * beam->resolution.step;
    bv_vec bend = {0, 0, 0};
    for (int i = 0; i < steps; i++)
        bend = bv_add_scaled(bend, bv_vec_of(beam->states[chain[i]].bend), 1. / steps);
    bv_link link = bv_link_toward(frame, bend, bv_norm(bend), length);
    /* What earlier links lost is steered out again, as a critically damped controller would. */
    const bv_beam_state *from = &beam->states[beam->states[chain[0]].parent];
    const double settling = 3 * length;
    const bv_vec error =
        bv_add_scaled(bv_sub(bv_beam_position(beam->task, from), frame->position),
                      bv_sub(bv_vec_of(from->tangent), frame->tangent), 2 * settling);
    link.bend[0] += bv_dot(error, frame->normal) / (settling * settling) * (steps > 1);
    link.bend[1] += bv_dot(error, bv_frame_binormal(frame)) / (settling * settling) * (steps > 1);
    bv_link_limit(&link, bv_max(beam->task->curvature, beam->resolution.curvature));
    return link;
}

void bv_beam_route(const bv_beam *beam, int index, bv_path *path) {
    const bv_task *task = beam->task;
    int32_t chain[BV_MAX_BEAM_STEPS];
    int first = BV_MAX_BEAM_STEPS;
    for (int32_t state = beam->finishes[index].state; state > 0; state = beam->states[state].parent)
        chain[--first] = state;
    bv_frame frame = task->start;
    path->count = 0;
    /* Some links are left for the connection, and for the optimiser to add. */
    for (int links = BV_MAX_PATH - 8; first < BV_MAX_BEAM_STEPS; links--) {
        const int steps = (BV_MAX_BEAM_STEPS - first + links - 1) / links;
        path->links[path->count] = mean_link(beam, chain + first, steps, &frame);
        bv_link_follow(&path->links[path->count++], &frame, NULL);
        first += steps;
    }
    bv_arc arcs[2];
    const bv_sphere ball = bv_goal_ball_ahead(&task->query.goal, frame.position, frame.tangent);
    bv_goal_rough_connection(task, &frame, ball, beam->resolution.penetration, arcs);
    for (int i = 0; i < 2; i++)
        if (arcs[i].length > 0)
            path->links[path->count++] = bv_link_toward(&frame, bv_sub(ball.centre, frame.position),
                                                        arcs[i].curvature, arcs[i].length);
}
