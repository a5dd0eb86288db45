#include "planner/bound/relaxed_path.h"

#include "planner/bound/lattice/stencil.h"
#include "planner/bound/tuning.h"
#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/task/goal.h"

enum { MOST_PROBES = 256 };

typedef struct state {
    int position[2], slope[2];
    int h;
    bool finishes;
} state;

static void consider(state *best, const bv_segment *segment, state s) {
    const bv_column *column = bv_segment_column(segment, s.position[0] >> 2, s.position[1] >> 2);
    const ptrdiff_t tile = bv_column_tile(segment, column, s.slope[0], s.slope[1]);
    if (tile < 0)
        return;
    const int lane = BV_SIDE * (s.position[1] & 3) + (s.position[0] & 3);
    const bv_terminal finish = segment->finishes[tile];
    s.h = segment->states[tile].h.lane[lane];
    s.finishes = finish.lanes >> lane & 1 && finish.cost == s.h;
    if (s.h < best->h)
        *best = s;
}

static state first_state(const bv_segment *segment) {
    state best = {.h = BV_NEVER};
    for (int y = segment->slopes.low[1]; y < segment->slopes.high[1]; y++)
        for (int x = segment->slopes.low[0]; x < segment->slopes.high[0]; x++)
            consider(&best, segment, (state){.slope = {x, y}});
    return best;
}

static void consider_positions(state *best, const bv_segment *segment, bv_rect positions, state s) {
    for (s.position[1] = positions.low[1]; s.position[1] < positions.high[1]; s.position[1]++)
        for (s.position[0] = positions.low[0]; s.position[0] < positions.high[0]; s.position[0]++)
            consider(best, segment, s);
}

static state next_state(const bv_segment *segment, const state *from) {
    const bv_segment *next = segment + 1;
    const int x = from->position[0] + from->slope[0], y = from->position[1] + from->slope[1];
    const int wide = segment->index == 0 ? 1 : 2;
    const bv_rect positions =
        bv_rect_rescaled((bv_rect){{x, y}, {x + wide, y + wide}}, segment, next);
    const bv_rect slopes =
        bv_rect_rescaled(bv_rect_cell(from->slope[0], from->slope[1]), segment, next);
    state best = {.h = BV_NEVER};
    for (int n = 0; n < (int)bv_rect_area(&slopes); n++) {
        const bv_filtered s =
            bv_stencil_of(&next->stencils, slopes.low[0] + (n & 1), slopes.low[1] + (n >> 1));
        for (int down = -s.reach; down <= s.reach; down++)
            for (int across = s.spans[down].low; across <= s.spans[down].high; across++)
                consider_positions(&best, next, positions,
                                   (state){.slope = {s.x + across, s.y + down}});
    }
    return best;
}

/* False if the path escapes. */
static bool follow(bv_relaxed_path *route, const bv_segment *segment, const bv_goal_frame *frame,
                   state s) {
    route->count = 0;
    route->blur = 0;
    for (; s.h < BV_NEVER; segment++) {
        const bv_vec position = bv_segment_position(segment, s.position[0], s.position[1]);
        route->points[route->count++] = bv_from_goal_frame(frame, position);
        route->blur = bv_max(route->blur, segment->cell);
        if (s.finishes)
            break;
        s = next_state(segment, &s);
    }
    route->points[route->count++] = bv_from_goal_frame(frame, (bv_vec){0, 0, frame->distance});
    return s.finishes &&
           (segment->index + 1) * segment->spacing >= frame->distance - frame->tolerance;
}

void bv_relaxed_path_trace(bv_relaxed_path *route, const bv_level *level,
                           const bv_goal_frame *frame) {
    const state first = first_state(level->segments);
    bv_relaxed_path traced;
    if (first.h < BV_NEVER && follow(&traced, level->segments, frame, first)) {
        *route = traced;
        route->is_new = bv_relaxed_path_is_telling(route);
    }
}

bool bv_relaxed_path_is_telling(const bv_relaxed_path *route) {
    return route->count > 0 && route->blur < BV_TELLING_CELL;
}

typedef struct graze {
    double clearance, depth;
    int obstacle;
} graze;

static int probe_route(const bv_relaxed_path *route, const bv_task *task,
                       graze grazes[MOST_PROBES]) {
    /* The last leg, to the goal's centre, is no part of a plan. */
    const int legs = (int)route->count - 2, probes = bv_lesser(6 * legs + 1, MOST_PROBES);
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
