#include "capi/core/surface.h"
#include "planner/base/memory.h"
#include "planner/refine/long_steps.h"
#include "planner/verify/clearance.h"
#include "planner/verify/duty.h"
#include "planner/verify/integral.h"
#include "planner/verify/rules.h"

#include <bevel/check.h>
#include <stdio.h>
#include <string.h>

_Static_assert((int)BEVEL_VIOLATION_COLLISION == BV_BREAKS_COLLISION &&
                   (int)BEVEL_VIOLATION_TOTAL_ROLL == BV_BREAKS_TOTAL_ROLL,
               "violations keep their numbers");

#define DEGREES (180 / BV_PI)

/* A plan and all that it is held against. */
typedef struct trial {
    const bv_world *world;
    bevel_query whole;
    bv_query query;
    bv_goal *goals;
    size_t goal_count;
    const bv_arc *arcs;
    size_t count;
    bv_ruling ruling;
    bool has_bad_start;
    char start_fault[BV_MESSAGE_SIZE];
} trial;

/* Checks the arguments, and leaves the goals and the ruling out. */
static bevel_error set_up_trial(trial *t, const bevel_world *world, const bevel_query *query,
                                const bevel_arc *arcs, size_t count, bevel_message *why) {
    *t = (trial){.world = (const void *)world, .arcs = bv_arcs_of(arcs), .count = count};
    const bevel_error error = bv_accept_world_and_query(world, query, &t->whole, why);
    if (error)
        return error;
    if ((count > 0 && !bv_check_given("arcs", arcs, why)) ||
        !bv_check_range("count", (double)count, 0, BV_MAX_ARCS, why))
        return BEVEL_ERROR_ARGUMENT;
    t->query = bv_single_query(&t->whole);
    return BEVEL_OK;
}

/* The same, and rules on the plan. Release t->goals whatever it returns. */
static bevel_error try_plan(trial *t, const bevel_world *world, const bevel_query *query,
                            const bevel_arc *arcs, size_t count, bevel_message *why) {
    const bevel_error error = set_up_trial(t, world, query, arcs, count, why);
    if (error)
        return error;
    bv_status status = BV_OK;
    t->has_bad_start = !bv_start_is_offered(&t->whole, t->start_fault);
    t->goal_count = bevel_query_goal_count(&t->whole);
    t->goals = bv_allocate(NULL, t->goal_count, sizeof *t->goals, &status);
    for (size_t g = 0; t->goals && g < t->goal_count; g++)
        t->goals[g] = bv_query_pair(&t->whole, 0, g).goal;
    if (status == BV_OK)
        status = bv_rule_on_plan(t->world, &t->query, t->goals, t->goal_count, t->arcs, count,
                                 &t->ruling, bv_text(why));
    return bv_error_from(status, why);
}

static bool is_valid(const trial *t) {
    return t->ruling.violation == BV_BREAKS_NOTHING && !t->has_bad_start;
}

/* How much of a name fits in a sentence, cut between UTF-8 characters. */
static int shown_bytes(const char *name) {
    size_t bytes = strnlen(name, 180);
    while (bytes > 0 && (name[bytes] & 0xC0) == 0x80)
        bytes--;
    return (int)bytes;
}

static void explain(const trial *t, char *text, size_t size) {
    if (t->has_bad_start) {
        snprintf(text, size, "%.*s", shown_bytes(t->start_fault), t->start_fault);
        return;
    }
    const bv_ruling *r = &t->ruling;
    const bool collides = r->violation == BV_BREAKS_COLLISION;
    const char *name = collides ? bv_obstacle_name(t->world, r->obstacle) : "";
    switch (r->violation) {
    case BV_BREAKS_NOTHING:
        text[0] = '\0';
        break;
    case BV_BREAKS_ARC:
        snprintf(text, size, "arc %zu has a negative length, or a number too large or not finite",
                 r->arc);
        break;
    case BV_BREAKS_CURVATURE:
        snprintf(text, size, "arc %zu has a curvature of %.12g, outside 0 to %.12g", r->arc,
                 r->amount, 1 / t->query.min_radius);
        break;
    case BV_BREAKS_LENGTH:
        snprintf(text, size, "it is %.3g mm too long for a needle of %g mm",
                 r->amount - t->query.max_length, t->query.max_length);
        break;
    case BV_BREAKS_TURN:
        snprintf(text, size, "at depth %.3f mm it turns %.3g degrees past the limit of %g",
                 r->depth, (r->amount - t->query.max_turn) * DEGREES, t->query.max_turn * DEGREES);
        break;
    case BV_BREAKS_COLLISION:
        snprintf(text, size, "at depth %.3f mm it comes too near \"%.*s\"", r->depth,
                 shown_bytes(name), name);
        break;
    case BV_BREAKS_GOAL:
        snprintf(text, size, "it ends %.3g mm outside %s goal", r->amount,
                 t->goal_count > 1 ? "the nearest" : "the");
        break;
    case BV_BREAKS_GOAL_DIRECTION:
        snprintf(text, size, "it ends pointing %.3g degrees outside the goal's tolerance",
                 (r->amount - t->goals[r->goal].direction_tolerance) * DEGREES);
        break;
    case BV_BREAKS_FILTER:
        snprintf(text, size, "the plan filter refuses it");
        break;
    case BV_BREAKS_ARC_COUNT:
        snprintf(text, size, "it has %zu arcs, over the limit of %zu", t->count,
                 t->query.controls.max_arcs);
        break;
    case BV_BREAKS_ARC_LENGTH:
        snprintf(text, size, "arc %zu is %.12g mm long, under the limit of %g", r->arc, r->amount,
                 t->query.controls.min_arc_length);
        break;
    case BV_BREAKS_TOTAL_ROLL:
        snprintf(text, size, "by arc %zu it has rolled %.3g degrees past the limit of %.1f", r->arc,
                 (r->amount - t->query.controls.max_total_roll) * DEGREES,
                 t->query.controls.max_total_roll * DEGREES);
        break;
    }
}

/* Keeps the work in proportion to the needle, whatever numbers a stranger's plan holds. */
static bool is_measurable(const trial *t) {
    for (size_t a = 0; a < t->count; a++)
        if (!bv_arc_is_well_formed(t->arcs[a]) ||
            fabs(t->arcs[a].curvature) * t->query.min_radius > 2)
            return false;
    return bv_plan_length(t->arcs, t->count) <= 2 * t->query.max_length + BV_ALLOWANCE;
}

static bv_status measure(const trial *t, bevel_verdict *verdict, char *why) {
    const bv_approach nearest = bv_least_clearance(t->world, &t->query, t->arcs, t->count, why);
    if (nearest.status != BV_OK)
        return nearest.status;
    const bv_frame start = bv_frame_from_pose(&t->query.start);
    /* A capsule test may have proved more than a callback's distance shows. */
    verdict->clearance = bv_max(verdict->valid ? -BV_ALLOWANCE : -INFINITY, nearest.clearance);
    verdict->clearance_depth = nearest.depth;
    bv_vec_store(bv_plan_frame(&start, t->arcs, t->count, nearest.depth).position,
                 verdict->clearance_point);
    if (nearest.obstacle >= 0)
        verdict->obstacle = bv_obstacle_name(t->world, nearest.obstacle);
    return bv_plan_cost(t->world, &t->query, t->arcs, t->count, &verdict->cost, why);
}

static size_t arc_of_violation(const trial *t) {
    if (t->ruling.violation <= BV_BREAKS_CURVATURE || t->ruling.violation >= BV_BREAKS_ARC_COUNT)
        return t->ruling.arc;
    size_t arc = 0;
    for (double depth = 0; arc + 1 < t->count; arc++) {
        depth += t->arcs[arc].length;
        if (depth >= t->ruling.depth)
            break;
    }
    return arc;
}

static bv_status pronounce(const trial *t, bevel_verdict *verdict, char *why) {
    verdict->valid = is_valid(t);
    verdict->sampled = t->world->sampled;
    verdict->violation =
        t->has_bad_start ? BEVEL_VIOLATION_START : (bevel_violation)t->ruling.violation;
    verdict->violation_arc = t->has_bad_start ? 0 : arc_of_violation(t);
    verdict->violation_depth = verdict->valid || t->has_bad_start ? 0 : t->ruling.depth;
    explain(t, verdict->reason, sizeof verdict->reason);
    verdict->goal_index = t->ruling.goal;
    verdict->length = bv_plan_length(t->arcs, t->count);
    return is_measurable(t) ? measure(t, verdict, why) : BV_OK;
}

bevel_error bevel_check(const bevel_world *world, const bevel_query *query, const bevel_arc *arcs,
                        size_t count, bevel_verdict *verdict, bevel_message *why) {
    /* Written first, so that a caller who ignores an error never reads "valid". */
    bevel_verdict whole = {
        .cost = NAN, .clearance = NAN, .clearance_depth = NAN, .clearance_point = {NAN, NAN, NAN}};
    if (bv_write_sized("verdict", verdict, &whole, sizeof whole, why) != BEVEL_OK)
        return BEVEL_ERROR_ARGUMENT;
    trial t;
    bevel_error error = try_plan(&t, world, query, arcs, count, why);
    if (!error)
        error = bv_error_from(pronounce(&t, &whole, bv_text(why)), why);
    if (!error)
        bv_write_sized("verdict", verdict, &whole, sizeof whole, why);
    bv_release(t.goals);
    return error;
}

static bv_status measure_obstacle(const trial *t, int index, bevel_clearance *found, char *why) {
    const bv_obstacle *obstacle = &t->world->obstacles[index];
    *found = (bevel_clearance){sizeof *found, obstacle->name, obstacle->margin, NAN,
                               NAN,           {NAN, NAN, NAN}};
    if (!is_measurable(t))
        return BV_OK;
    const bv_approach nearest =
        bv_least_clearance_of(t->world, &t->query, index, t->arcs, t->count, why);
    const bv_frame start = bv_frame_from_pose(&t->query.start);
    found->clearance = nearest.clearance;
    found->depth = nearest.depth;
    bv_vec_store(bv_plan_frame(&start, t->arcs, t->count, nearest.depth).position, found->point);
    return nearest.status;
}

bevel_error bevel_check_obstacle(const bevel_world *world, const bevel_query *query,
                                 const bevel_arc *arcs, size_t count, size_t index,
                                 bevel_clearance *clearance, bevel_message *why) {
    trial t;
    bevel_clearance whole;
    bevel_error error = set_up_trial(&t, world, query, arcs, count, why);
    if (!error &&
        !bv_check_range("index", (double)index, 0, (double)t.world->obstacle_count - 1, why))
        error = BEVEL_ERROR_ARGUMENT;
    if (!error)
        error = bv_error_from(measure_obstacle(&t, (int)index, &whole, bv_text(why)), why);
    return error ? error : bv_write_sized("clearance", clearance, &whole, sizeof whole, why);
}

static bv_status cycle(const trial *t, double deviation, double min_step, bv_cycled_plan *cycled,
                       char *why) {
    if (is_valid(t) && min_step > 0) {
        bv_query query = t->query;
        query.goal = t->goals[t->ruling.goal];
        return bv_cycle_in_long_steps(t->world, &query, t->arcs, t->count, deviation, min_step,
                                      cycled, why);
    }
    if (is_valid(t))
        return bv_duty_cycle(t->world, &t->query, t->goals, t->goal_count, t->arcs, t->count,
                             deviation, cycled, why);
    char reason[BV_MESSAGE_SIZE];
    explain(t, reason, sizeof reason);
    return bv_fail(why, BV_BAD_ARGUMENT, "the plan is not valid: %s", reason);
}

static bool overlap(const bevel_arc *a, size_t a_count, const bevel_arc *b, size_t b_count) {
    const uintptr_t first = (uintptr_t)a, second = (uintptr_t)b;
    return first < second ? (second - first) / sizeof *a < a_count
                          : (first - second) / sizeof *b < b_count && a_count > 0;
}

bevel_error bevel_duty_cycle(const bevel_world *world, const bevel_query *query,
                             const bevel_arc *arcs, size_t count, double max_deviation,
                             bevel_arc *cycled, size_t capacity, size_t *cycled_count,
                             double *deviation, bevel_message *why) {
    return bevel_duty_cycle_min_step(world, query, arcs, count, max_deviation, 0, cycled, capacity,
                                     cycled_count, deviation, why);
}

bevel_error bevel_duty_cycle_min_step(const bevel_world *world, const bevel_query *query,
                                      const bevel_arc *arcs, size_t count, double max_deviation,
                                      double min_step, bevel_arc *cycled, size_t capacity,
                                      size_t *cycled_count, double *deviation, bevel_message *why) {
    if (!bv_check_given("cycled_count", cycled_count, why))
        return BEVEL_ERROR_ARGUMENT;
    *cycled_count = 0;
    if (!bv_check_given("cycled", cycled, why) ||
        !bv_check_positive("max_deviation", max_deviation, BV_MAX_LENGTH, why) ||
        !bv_check_range("min_step", min_step, 0, BV_MAX_LENGTH, why))
        return BEVEL_ERROR_ARGUMENT;
    if (overlap(arcs, count, cycled, capacity))
        return bv_error_from(bv_fail(bv_text(why), BV_BAD_ARGUMENT, "cycled overlaps arcs"), why);
    trial t;
    bv_cycled_plan plan = {.arcs = (void *)cycled, .capacity = capacity};
    bevel_error error = try_plan(&t, world, query, arcs, count, why);
    if (!error)
        error = bv_error_from(cycle(&t, max_deviation, min_step, &plan, bv_text(why)), why);
    bv_release(t.goals);
    if (error)
        return error;
    *cycled_count = plan.count;
    if (deviation)
        *deviation = plan.deviation;
    return BEVEL_OK;
}

const char *bevel_violation_name(bevel_violation violation) {
    static const char *const NAMES[] = {
        "none",           "arc",    "curvature", "length",     "turn",       "collision", "goal",
        "goal_direction", "filter", "arc_count", "arc_length", "total_roll", "start"};
    return (size_t)violation < sizeof NAMES / sizeof *NAMES ? NAMES[violation] : NULL;
}
