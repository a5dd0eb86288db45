/* Each move is a lane, so that the loops here vectorise and the kernels run full. */
#include "planner/beam/expand.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"

#include <assert.h>

/* Tuning: the estimate prices what is left this far from the floor toward the typical density. */
#define HEURISTIC_SHARE 0.8F

/* Tuning: a mm away from the guide counts as this many mm still to go. */
#define GUIDE_WEIGHT 2

/* The moves that may still reach the goal. */
typedef struct move_lanes {
    bv_points position, tangent, bend; /* where each begins */
    float cost[BV_BATCH], clearance[BV_BATCH];
    int count;
} move_lanes;

static void put(bv_points *points, int lane, bv_float3 v) {
    points->x[lane] = v.x;
    points->y[lane] = v.y;
    points->z[lane] = v.z;
}

bv_beam_moves bv_beam_moves_at(const bv_beam_resolution *resolution, int level, float limit) {
    const double radius = 1 / resolution->curvature, turn = resolution->step / radius;
    const double sine = sin(turn), cosine = cos(turn);
    bv_beam_moves moves = {.left = resolution->horizon - (float)(level + 1) * resolution->step,
                           .limit = limit,
                           .aside = (float)(radius * sine * sine / (1 + cosine)),
                           .sine = (float)sine};
    /* The first move bends toward the goal, which keeps it in reach if anything does, and the last
     * is straight. The others are a seventh of a turn apart, and together off by up to half of
     * that. */
    const double seventh = 2 * BV_PI / (BV_MOVES - 1);
    const double shift = fmod(resolution->phase + 0.618 * level, 1) - 0.5;
    for (int move = 0; move < BV_MOVES - 1; move++) {
        const int rank = (move + 1) / 2;
        const double crowded = (move % 2 ? 1 : -1) * pow((rank + 0.6 * shift) / 3.5, 2) * BV_PI;
        const double roll = move == 0              ? 0
                            : resolution->persists ? crowded
                                                   : seventh * (move + shift);
        moves.ahead[move] = (float)(radius * sine);
        moves.cosine[move] = (float)cosine;
        moves.toward[move] = (float)cos(roll);
        moves.across[move] = (float)sin(roll);
    }
    moves.ahead[BV_MOVES - 1] = resolution->step;
    moves.cosine[BV_MOVES - 1] = 1;
    return moves;
}

/* The ends of a state's moves, and the normals along which they bend. */
static void place_moves(const bv_beam_moves *restrict moves, const bv_beam_state *state,
                        bv_vec first_bend, bv_tip_lanes *restrict ends,
                        float normals[restrict 3][BV_MOVES]) {
    const bv_vec forward = bv_vec_of(state->tangent);
    bv_vec side = bv_cross(forward, first_bend);
    side = bv_dot(side, side) > 1e-12 * bv_dot(first_bend, first_bend)
               ? bv_unit(side)
               : bv_frame_toward(first_bend, forward).normal;
    const bv_float3 toward = bv_float3_of(bv_cross(side, forward)), across = bv_float3_of(side);
    const bv_float3 position = state->position, tangent = state->tangent;
    for (int i = 0; i < BV_MOVES; i++) {
        const bv_float3 normal =
            bv_plus3(bv_scale3(toward, moves->toward[i]), across, moves->across[i]);
        bv_set_lane(normals, i, normal);
        bv_set_lane(ends->position, i,
                    bv_plus3(bv_plus3(position, tangent, moves->ahead[i]), normal, moves->aside));
        bv_set_lane(ends->tangent, i,
                    bv_plus3(bv_scale3(tangent, moves->cosine[i]), normal, moves->sine));
    }
}

static void add_moves(const bv_task *task, const bv_beam_resolution *resolution,
                      const bv_beam_moves *moves, const bv_beam_state *state, int parent,
                      move_lanes *lanes, bv_beam_state *children) {
    const bv_vec position = bv_beam_position(task, state);
    const bv_sphere ball =
        bv_goal_ball_ahead(&task->query.goal, position, bv_vec_of(state->tangent));
    bv_tip_lanes ends;
    float normals[3][BV_MOVES], to_go[BV_MOVES];
    const bool persists = resolution->persists && bv_dot3(state->bend, state->bend) > 0;
    place_moves(moves, state, persists ? bv_vec_of(state->bend) : bv_sub(ball.centre, position),
                &ends, normals);
    bv_goal_estimate_lengths(task, ball, resolution->penetration, resolution->excess_turn,
                             moves->left, &ends, to_go);
    const float floor = (float)task->cost->floor,
                per_mm = floor + HEURISTIC_SHARE * (resolution->unit - floor);
    float astray[BV_MOVES] = {0};
    if (resolution->guide)
        bv_guide_distances(resolution->guide, &ends, resolution->step, astray);
    for (int i = 0; i < BV_MOVES; i++) {
        if (!(to_go[i] < INFINITY &&
              state->g + (to_go[i] + resolution->step) * floor <= moves->limit))
            continue;
        const int lane = lanes->count++;
        const bv_float3 bend = bv_scale3(bv_lane(normals, i), resolution->curvature);
        put(&lanes->position, lane, state->position);
        put(&lanes->tangent, lane, state->tangent);
        put(&lanes->bend, lane, bend);
        children[lane] = (bv_beam_state){bv_lane(ends.position, i),
                                         bv_lane(ends.tangent, i),
                                         bend,
                                         state->g,
                                         (to_go[i] + GUIDE_WEIGHT * astray[i]) * per_mm,
                                         0,
                                         parent};
    }
}

static void advance(const float *restrict position, const float *restrict tangent,
                    const float *restrict bend, float ahead, float aside, int count,
                    float *restrict out) {
    for (int i = 0; i < count; i++)
        out[i] = position[i] + tangent[i] * ahead + bend[i] * aside;
}

static void sample_moves(const bv_task *task, const bv_beam_resolution *resolution, bool blind,
                         move_lanes *lanes) {
    const int count = lanes->count, padded = bv_padded(count);
    bv_points_pad(&lanes->position, count);
    bv_points_pad(&lanes->tangent, count);
    bv_points_pad(&lanes->bend, count);
    const bool uniform = bv_cost_is_uniform(task);
    const int samples = (int)(resolution->step / resolution->spacing) + 1;
    const float spacing = resolution->step / (float)samples;
    for (int i = 0; i < count; i++) {
        lanes->cost[i] = uniform ? (float)task->cost->constant * resolution->step : 0;
        lanes->clearance[i] = 0;
    }
    for (int sample = 0; sample < samples; sample++) {
        const float depth = ((float)sample + 0.5F) * spacing, turn = depth * resolution->curvature;
        const float ahead = depth * (1 - turn * turn / 6),
                    aside = depth * depth / 2 * (1 - turn * turn / 12);
        bv_points points;
        advance(lanes->position.x, lanes->tangent.x, lanes->bend.x, ahead, aside, padded, points.x);
        advance(lanes->position.y, lanes->tangent.y, lanes->bend.y, ahead, aside, padded, points.y);
        advance(lanes->position.z, lanes->tangent.z, lanes->bend.z, ahead, aside, padded, points.z);
        float values[BV_BATCH];
        bv_quick_clearances(task, &points, count, blind, resolution->doubt, values);
        for (int i = 0; i < count; i++)
            lanes->clearance[i] = bv_lesser(values[i], lanes->clearance[i]);
        if (uniform)
            continue;
        bv_densities(task, &points, count, values, NULL);
        for (int i = 0; i < count; i++)
            lanes->cost[i] += values[i] * spacing;
    }
}

static bool passes_samples(const bv_task *task, float step, const bv_beam_state *parent,
                           bv_float3 bend) {
    bv_curve curve = {bv_beam_frame(task, parent), bv_norm(bv_vec_of(bend)), step};
    if (curve.curvature > 0)
        curve.start.normal = bv_unit(bv_vec_of(bend));
    return bv_curve_passes_samples(task, &curve);
}

int bv_beam_expand(const bv_task *task, const bv_beam_resolution *resolution,
                   const bv_beam_moves *moves, const bv_beam_state *states, int first, int count,
                   bv_beam_state *children) {
    assert(count <= BV_BEAM_PARENTS);
    move_lanes lanes;
    lanes.count = 0;
    bool blind = false;
    for (int parent = first; parent < first + count; parent++) {
        add_moves(task, resolution, moves, &states[parent], parent, &lanes, children);
        blind |= bv_bounds_may_miss_free_space(task, bv_beam_position(task, &states[parent]),
                                               resolution->step);
    }
    if (lanes.count == 0)
        return 0;
    sample_moves(task, resolution, blind, &lanes);
    int kept = 0;
    for (int lane = 0; lane < lanes.count; lane++) {
        bv_beam_state child = children[lane];
        child.g +=
            lanes.cost[lane] - resolution->penalty * resolution->unit * lanes.clearance[lane];
        child.f += child.g;
        if (lanes.clearance[lane] >= -resolution->penetration && child.g <= moves->limit &&
            child.f < INFINITY &&
            (!task->world->sampled ||
             passes_samples(task, resolution->step, &states[child.parent], child.bend)))
            children[kept++] = child;
    }
    return kept;
}

double bv_beam_penalty(const bv_task *task, const bv_beam_resolution *resolution,
                       const bv_curve *curve) {
    const int samples = (int)(curve->length / resolution->spacing) + 1;
    const double spacing = curve->length / samples;
    const bool blind = bv_bounds_may_miss_free_space(task, curve->start.position, curve->length);
    double least = 0;
    for (int first = 0; first < samples && least >= -resolution->penetration; first += BV_BATCH) {
        const int count = samples - first < BV_BATCH ? samples - first : BV_BATCH;
        bv_points points;
        float clearances[BV_BATCH];
        bv_task_points(task, curve, (first + 1) * spacing, spacing, count, &points);
        bv_quick_clearances(task, &points, count, blind, resolution->doubt, clearances);
        for (int i = 0; i < count; i++)
            least = bv_min(least, clearances[i]);
    }
    if (least < -resolution->penetration || !bv_curve_passes_samples(task, curve))
        return INFINITY;
    return -resolution->penalty * resolution->unit * least;
}
