#include "planner/refine/long_steps.h"

#include "planner/refine/shooting.h"
#include "planner/verify/rules.h"

#include <string.h>

/* Tuning: the most steps of one descent. */
enum { STEPS = 30 };

/* In each attempt, a bend or a straight under this share of the shortest step is left out, and a
 * longer one is rounded up. */
static const double ROUNDINGS[][2] = {
    {0.5, 0.5}, {0.15, 0.9}, {0.15, 0.15}, {0.9, 0.5}, {0.02, 0.99}};

/* In mm: the spacing of the samples by which two curves are compared. */
static const double SAMPLE = 0.05;

typedef struct rounder {
    double curvature, min_step, deviation;
    const double *rounding;
    double roll; /* still to be made, before the next bend */
    bv_arc_list *steps;
    bool overflows;
} rounder;

static void append(rounder *r, bool bends, double length) {
    bv_arc_list *steps = r->steps;
    const bv_arc step = {bends ? r->roll : 0, bends ? r->curvature : 0, length};
    r->roll = bends ? 0 : r->roll;
    if (steps->count > 0 && step.roll == 0 &&
        steps->arcs[steps->count - 1].curvature == step.curvature)
        steps->arcs[steps->count - 1].length += length;
    else if (steps->count < BV_MAX_PATH)
        steps->arcs[steps->count++] = step;
    else
        r->overflows = true;
}

/* Cycles begin and end with the kind of step that there is more of. */
static void round_arc(rounder *r, bv_arc arc) {
    const double duty = arc.curvature / r->curvature;
    const bool mostly_bends = duty > 0.5;
    const double less = arc.length * (mostly_bends ? 1 - duty : duty);
    r->roll += arc.roll;
    if (less < r->rounding[mostly_bends] * r->min_step || arc.length < 1.5 * r->min_step) {
        append(r, mostly_bends, arc.length);
        return;
    }
    const double longest = sqrt(4 * r->deviation / (arc.curvature * (1 - duty)));
    const double most = bv_min(less, (arc.length - less) / 2) / r->min_step;
    const int cycles = (int)bv_clamp(bv_min(ceil(arc.length / longest), most), 1, BV_MAX_PATH);
    const double inner = bv_max(less / cycles, r->min_step), outer = arc.length / cycles - inner;
    const bool has_room = outer >= 1.5 * r->min_step;
    for (int c = 0; c < cycles; c++) {
        append(r, mostly_bends, has_room ? outer / 2 : outer);
        append(r, !mostly_bends, inner);
        if (has_room)
            append(r, mostly_bends, outer / 2);
    }
}

/* False if they are more than the optimiser holds, however long the cycles. */
static bool round_plan(rounder r, const bv_arc_list *plan) {
    bv_path path;
    bv_arc_list joined;
    bv_path_from_arcs(&path, plan->arcs, plan->count, 0);
    for (int i = 0; i < path.count && path.count > 1;)
        if (path.links[i].length < 0.7 * r.min_step)
            bv_path_join(&path, i + 1 < path.count ? i : --i);
        else
            i++;
    joined.count = bv_path_to_arcs(&path, r.curvature, joined.arcs);
    for (int doubling = 0; doubling < 8; doubling++) {
        r.steps->count = 0;
        r.roll = 0;
        r.overflows = false;
        for (size_t a = 0; a < joined.count; a++)
            round_arc(&r, joined.arcs[a]);
        if (!r.overflows)
            return true;
        r.deviation *= 4;
    }
    return false;
}

/* The farthest that a sample of one plan is from the other. */
static double farthest_sample(const bv_frame *start, const bv_arc_list *from,
                              const bv_arc_list *to) {
    bv_curve curves[BV_MAX_PATH];
    bv_frame frame = *start;
    for (size_t c = 0; c < to->count; c++) {
        curves[c] = bv_curve_from_arc(&frame, to->arcs[c]);
        frame = bv_curve_frame(&curves[c], curves[c].length);
    }
    double farthest = 0;
    size_t nearest = 0;
    frame = *start;
    for (size_t a = 0; a < from->count; a++) {
        const bv_curve curve = bv_curve_from_arc(&frame, from->arcs[a]);
        const int samples = (int)(curve.length / SAMPLE) + 1;
        for (int s = 1; s <= samples; s++) {
            frame = bv_curve_frame(&curve, curve.length * s / samples);
            double least = INFINITY;
            for (size_t c = 0, first = nearest; c < to->count && least > farthest; c++) {
                const double distance =
                    bv_curve_distance(&curves[(first + c) % to->count], frame.position);
                nearest = distance < least ? (first + c) % to->count : nearest;
                least = bv_min(least, distance);
            }
            farthest = bv_max(farthest, least);
        }
    }
    return farthest;
}

/* Between samples each curve leaves its chord by no more than its sagitta. */
static double deviation_between(const bv_task *task, const bv_arc_list *a, const bv_arc_list *b) {
    return bv_max(farthest_sample(&task->start, a, b), farthest_sample(&task->start, b, a)) +
           2 * bv_sagitta(task->curvature, SAMPLE);
}

/* Keeps the steps if they are valid and stray less than those in `schedule`. */
static bv_status try_steps(bv_run *run, const bv_arc_list *plan, double min_step,
                           bv_arc_list *steps, bv_cycled_plan *schedule, char *why) {
    const bv_task *task = &run->task;
    const bv_shooting_options options = {min_step, INFINITY, true, plan, STEPS, INFINITY};
    double straying = INFINITY;
    bv_ruling ruling;
    bv_status status = bv_shoot(run, &options, steps, &straying);
    if (status == BV_OK && bv_task_status(task) != BV_OK)
        status = bv_fail(why, bv_task_status(task), "%s", task->fault->why);
    if (status == BV_OK)
        status = bv_rule_on_plan(task->world, &task->query, &task->query.goal, 1, steps->arcs,
                                 steps->count, &ruling, why);
    if (status != BV_OK || ruling.violation != BV_BREAKS_NOTHING ||
        steps->count > schedule->capacity)
        return status;
    const double deviation = deviation_between(task, plan, steps);
    if (deviation < schedule->deviation) {
        memcpy(schedule->arcs, steps->arcs, steps->count * sizeof *steps->arcs);
        schedule->count = steps->count;
        schedule->deviation = deviation;
    }
    return BV_OK;
}

static bv_status optimise_steps(bv_run *run, const bv_arc_list *plan, double deviation,
                                double min_step, bv_cycled_plan *schedule, char *why) {
    bv_arc_list steps;
    bv_status status = BV_OK;
    schedule->deviation = INFINITY;
    for (size_t a = 0; a < sizeof ROUNDINGS / sizeof *ROUNDINGS && status == BV_OK &&
                       schedule->deviation > deviation;
         a++) {
        /* Rounding strays too, so the cycles get only some of the deviation. */
        const rounder r = {.curvature = run->task.curvature,
                           .min_step = min_step,
                           .deviation = bv_min(deviation / 2, 0.005 * (double)(1 + a)),
                           .rounding = ROUNDINGS[a],
                           .steps = &steps};
        if (round_plan(r, plan))
            status = try_steps(run, plan, min_step, &steps, schedule, why);
    }
    if (status != BV_OK || schedule->deviation <= deviation)
        return status;
    if (schedule->deviation < INFINITY)
        return bv_fail(why, BV_PAST_LIMIT,
                       "steps of %g mm or more stray %.3g mm from the plan: allow that deviation",
                       min_step, schedule->deviation);
    return bv_fail(why, BV_PAST_LIMIT,
                   "no valid steps of %g mm or more were found: allow shorter ones, or plan with a "
                   "margin and fewer arcs",
                   min_step);
}

bv_status bv_cycle_in_long_steps(const bv_world *world, const bv_query *query, const bv_arc *arcs,
                                 size_t count, double deviation, double min_step,
                                 bv_cycled_plan *schedule, char *why) {
    bv_status status =
        bv_duty_cycle(world, query, &query->goal, 1, arcs, count, deviation, schedule, why);
    bool is_long = status == BV_OK;
    for (size_t i = 0; is_long && i < schedule->count; i++)
        is_long = schedule->arcs[i].length >= min_step;
    if (is_long || (status != BV_OK && status != BV_PAST_LIMIT))
        return status;
    if (count > BV_MAX_PATH)
        return bv_fail(why, BV_PAST_LIMIT, "with a shortest step, a plan may have %d arcs, not %zu",
                       BV_MAX_PATH, count);
    bv_arc_list plan = {.count = count};
    memcpy(plan.arcs, arcs, count * sizeof *arcs);
    bv_query unlimited = *query;
    unlimited.controls = (bv_control_limits){0};
    const bv_settings settings = bv_default_settings();
    bv_run run;
    status = bv_run_init(&run, world, &unlimited, &settings, NULL, NULL);
    if (status == BV_OK)
        status = optimise_steps(&run, &plan, deviation, min_step, schedule, why);
    bv_run_destroy(&run);
    return status;
}
