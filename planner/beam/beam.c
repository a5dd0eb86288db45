#include "planner/beam/beam.h"

#include "planner/task/cost.h"
#include "planner/task/goal.h"

#include <string.h>

enum { MAX_JOBS = 24, MAX_LEVELS = BV_MAX_PATH - 8, BINS = 256 };

/* In mm: routes whose landmarks are all closer than this are one route. */
#define APART 1.5F

/* In mm: a clinical needle's steps are no longer. */
#define USUAL_STEP 25.0

void bv_beam_destroy(bv_beam *beam) {
    bv_release(beam->states);
    bv_release(beam->children);
    bv_release(beam->cells);
    memset(beam, 0, sizeof *beam);
}

/* Empties the table of cells, sized for the children of the last depth. */
static void open_level(bv_beam *beam) {
    const size_t children = (size_t)(beam->level_end - beam->level_first) * BV_MOVES;
    for (beam->cell_bits = 4; (size_t)1 << beam->cell_bits < 2 * children;)
        beam->cell_bits++;
    memset(beam->cells, 0xff, sizeof *beam->cells << beam->cell_bits);
    beam->next = beam->level_first;
    beam->child_count = 0;
}

static int last_level(const bv_beam_resolution *resolution) {
    return (int)bv_min((resolution->horizon + resolution->penetration) / resolution->step + 1,
                       MAX_LEVELS);
}

bv_status bv_beam_begin(bv_beam *beam, bv_run *run, const bv_beam_resolution *resolution,
                        double limit) {
    /* Room for the whole pass, as copying its states to a larger block would hold up a stop. */
    bv_beam_destroy(beam);
    const size_t width = (size_t)resolution->width;
    bv_status status = BV_OK;
    beam->states = bv_allocate(run->ledger, 1 + width * (size_t)last_level(resolution),
                               sizeof(bv_beam_state), &status);
    beam->children = bv_allocate(run->ledger, width * BV_MOVES, sizeof(bv_beam_state), &status);
    beam->cells = bv_allocate(run->ledger, 4 * width * BV_MOVES, sizeof(int32_t), &status);
    if (status != BV_OK) {
        bv_beam_destroy(beam);
        return status;
    }
    /* A pass that dies at its first step must still pay for that room. */
    bv_run_spend(run, width / 16);
    beam->resolution = *resolution;
    beam->limit = (float)bv_min(limit, 1e30);
    const bv_vec tangent = run->task.start.tangent;
    beam->states[beam->level_end++] = (bv_beam_state){
        .tangent = {(float)tangent.x, (float)tangent.y, (float)tangent.z}, .parent = -1};
    open_level(beam);
    return BV_OK;
}

static float finish_cost(const bv_beam *beam, const bv_task *task, const bv_beam_state *tip,
                         float limit) {
    const bv_goal *goal = &task->query.goal;
    const bv_beam_resolution *resolution = &beam->resolution;
    const bv_vec position = bv_add(task->start.position, bv_vec_of_floats(tip->position));
    const double left = bv_goal_distance(goal, position, NULL);
    if (left > 1.25 * resolution->step || tip->cost + left * task->world->cost.floor >= limit)
        return INFINITY;
    bv_frame frame = bv_beam_frame(task, tip);
    bv_arc arcs[2];
    const bv_sphere ball = bv_goal_ball_ahead(goal, position, frame.tangent);
    const double miss = bv_goal_rough_connection(task, &frame, ball, resolution->penetration, arcs);
    if (miss == INFINITY ||
        (double)beam->level * resolution->step + arcs[0].length + arcs[1].length >
            resolution->horizon + resolution->penetration)
        return INFINITY;
    double cost = tip->cost + 5 * miss * resolution->unit;
    for (int i = 0; i < 2 && cost < limit; i++) {
        if (arcs[i].length == 0)
            continue;
        const bv_curve curve = bv_curve_from_arc(&frame, arcs[i]);
        cost += bv_curve_cost(task, &curve, limit - cost);
        if (cost < limit)
            cost += bv_beam_penalty(task, resolution, &curve);
        frame = bv_curve_frame(&curve, curve.length);
    }
    cost += task->radius * resolution->unit * bv_max(bv_goal_excess_angle(goal, frame.tangent), 0);
    return (float)cost;
}

typedef struct share {
    bv_beam_state children[BV_BATCH];
    float finishes[BV_BEAM_PARENTS];
    int count;
} share;

typedef struct round_of_jobs {
    const bv_beam *beam;
    const bv_task *task;
    int parents; /* to a job */
    float finish_limit;
    share *shares;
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
    share *out = &round->shares[job];
    for (int i = 0; i < count; i++)
        out->finishes[i] =
            finish_cost(beam, round->task, &beam->states[first + i], round->finish_limit);
    out->count =
        bv_beam_expand(round->task, &beam->resolution, beam->states, first, count,
                       (double)beam->level * beam->resolution.step, beam->limit, out->children);
}

static float landmark_gap(const bv_finish *a, const bv_finish *b) {
    double widest = 0;
    for (int i = 0; i < 3; i++)
        widest = bv_max(widest, bv_distance(bv_vec_of_floats(a->landmarks[i]),
                                            bv_vec_of_floats(b->landmarks[i])));
    return (float)widest;
}

static void find_landmarks(const bv_beam *beam, const bv_task *task, bv_finish *finish) {
    const double levels =
        bv_distance(task->start.position, bv_goal_first_ball(task).centre) / beam->resolution.step;
    int tip = finish->tip, level = beam->level;
    for (int i = 2; i >= 0; i--) {
        for (; level > (int)(levels * (0.35 + 0.2 * i) + 0.5); level--)
            tip = beam->states[tip].parent;
        memcpy(finish->landmarks[i], beam->states[tip].position, sizeof finish->landmarks[i]);
    }
}

static float finish_limit(const bv_beam *beam) {
    return beam->finish_count == BV_MAX_SEEDS ? beam->finishes[BV_MAX_SEEDS - 1].cost : beam->limit;
}

static void note_finish(bv_beam *beam, const bv_task *task, bv_finish finish) {
    find_landmarks(beam, task, &finish);
    bv_finish *list = beam->finishes;
    int place = 0;
    for (; place < beam->finish_count && list[place].cost <= finish.cost; place++)
        if (landmark_gap(&list[place], &finish) < APART)
            return;
    int kept = place;
    for (int i = place; i < beam->finish_count; i++)
        if (landmark_gap(&list[i], &finish) >= APART)
            list[kept++] = list[i];
    beam->finish_count = kept < BV_MAX_SEEDS ? kept + 1 : BV_MAX_SEEDS;
    memmove(list + place + 1, list + place,
            (size_t)(beam->finish_count - place - 1) * sizeof *list);
    list[place] = finish;
}

static void file_child(bv_beam *beam, const bv_beam_state *child) {
    const uint32_t mask = (1U << beam->cell_bits) - 1;
    uint32_t slot = child->cell >> (32 - beam->cell_bits);
    while (beam->cells[slot] >= 0 && beam->children[beam->cells[slot]].cell != child->cell)
        slot = (slot + 1) & mask;
    if (beam->cells[slot] < 0)
        beam->cells[slot] = beam->child_count++;
    else if (beam->children[beam->cells[slot]].f <= child->f)
        return;
    beam->children[beam->cells[slot]] = *child;
}

/* Makes the most promising children the next depth's states, sorting them only as far as a
 * histogram.
 */
static void keep_best(bv_beam *beam) {
    double least = INFINITY, most = 0;
    for (int i = 0; i < beam->child_count; i++) {
        least = bv_min(least, beam->children[i].f);
        most = bv_max(most, beam->children[i].f);
    }
    const double per_bin = (BINS - 1) / (most - least + 1e-30);
    int counts[BINS] = {0}, last_bin = 0, spare = beam->resolution.width;
    for (int i = 0; i < beam->child_count; i++)
        counts[(int)((beam->children[i].f - least) * per_bin)]++;
    for (; last_bin < BINS - 1 && counts[last_bin] < spare; last_bin++)
        spare -= counts[last_bin];
    beam->level_first = beam->level_end;
    for (int i = 0; i < beam->child_count && beam->level < last_level(&beam->resolution); i++) {
        const int bin = (int)((beam->children[i].f - least) * per_bin);
        if (bin < last_bin || (bin == last_bin && spare-- > 0))
            beam->states[beam->level_end++] = beam->children[i];
    }
    beam->level++;
}

static bool has_callbacks(const bv_world *world) {
    return world->callback_obstacles || world->cost.ceiling == INFINITY;
}

/* Long steps and many shapes make a job dear, and the clock is read only between rounds. */
static int jobs_in_round(const bv_beam *beam, const bv_world *world) {
    const int most = has_callbacks(world) ? 4 : MAX_JOBS;
    const double dearness =
        beam->resolution.step / USUAL_STEP * (1 + (double)(world->bounded_end - world->mask_count));
    return (int)bv_clamp(most / dearness, 1, most);
}

bv_status bv_beam_advance(bv_beam *beam, bv_run *run) {
    const int parents = has_callbacks(run->task.world) ? 1 : BV_BEAM_PARENTS;
    const int most_jobs = jobs_in_round(beam, run->task.world);
    int jobs = (beam->level_end - beam->next + parents - 1) / parents;
    jobs = jobs < most_jobs ? jobs : most_jobs;
    share shares[MAX_JOBS];
    round_of_jobs round = {beam, &run->task, parents, finish_limit(beam), shares};
    /* A handful of jobs is done before another thread wakes. */
    const bv_status status =
        bv_pool_for(jobs < 4 ? NULL : run->pool, (size_t)jobs, expand_states, &round);
    if (status != BV_OK)
        return status;
    const int first = beam->next;
    for (int job = 0; job < jobs; job++) {
        const int count = parents_from(&round, beam->next);
        for (int i = 0; i < count; i++)
            if (shares[job].finishes[i] < finish_limit(beam))
                note_finish(beam, &run->task,
                            (bv_finish){.tip = beam->next + i, .cost = shares[job].finishes[i]});
        for (int i = 0; i < shares[job].count; i++)
            file_child(beam, &shares[job].children[i]);
        beam->next += count;
    }
    bv_run_spend(run, 2 * (uint64_t)(beam->next - first));
    if (beam->next < beam->level_end)
        return BV_OK;
    keep_best(beam);
    open_level(beam);
    return BV_OK;
}

void bv_beam_route(const bv_beam *beam, const bv_task *task, int index, bv_path *path) {
    int32_t chain[BV_MAX_PATH];
    int levels = 0;
    for (int32_t tip = beam->finishes[index].tip; tip > 0; tip = beam->states[tip].parent)
        chain[levels++] = tip;
    bv_frame frame = task->start;
    for (path->count = 0; levels-- > 0; path->count++) {
        bv_link *link = &path->links[path->count];
        *link = bv_link_toward(&frame, bv_vec_of_floats(beam->states[chain[levels]].bend),
                               task->curvature, beam->resolution.step);
        bv_link_follow(link, &frame, NULL);
    }
    bv_arc arcs[2];
    const bv_sphere ball = bv_goal_ball_ahead(&task->query.goal, frame.position, frame.tangent);
    bv_goal_rough_connection(task, &frame, ball, beam->resolution.penetration, arcs);
    for (int i = 0; i < 2; i++)
        if (arcs[i].length > 0)
            path->links[path->count++] = bv_link_toward(&frame, bv_sub(ball.centre, frame.position),
                                                        arcs[i].curvature, arcs[i].length);
}
