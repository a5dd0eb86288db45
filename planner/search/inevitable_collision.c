/* A plan passes from cube to neighbouring cube, and none of them is out of reach or forbidden
 * throughout. So if growing through such cubes never comes to the goal, there is no plan. */
#include "planner/search/inevitable_collision.h"

#include "planner/search/heap.h"
#include "planner/search/tuning.h"
#include "planner/task/collision.h"

#include <string.h>

/* A cube's name is its three indices in ten bits each. No growth of MOST_CUBES gets 500 cubes from
 * the middle, since each step along an axis also names the cubes beside it. */
enum { MOST_CUBES = 1024, SEEN_BITS = 11, AXIS_BITS = 10, MIDDLE = 1 << (AXIS_BITS - 1) };

typedef struct region {
    const bv_task *task;
    bv_sphere goal; /* its outer ball */
    bv_frame tip;
    bv_vec binormal, axis; /* `axis` points from the tip to the goal */
    double side, slack;    /* of a cube, and half its diagonal */
    double remaining;
    bool has_trumpet, has_olive;
    double olive_along, olive_aside; /* the centre of the olive's arc */
} region;

typedef struct growth {
    uint32_t seen[1 << SEEN_BITS];
    uint64_t keys[MOST_CUBES + 8];
    bv_heap frontier; /* nearest to the goal first, which ends an open case soonest */
    int count;
} growth;

static region region_of(const bv_task *task, const bv_frame *frame, double depth) {
    const bv_sphere goal = bv_goal_outer_ball(&task->query.goal);
    const double r = task->radius, tau = goal.radius;
    const bv_vec to_goal = bv_sub(goal.centre, frame->position);
    const double d = bv_norm(to_goal);
    region made = {.task = task, .goal = goal, .tip = *frame, .binormal = bv_frame_binormal(frame)};
    made.side = bv_clamp(BV_REGION_CUBE_RADII * task->inflation, BV_SMALLEST_REGION_CUBE,
                         BV_LARGEST_REGION_CUBE);
    made.slack = made.side * sqrt(3) / 2 + BV_SAFETY;
    made.remaining = task->length - depth;
    made.has_trumpet = made.remaining < BV_PI * r;
    made.has_olive = made.has_trumpet && d > tau && d < 2 * r - tau;
    if (made.has_olive) {
        const double cosine = bv_min((d * d + 2 * r * tau - tau * tau) / (2 * d * r), 1);
        made.axis = bv_scale(to_goal, 1 / d);
        made.olive_along = r * cosine;
        made.olive_aside = r * sqrt(1 - cosine * cosine);
    }
    return made;
}

/* From the tip. The cubes lie along its axes, so the trumpet's neck takes the fewest. */
static bv_vec offset_of(const region *space, uint32_t cube) {
    const uint32_t mask = (1U << AXIS_BITS) - 1;
    const int x = (int)(cube & mask) - MIDDLE, y = (int)(cube >> AXIS_BITS & mask) - MIDDLE;
    const int z = (int)(cube >> 2 * AXIS_BITS) - MIDDLE;
    const bv_vec across = bv_add_scaled(bv_scale(space->tip.normal, x), space->binormal, y);
    return bv_scale(bv_add_scaled(across, space->tip.tangent, z), space->side);
}

/* The squared distance to the point `along` the unit `axis` and `aside` from it, toward `offset`.
 */
static double to_ring(bv_vec offset, bv_vec axis, double along, double aside) {
    const double axial = bv_dot(offset, axis);
    const double radial = sqrt(bv_max(bv_dot(offset, offset) - axial * axial, 0));
    return (axial - along) * (axial - along) + (radial - aside) * (radial - aside);
}

static bool may_be_reached(const region *space, bv_vec offset, double to_goal) {
    const double r = space->task->radius, slack = space->slack;
    if (bv_norm(offset) + to_goal > space->remaining + space->goal.radius + 2 * slack)
        return false;
    const double inner = bv_max(r - slack, 0);
    if (space->has_trumpet && (bv_dot(offset, space->tip.tangent) < -slack ||
                               to_ring(offset, space->tip.tangent, 0, r) < inner * inner))
        return false;
    return !space->has_olive || to_ring(offset, space->axis, space->olive_along,
                                        -space->olive_aside) <= (r + slack) * (r + slack);
}

static bool is_new(growth *grown, uint32_t cube) {
    uint32_t at = cube * 0x9e3779b1U >> (32 - SEEN_BITS);
    while (grown->seen[at] && grown->seen[at] != cube)
        at = (at + 1) % (1U << SEEN_BITS);
    if (grown->seen[at])
        return false;
    grown->seen[at] = cube;
    grown->count++;
    return true;
}

/* Returns whether the cube touches the goal ball. */
static bool grow_into(const region *space, growth *grown, uint32_t cube) {
    if (!is_new(grown, cube))
        return false;
    const bv_vec offset = offset_of(space, cube);
    const double to_goal = bv_distance(bv_add(space->tip.position, offset), space->goal.centre);
    if (!may_be_reached(space, offset, to_goal))
        return false;
    const uint64_t order = (uint64_t)bv_min(64 * to_goal / space->side, UINT32_MAX);
    bv_heap_push(&grown->frontier, order << 32 | cube);
    return to_goal <= space->goal.radius + space->slack;
}

bool bv_collision_is_inevitable(const bv_task *task, const bv_frame *frame, double depth) {
    const region space = region_of(task, frame, depth);
    growth grown;
    memset(grown.seen, 0, sizeof grown.seen);
    grown.frontier = (bv_heap){grown.keys, 0, sizeof grown.keys / sizeof *grown.keys};
    grown.count = 0;
    bool open = grow_into(&space, &grown, MIDDLE | MIDDLE << AXIS_BITS | MIDDLE << 2 * AXIS_BITS);
    while (!open && grown.frontier.count > 0) {
        const uint32_t cube = (uint32_t)bv_heap_pop(&grown.frontier);
        const bv_vec centre = bv_add(frame->position, offset_of(&space, cube));
        if (bv_forbidding_obstacle(task, centre, space.slack) >= 0)
            continue;
        for (int axis = 0; axis < 3; axis++) {
            open |= grow_into(&space, &grown, cube + (1U << axis * AXIS_BITS));
            open |= grow_into(&space, &grown, cube - (1U << axis * AXIS_BITS));
        }
        open |= grown.count > MOST_CUBES;
    }
    return !open;
}
