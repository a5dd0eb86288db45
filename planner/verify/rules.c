#include "planner/verify/rules.h"

#include "planner/verify/approach_arc.h"
#include "planner/verify/controls.h"
#include "planner/verify/goal_miss.h"
#include "planner/verify/trig.h"

/* The directions within an angle, and the allowance, of a unit axis. */
typedef struct cone {
    bv_vec axis;
    bool everywhere;
    bv_interval sine, cosine;
} cone;

static cone cone_of(bv_vec axis, double angle) {
    const bv_trig edge = bv_trig_of(bv_min(angle + BV_ALLOWANCE, BV_PI));
    return (cone){axis, angle + BV_ALLOWANCE >= BV_PI, bv_around(edge.sine, 2 * BV_TRIG_ERROR),
                  bv_around(edge.cosine, 2 * BV_TRIG_ERROR)};
}

/* The cone's axis, in the axes of a tip. */
typedef struct bearing {
    bv_interval x, y, z;
} bearing;

static bearing bearing_of(const cone *c, const bv_tip *tip) {
    const double error = 8 * BV_ROUNDOFF;
    return (bearing){bv_tip_component(tip, tip->normal, c->axis, error),
                     bv_tip_component(tip, tip->binormal, c->axis, error),
                     bv_tip_component(tip, tip->tangent, c->axis, error)};
}

/* Tests the sine of what is left of the angle, since cosines cannot tell small angles apart. */
static bool cone_holds(const cone *c, bv_interval sine, bv_interval cosine, double *angle) {
    if (c->everywhere || cosine.low > c->cosine.high ||
        bv_minus(bv_times(c->sine, cosine), bv_times(c->cosine, sine)).low >= 0)
        return true;
    *angle = atan2(sine.high, cosine.low);
    return false;
}

static bool tip_points_within(const cone *c, const bv_tip *tip, double *angle) {
    const bearing b = bearing_of(c, tip);
    return cone_holds(c, bv_hypotenuse(b.x, b.y), b.z, angle);
}

/* The angle to the axis peaks within a piece only if the piece first bends away from the axis and
 * then toward it. At that peak the tangent is opposite to the axis's shadow on its plane. */
static bool piece_keeps_turn(const cone *c, const bv_stretch *piece, bv_ruling *ruling) {
    const bearing from = bearing_of(c, &piece->from);
    if (from.x.low < 0 && from.z.low < 0 && bearing_of(c, &piece->to).x.high > 0 &&
        !cone_holds(c, bv_magnitude(from.y), bv_minus(bv_exactly(0), bv_hypotenuse(from.x, from.z)),
                    &ruling->amount)) {
        const double along = atan2(-from.x.low, -from.z.low) / piece->curvature;
        ruling->depth = piece->depth + bv_clamp(along, 0, piece->length);
        return false;
    }
    ruling->depth = piece->depth + piece->length;
    return tip_points_within(c, &piece->to, &ruling->amount);
}

static bool arc_keeps_turn(const cone *c, const bv_stretch *arc, bv_ruling *ruling) {
    /* A cosine changes no faster than its angle, which settles nearly every arc. */
    const double least = bearing_of(c, &arc->from).z.low - arc->curvature * arc->length;
    if (c->everywhere || least > c->cosine.high + BV_ALLOWANCE)
        return true;
    const size_t parts = bv_stretch_parts(arc, INFINITY, 0.5);
    for (size_t p = 0; p < parts; p++) {
        const bv_stretch piece = bv_stretch_part(arc, p, parts);
        if (!piece_keeps_turn(c, &piece, ruling))
            return false;
    }
    return true;
}

bool bv_arc_is_well_formed(bv_arc arc) {
    return fabs(arc.roll) <= BV_GREATEST_ANGLE && arc.length >= 0 &&
           fabs(arc.curvature * arc.length) <= BV_GREATEST_ANGLE;
}

static bv_ruling rule_on_numbers(const bv_query *query, const bv_arc *arcs, size_t count) {
    const double greatest = 1 / query->min_radius * (1 + BV_ALLOWANCE);
    bv_interval length = bv_exactly(query->inserted);
    double depth = 0;
    for (size_t a = 0; a < count; a++) {
        const double curvature = arcs[a].curvature;
        if (!bv_arc_is_well_formed(arcs[a]))
            return (bv_ruling){.violation = BV_BREAKS_ARC, .depth = depth, .arc = a};
        if (curvature < 0 || curvature > greatest)
            return (bv_ruling){BV_BREAKS_CURVATURE, depth, .arc = a, .amount = curvature};
        length = bv_plus(length, bv_exactly(arcs[a].length));
        depth += arcs[a].length;
    }
    if (!(bv_minus(length, bv_exactly(query->max_length)).high <= BV_ALLOWANCE))
        return (bv_ruling){BV_BREAKS_LENGTH, query->max_length - query->inserted,
                           .amount = length.high};
    return bv_rule_on_controls(&query->controls, arcs, count);
}

static bv_ruling rule_on_goal(const bv_goal *goal, const bv_stretch *last) {
    bv_ruling ruling = {.depth = last->depth + last->length};
    ruling.amount = bv_goal_miss(goal, &last->to);
    if (!(ruling.amount <= BV_ALLOWANCE)) {
        ruling.violation = BV_BREAKS_GOAL;
    } else if (goal->directed) {
        const cone c = cone_of(goal->direction, goal->direction_tolerance);
        if (!tip_points_within(&c, &last->to, &ruling.amount))
            ruling.violation = BV_BREAKS_GOAL_DIRECTION;
    }
    return ruling;
}

/* Of two misses, the one that passes more rules is nearer. */
static bv_ruling rule_on_goals(const bv_goal *goals, size_t count, const bv_stretch *last) {
    bv_ruling best = rule_on_goal(&goals[0], last);
    for (size_t g = 1; g < count && best.violation != BV_BREAKS_NOTHING; g++) {
        const bv_ruling ruling = rule_on_goal(&goals[g], last);
        if (ruling.violation == BV_BREAKS_NOTHING || ruling.violation > best.violation ||
            (ruling.violation == best.violation && ruling.amount < best.amount)) {
            best = ruling;
            best.goal = g;
        }
    }
    return best;
}

static bv_status rule_on_filter(const bv_query *query, const bv_arc *arcs, size_t count,
                                bv_ruling *ruling, char *why) {
    int accepted = 0;
    if (query->plan_filter(query->plan_filter_user, &query->start, arcs, count, &accepted) != 0)
        return bv_fail(why, BV_BAD_CALLBACK, "the plan filter failed");
    if (!accepted)
        ruling->violation = BV_BREAKS_FILTER;
    return BV_OK;
}

bv_status bv_rule_on_plan(const bv_world *world, const bv_query *query, const bv_goal *goals,
                          size_t goal_count, const bv_arc *arcs, size_t count, bv_ruling *ruling,
                          char *why) {
    *ruling = rule_on_numbers(query, arcs, count);
    if (ruling->violation != BV_BREAKS_NOTHING)
        return BV_OK;
    const cone limit = cone_of(query->entry_direction, query->max_turn);
    const bv_tip start = bv_tip_at(&query->start);
    bv_stretch arc = bv_stretch_at(&start, 0);
    bv_approach approach = bv_approach_deciding(world, query, why);
    bv_ruling turn = {.violation = BV_BREAKS_TURN};
    bool keeps_turn = true;
    /* The first round is the start alone, which is all there is of a plan with no arcs. */
    for (size_t a = 0; a <= count; a++) {
        if (a > 0)
            bv_stretch_follow(&arc, arcs[a - 1]);
        keeps_turn = keeps_turn && arc_keeps_turn(&limit, &arc, &turn);
        if (keeps_turn)
            bv_approach_arc(&approach, &arc);
    }
    *ruling = rule_on_goals(goals, goal_count, &arc);
    turn.goal = ruling->goal;
    if (!keeps_turn)
        *ruling = turn;
    else if (approach.obstacle >= 0)
        *ruling = (bv_ruling){BV_BREAKS_COLLISION, approach.depth, .obstacle = approach.obstacle,
                              .amount = approach.clearance, .goal = ruling->goal};
    if (approach.status == BV_OK && ruling->violation == BV_BREAKS_NOTHING && query->plan_filter)
        return rule_on_filter(query, arcs, count, ruling, why);
    return approach.status;
}
