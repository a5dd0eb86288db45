/* One cycle replaces a part of an arc with a bend, a straight and a bend. It ends on the same pose,
 * points in the same directions and is no longer, so it keeps the goal, turn and length rules even
 * on their limits. (The paper's straight, bend, straight is longer.) Only obstacles can object, and
 * as cycles don't disturb each other, only those that collide need to be halved.
 * proofs/coq/DutyCycle.v has duty_cycle_same_end, duty_cycle_is_no_longer and duty_cycle_deviation.
 */
#include "planner/verify/duty.h"

#include "planner/verify/approach_arc.h"
#include "planner/verify/rules.h"
#include "planner/verify/trig.h"

static const double CYCLE_TURN = 0.5, SHORTEST_CYCLE = 1e-4;
enum { ATTEMPTS = 4 };

typedef struct cycler {
    const bv_world *world;
    const bv_query *query;
    double curvature; /* the needle's own */
    bv_cycled_plan *schedule;
    double roll; /* still to be made, before the next arc */
    char *why;
} cycler;

static bv_status append(cycler *c, double curvature, double length, double depth) {
    bv_cycled_plan *schedule = c->schedule;
    if (schedule->count > 0 && c->roll == 0 &&
        schedule->arcs[schedule->count - 1].curvature == curvature) {
        schedule->arcs[schedule->count - 1].length += length;
        return BV_OK;
    }
    if (schedule->count == schedule->capacity)
        return bv_fail(c->why, BV_PAST_LIMIT,
                       "%zu arcs reach only to depth %.3f mm: allow a larger deviation, or, if the "
                       "plan runs along an obstacle, plan with a margin",
                       schedule->capacity, depth);
    schedule->arcs[schedule->count++] = (bv_arc){c->roll, curvature, length};
    c->roll = 0;
    return BV_OK;
}

/* A cycle of length l cuts inside its arc by (R - r)(1 - cos(l / 2R)), at most this times l^2. */
static double deviation_rate(const cycler *c, double curvature) {
    return curvature * (1 - curvature / c->curvature) / 8;
}

static bv_approach try_cycle(const cycler *c, const bv_stretch *part, const bv_arc cycle[3]) {
    bv_approach approach = bv_approach_deciding(c->world, c->query, c->why);
    approach.clearance /= 2; /* leaves room for the rounding of the whole schedule */
    bv_stretch arc = bv_stretch_at(&part->from, part->depth);
    for (int i = 0; i < 3; i++) {
        bv_stretch_follow(&arc, cycle[i]);
        bv_approach_arc(&approach, &arc);
    }
    return approach;
}

static bv_status cycle_part(cycler *c, const bv_stretch *part) {
    const double duty = part->curvature / c->curvature, length = part->length;
    const bv_arc bend = {0, c->curvature, duty * length / 2};
    const double straight = (1 - duty) * length * bv_trig_of(part->curvature * length / 2).sinc;
    const bv_arc cycle[3] = {bend, {0, 0, straight}, bend};
    const bv_approach approach = try_cycle(c, part, cycle);
    bv_status status = approach.status;
    if (status == BV_OK && approach.obstacle < 0) {
        c->schedule->deviation =
            bv_max(c->schedule->deviation, deviation_rate(c, part->curvature) * length * length);
        for (int i = 0; i < 3 && status == BV_OK; i++)
            status = append(c, cycle[i].curvature, cycle[i].length, part->depth);
        return status;
    }
    if (status == BV_OK && length < SHORTEST_CYCLE)
        return bv_fail(c->why, BV_PAST_LIMIT,
                       "the plan leaves no room to cycle beside \"%s\" at depth %.3f mm: plan with "
                       "a margin",
                       bv_obstacle_name(c->world, approach.obstacle), approach.depth);
    for (size_t side = 0; side < 2 && status == BV_OK; side++) {
        const bv_stretch half = bv_stretch_part(part, side, 2);
        status = cycle_part(c, &half);
    }
    return status;
}

static bv_status cycle_arc(cycler *c, const bv_stretch *arc, double deviation) {
    if (arc->length == 0)
        return append(c, 0, 0, arc->depth);
    if (arc->curvature == 0 || arc->curvature >= c->curvature * (1 - BV_ALLOWANCE))
        return append(c, arc->curvature, arc->length, arc->depth);
    const double longest = sqrt(deviation / deviation_rate(c, arc->curvature));
    const size_t parts = bv_stretch_parts(arc, longest, CYCLE_TURN);
    bv_status status = BV_OK;
    for (size_t p = 0; p < parts && status == BV_OK; p++) {
        const bv_stretch part = bv_stretch_part(arc, p, parts);
        status = cycle_part(c, &part);
    }
    return status;
}

static bv_status cycle_plan(cycler *c, const bv_arc *arcs, size_t count, double deviation) {
    const bv_tip start = bv_tip_at(&c->query->start);
    bv_stretch arc = bv_stretch_at(&start, 0);
    bv_status status = BV_OK;
    c->schedule->count = 0;
    c->schedule->deviation = 0;
    for (size_t a = 0; a < count && status == BV_OK; a++) {
        bv_stretch_follow(&arc, arcs[a]);
        c->roll = arcs[a].roll;
        status = cycle_arc(c, &arc, deviation);
    }
    return status;
}

bv_status bv_duty_cycle(const bv_world *world, const bv_query *query, const bv_goal *goals,
                        size_t goal_count, const bv_arc *arcs, size_t count, double deviation,
                        bv_cycled_plan *schedule, char *why) {
    bv_query unlimited = *query; /* the limits on the controls are for the plan's arcs */
    unlimited.controls = (bv_control_limits){0};
    query = &unlimited;
    cycler c = {world, query, 1 / query->min_radius, schedule, 0, why};
    bv_ruling ruling = {0};
    /* Joining arcs moves a yes/no obstacle's samples, so the whole may fail where no cycle did. */
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        bv_status status = cycle_plan(&c, arcs, count, deviation);
        if (status == BV_OK)
            status = bv_rule_on_plan(world, query, goals, goal_count, schedule->arcs,
                                     schedule->count, &ruling, why);
        if (status != BV_OK || ruling.violation == BV_BREAKS_NOTHING)
            return status;
        if (ruling.violation != BV_BREAKS_COLLISION || schedule->deviation == 0)
            break;
        deviation = schedule->deviation / 4;
    }
    return bv_fail(
        why, BV_PAST_LIMIT,
        "the plan is so near a limit at depth %.3f mm that its %zu cycled arcs cannot be "
        "certified: plan with some room to spare",
        ruling.depth, schedule->count);
}
