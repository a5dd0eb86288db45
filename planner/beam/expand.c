/* Each move is a lane, so that the loops here vectorise and the kernels run full. */
#include "planner/beam/expand.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"
#include "planner/task/goal_estimate.h"

/* In mm. */
#define SAMPLE_SPACING 1.0

/* A mm into an obstacle costs as much as this many mm of path. */
#define PENALTY 10.0F

typedef struct moves {
    bv_points position, tangent, bend;
    float cost[BV_BATCH], clearance[BV_BATCH];
    int count;
} moves;

static void put(bv_points *points, int lane, bv_vec v) {
    points->x[lane] = (float)v.x;
    points->y[lane] = (float)v.y;
    points->z[lane] = (float)v.z;
}

static bv_vec get(const bv_points *points, int lane) {
    return (bv_vec){points->x[lane], points->y[lane], points->z[lane]};
}

static void store(bv_vec v, float out[3]) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

typedef struct outlook {
    const bv_task *task;
    const bv_beam_resolution *resolution;
    bv_vec goal;
    bv_frame axes; /* along the line from the start to the goal */
    bv_vec binormal;
    double ahead, aside, sine, cosine; /* of one step at full curvature */
    double turns[BV_MOVES][2];
    double left; /* of the needle, after the step */
    double limit;
} outlook;

static uint32_t cell_of(const outlook *view, bv_vec position, bv_vec tangent) {
    const double per_cell = 1 / view->resolution->cell;
    const bv_vec later = bv_add_scaled(position, tangent, 0.8 * view->resolution->step);
    const double keys[5] = {
        bv_dot(position, view->axes.normal) * per_cell, bv_dot(position, view->binormal) * per_cell,
        bv_dot(later, view->axes.normal) * per_cell, bv_dot(later, view->binormal) * per_cell,
        bv_dot(later, view->axes.tangent) / (2 * view->resolution->step)};
    uint32_t hash = 0;
    for (int i = 0; i < 5; i++)
        hash = (hash ^ (uint32_t)(int64_t)(keys[i] + 1e6 + view->resolution->phase)) * 0x9e3779b1U +
               (hash >> 15);
    return hash;
}

/* The first move bends toward the goal, which keeps it in reach if anything does. */
static void open_fan(const outlook *view, const bv_beam_state *states, int parent, moves *lanes,
                     bv_beam_state *children) {
    const bv_beam_state *tip = &states[parent];
    const bv_vec position = bv_vec_of_floats(tip->position),
                 tangent = bv_vec_of_floats(tip->tangent);
    const bv_vec origin = view->task->start.position;
    bv_sphere ball = bv_goal_ball_ahead(&view->task->query.goal, bv_add(origin, position), tangent);
    ball.centre = bv_sub(ball.centre, origin);
    bv_vec across = bv_cross(tangent, bv_sub(ball.centre, position));
    across =
        bv_dot(across, across) > 1e-8 ? bv_unit(across) : bv_frame_toward(position, tangent).normal;
    const bv_vec toward = bv_cross(across, tangent);
    for (int move = 0; move < BV_MOVES; move++) {
        const bool straight = move == BV_MOVES - 1;
        const bv_vec normal =
            bv_add_scaled(bv_scale(toward, view->turns[move][0]), across, view->turns[move][1]);
        const bv_vec end = bv_add_scaled(
            bv_add_scaled(position, tangent, straight ? view->resolution->step : view->ahead),
            normal, view->aside);
        const bv_vec heading =
            bv_add_scaled(bv_scale(tangent, straight ? 1 : view->cosine), normal, view->sine);
        const double to_go = bv_goal_estimated_length(view->task, ball, end, heading,
                                                      view->resolution->penetration, view->left);
        const double floor = view->task->world->cost.floor;
        if (!(to_go < INFINITY &&
              tip->cost + (to_go + view->resolution->step) * floor <= view->limit))
            continue;
        const int lane = lanes->count++;
        const bv_vec bend = bv_scale(normal, view->task->curvature);
        put(&lanes->position, lane, position);
        put(&lanes->tangent, lane, tangent);
        put(&lanes->bend, lane, bend);
        bv_beam_state *child = &children[lane];
        store(end, child->position);
        store(heading, child->tangent);
        store(bend, child->bend);
        child->cost = tip->cost;
        child->f = (float)(to_go * (floor + 0.5 * (view->resolution->unit - floor)));
        child->cell = cell_of(view, end, heading);
        child->parent = parent;
    }
}

static void advance(const float *restrict position, const float *restrict tangent,
                    const float *restrict bend, float ahead, float aside, int count,
                    float *restrict out) {
    for (int i = 0; i < count; i++)
        out[i] = position[i] + tangent[i] * ahead + bend[i] * aside;
}

static void find_clearance(const bv_task *task, const bv_points *points, int count, bool blind,
                           float *clearance) {
    bv_clearance_bounds_within(task, points, count, 0, clearance);
    for (int i = 0; blind && i < count; i++) {
        if (clearance[i] < 0 &&
            bv_bounds_may_miss_free_space(task, bv_points_get(task, points, i), 0))
            clearance[i] =
                (float)bv_nearest_contact(task, bv_points_get(task, points, i), 0).clearance;
    }
}

static void sample_moves(const bv_task *task, const bv_beam_resolution *resolution, bool blind,
                         moves *lanes) {
    const int count = lanes->count, padded = bv_padded(count);
    bv_points_pad(&lanes->position, count);
    bv_points_pad(&lanes->tangent, count);
    bv_points_pad(&lanes->bend, count);
    const bool uniform = bv_cost_is_uniform(task);
    const int samples = (int)(resolution->step / SAMPLE_SPACING) + 1;
    const float spacing = resolution->step / (float)samples;
    for (int i = 0; i < count; i++) {
        lanes->cost[i] = uniform ? (float)task->world->cost.constant * resolution->step : 0;
        lanes->clearance[i] = 0;
    }
    for (int sample = 0; sample < samples; sample++) {
        const float depth = ((float)sample + 0.5F) * spacing, turn = depth * (float)task->curvature;
        const float ahead = depth * (1 - turn * turn / 6),
                    aside = depth * depth / 2 * (1 - turn * turn / 12);
        bv_points points;
        advance(lanes->position.x, lanes->tangent.x, lanes->bend.x, ahead, aside, padded, points.x);
        advance(lanes->position.y, lanes->tangent.y, lanes->bend.y, ahead, aside, padded, points.y);
        advance(lanes->position.z, lanes->tangent.z, lanes->bend.z, ahead, aside, padded, points.z);
        float values[BV_BATCH];
        find_clearance(task, &points, count, blind, values);
        for (int i = 0; i < count; i++)
            lanes->clearance[i] = values[i] < lanes->clearance[i] ? values[i] : lanes->clearance[i];
        if (uniform)
            continue;
        bv_densities(task, &points, count, values, NULL);
        for (int i = 0; i < count; i++)
            lanes->cost[i] += values[i] * spacing;
    }
}

static bool passes_samples(const bv_task *task, const bv_beam_resolution *resolution,
                           const moves *lanes, int lane) {
    const bv_vec bend = get(&lanes->bend, lane);
    bv_curve curve = {bv_frame_toward(bv_points_get(task, &lanes->position, lane),
                                      bv_unit(get(&lanes->tangent, lane))),
                      bv_norm(bend), resolution->step};
    if (curve.curvature > 0)
        curve.start.normal = bv_unit(bend);
    return bv_curve_passes_samples(task, &curve);
}

static outlook look_out(const bv_task *task, const bv_beam_resolution *resolution, double depth,
                        float limit) {
    const double turn = resolution->step * task->curvature;
    outlook view = {.task = task,
                    .resolution = resolution,
                    .goal = bv_sub(bv_goal_first_ball(task).centre, task->start.position),
                    .sine = sin(turn),
                    .cosine = cos(turn),
                    .left = resolution->horizon - depth - resolution->step,
                    .limit = limit,
                    .turns = {{1, 0}}};
    view.ahead = task->radius * view.sine;
    view.aside = task->radius * view.sine * view.sine / (1 + view.cosine);
    view.axes = bv_frame_toward(view.goal, bv_norm(view.goal) > 1e-9 ? bv_unit(view.goal)
                                                                     : task->start.tangent);
    view.binormal = bv_frame_binormal(&view.axes);
    /* The others are a seventh of a turn apart, and together off by up to half of that. */
    const double seventh = 2 * BV_PI / (BV_MOVES - 1), c = cos(seventh), s = sin(seventh);
    const double first =
        seventh * (0.5 + fmod(resolution->phase + 0.618 * depth / resolution->step, 1));
    double x = cos(first), y = sin(first);
    for (int move = 1; move < BV_MOVES - 1; move++) {
        view.turns[move][0] = x;
        view.turns[move][1] = y;
        x = c * view.turns[move][0] - s * y;
        y = s * view.turns[move][0] + c * y;
    }
    return view;
}

int bv_beam_expand(const bv_task *task, const bv_beam_resolution *resolution,
                   const bv_beam_state *states, int first, int count, double depth, float limit,
                   bv_beam_state *children) {
    const outlook view = look_out(task, resolution, depth, limit);
    moves lanes;
    lanes.count = 0;
    bool blind = false;
    for (int parent = first; parent < first + count; parent++) {
        open_fan(&view, states, parent, &lanes, children);
        blind |= bv_bounds_may_miss_free_space(
            task, bv_add(task->start.position, bv_vec_of_floats(states[parent].position)),
            resolution->step);
    }
    if (lanes.count == 0)
        return 0;
    sample_moves(task, resolution, blind, &lanes);
    int kept = 0;
    for (int lane = 0; lane < lanes.count; lane++) {
        bv_beam_state child = children[lane];
        child.cost += lanes.cost[lane] - PENALTY * resolution->unit * lanes.clearance[lane];
        child.f += child.cost;
        if (lanes.clearance[lane] >= -resolution->penetration && child.cost <= limit &&
            child.f < INFINITY &&
            (!task->world->sampled || passes_samples(task, resolution, &lanes, lane)))
            children[kept++] = child;
    }
    return kept;
}

double bv_beam_penalty(const bv_task *task, const bv_beam_resolution *resolution,
                       const bv_curve *curve) {
    const int samples = (int)(curve->length / SAMPLE_SPACING) + 1;
    const double spacing = curve->length / samples;
    const bool blind = bv_bounds_may_miss_free_space(task, curve->start.position, curve->length);
    double least = 0;
    for (int first = 0; first < samples && least >= -resolution->penetration; first += BV_BATCH) {
        const int count = samples - first < BV_BATCH ? samples - first : BV_BATCH;
        bv_points points;
        float clearance[BV_BATCH];
        bv_task_points(task, curve, (first + 1) * spacing, spacing, count, &points);
        find_clearance(task, &points, count, blind, clearance);
        for (int i = 0; i < count; i++)
            least = bv_min(least, clearance[i]);
    }
    if (least < -resolution->penetration || !bv_curve_passes_samples(task, curve))
        return INFINITY;
    return -PENALTY * resolution->unit * least;
}
