#include "planner/bound/relaxed_path.h"

#include "planner/bound/tuning.h"
#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/task/goal.h"

enum { MOST_PROBES = 256 };

typedef struct step {
    bv_lattice_state state;
    int h;
} step;

static void consider_row(step *best, const bv_segment *segment, const int position[2], int low,
                         int high, int y) {
    int x = 0;
    const int h = bv_segment_least_in_row(segment, position, low, high, y, best->h, &x);
    if (h < best->h)
        *best = (step){{{position[0], position[1]}, {x, y}}, h};
}

static step first_step(const bv_segment *segment) {
    const bv_rect slopes = bv_rect_refined(segment->blocks, 2);
    step best = {.h = BV_NEVER};
    for (int y = slopes.low[1]; y < slopes.high[1]; y++)
        consider_row(&best, segment, (const int[2]){0, 0}, slopes.low[0], slopes.high[0] - 1, y);
    return best;
}

/* Tries the slopes that can follow any of `slopes`, which lie in one block. */
static void consider_turns(step *best, const bv_chart *chart, const bv_segment *segment,
                           const int position[2], bv_rect slopes) {
    const bv_column *column = bv_segment_column(segment, position[0] >> 2, position[1] >> 2);
    const int x = slopes.low[0] >> 2, y = slopes.low[1] >> 2;
    if (!column || !bv_rect_holds(&column->arrivals, x, y))
        return;
    const bv_charted *entry = bv_chart_at(chart, segment->slope_halvings, x, y);
    const bv_stencil_row *rows = bv_chart_stencil(chart, entry);
    for (int from = slopes.low[1]; from < slopes.high[1]; from++)
        for (int down = -entry->reach; down <= entry->reach; down++)
            consider_row(best, segment, position, slopes.low[0] + rows[down].low,
                         slopes.high[0] - 1 + rows[down].high, from + down);
}

static step next_step(const bv_chart *chart, const bv_segment *segment,
                      const bv_lattice_state *from) {
    const bv_segment *next = segment + 1;
    const int x = from->position[0] + (from->slope[0] >> bv_fineness(segment));
    const int y = from->position[1] + (from->slope[1] >> bv_fineness(segment));
    const int wide = segment->index == 0 ? 1 : 2;
    const bv_rect positions = bv_rect_rescaled((bv_rect){{x, y}, {x + wide, y + wide}},
                                               next->halvings - segment->halvings);
    const bv_rect slopes = bv_rect_rescaled(bv_rect_cell(from->slope[0], from->slope[1]),
                                            next->slope_halvings - segment->slope_halvings);
    step best = {.h = BV_NEVER};
    for (int down = positions.low[1]; down < positions.high[1]; down++)
        for (int across = positions.low[0]; across < positions.high[0]; across++)
            consider_turns(&best, chart, next, (const int[2]){across, down}, slopes);
    return best;
}

/* False if the path escapes. */
static bool follow(bv_relaxed_path *route, const bv_pass *pass) {
    const bv_goal_frame *frame = pass->frame;
    const bv_segment *segment = pass->level->segments;
    route->count = 0;
    route->blur = 0;
    for (step s = first_step(segment); s.h < BV_NEVER; segment++) {
        const bv_vec position =
            bv_segment_position(segment, s.state.position[0], s.state.position[1]);
        route->points[route->count++] = bv_from_goal_frame(frame, position);
        route->blur = bv_max(route->blur, segment->cell);
        if (bv_segment_state(segment, s.state).terminal == s.h) {
            const bv_sphere end =
                bv_goal_inner_ball(&pass->task->query.goal, route->points[route->count - 1]);
            route->points[route->count++] = end.centre;
            route->is_telling = route->blur < BV_TELLING_CELL * frame->radius;
            return bv_may_end_by(frame, position.z + segment->spacing) &&
                   bv_distance(position, frame->goal) <
                       frame->tolerance + 2 * segment->cell +
                           segment->spacing * hypot(1, frame->steepest);
        }
        s = next_step(&pass->chart, segment, &s.state);
    }
    return false;
}

bv_path_end bv_relaxed_path_trace(bv_relaxed_path *route, const bv_pass *pass) {
    bv_relaxed_path traced;
    if (pass->proved >= pass->limit)
        return BV_NO_PATH;
    if (!follow(&traced, pass))
        return pass->frame->may_escape ? BV_PATH_ESCAPES : BV_NO_PATH;
    *route = traced;
    route->is_new = route->is_telling;
    return BV_PATH_ARRIVES;
}

typedef struct graze {
    double clearance, depth;
    int obstacle;
} graze;

static int probe_route(const bv_relaxed_path *route, const bv_task *task,
                       graze grazes[MOST_PROBES]) {
    /* The last leg, to the goal's centre, is no part of a plan. */
    const int legs = (int)route->count - 2, probes = bv_int_min(6 * legs + 1, MOST_PROBES);
    double depth = task->query.inserted;
    bv_vec last = task->start.position;
    int count = 0;
    for (int i = 1; i < probes; i++) {
        const double along = (double)i * legs / (probes - 1);
        const bv_vec *leg = &route->points[(int)along];
        const bv_vec point = bv_add_scaled(leg[0], bv_sub(leg[1], leg[0]), along - (int)along);
        const bv_contact contact = bv_nearest_contact(task, point, route->blur);
        depth += bv_distance(last, point);
        last = point;
        if (contact.obstacle >= 0)
            grazes[count++] = (graze){contact.clearance, depth, contact.obstacle};
    }
    return count;
}

/* A deep graze is dated from where the route went in. */
static double meeting_depth(const graze *grazes, const graze *closest) {
    while (grazes < closest && !(grazes->obstacle == closest->obstacle && grazes->clearance < 0))
        grazes++;
    return grazes->depth;
}

bv_culprits bv_relaxed_path_culprits(const bv_relaxed_path *route, const bv_task *task) {
    graze grazes[MOST_PROBES];
    bool is_taken[MOST_PROBES] = {false};
    bv_culprits culprits = {.count = 0};
    const int count = probe_route(route, task, grazes);
    for (int taken = 0; taken < count; taken++) {
        int closest = -1;
        for (int i = 0; i < count; i++)
            if (!is_taken[i] && (closest < 0 || grazes[i].clearance < grazes[closest].clearance))
                closest = i;
        is_taken[closest] = true;
        bv_culprits_add(&culprits, grazes[closest].obstacle,
                        meeting_depth(grazes, &grazes[closest]));
    }
    return culprits;
}

bv_culprits bv_direct_culprits(const bv_task *task) {
    enum { LEGS = 64 };
    const bv_sphere ball = bv_goal_first_ball(task);
    const bv_dubins way = bv_dubins_to_ball(&task->start, ball.centre, ball.radius, task->radius);
    if (!way.exists)
        return (bv_culprits){.count = 0};
    bv_arc arcs[2];
    bv_dubins_arcs(&task->start, ball.centre, &way, task->curvature, arcs);
    bv_relaxed_path route = {.count = LEGS + 2};
    for (int i = 0; i <= LEGS + 1; i++)
        route.points[i] =
            bv_plan_frame(&task->start, arcs, 2, (way.turning + way.straight) * i / LEGS).position;
    return bv_relaxed_path_culprits(&route, task);
}
