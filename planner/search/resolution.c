#include "planner/search/resolution.h"

#include "planner/search/cutoff.h"
#include "planner/search/tuning.h"

#include <float.h>

/* Each covers the rounding of up to seven operations on positive numbers, and its own. */
static double up(double value) {
    return value * (1 + 4 * DBL_EPSILON);
}

static double down(double value) {
    return value < DBL_MIN ? 0 : value * (1 - 4 * DBL_EPSILON);
}

int bv_halvings(double coarsest, double cutoff) {
    int count = 0;
    while (count < DBL_MAX_EXP && ldexp(coarsest, -count - 1) >= cutoff)
        count++;
    return count;
}

double bv_step_count(double length, double step) {
    const double count = bv_max(ceil(length / step), 1);
    return fma(count, step, -length) < 0 ? count + 1 : count;
}

double bv_step_lipschitz(double step, double alpha) {
    return up(1 + step / alpha);
}

double bv_d_sim_paper(double step, double length, double alpha, double delta) {
    /* The sum of L_s^i for i under H, by doubling: H may be in the billions. */
    double power = bv_step_lipschitz(step, alpha), block = 1, sum = 0;
    for (uint64_t left = (uint64_t)bv_min(bv_step_count(length, step), 0x1p63); left; left /= 2) {
        if (left % 2)
            sum = sum > 0 ? up(block + power * sum) : block;
        block = up(block + power * block);
        power = up(power * power);
    }
    return down(delta / (2 * sum));
}

double bv_d_sim_linear(double step, double length, double alpha, double delta) {
    const double count = bv_step_count(length, step);
    return down(delta / 2 / up(count + step * count * (count - 1) / (2 * alpha)));
}

static bool prunes_duplicates(const bv_settings *settings) {
    return settings->planner != BV_RCS_STAR_NP && !(settings->disabled_rules & BV_RULE_DUPLICATES);
}

static double derived_delta(double cost_ratio, const bv_query *query, const bv_settings *settings) {
    /* RCS promises nothing of the cost, so the cost asks nothing of its delta. */
    const double ratio = settings->planner == BV_RCS ? 1 : cost_ratio;
    return bv_min(settings->epsilon / ratio, bv_goal_outer_ball(&query->goal).radius / 2);
}

static bv_resolution resolution_as_set(const bv_world *world, const bv_query *query,
                                       const bv_settings *settings) {
    const bv_cost *cost = &world->cost;
    bv_resolution r;
    r.length_levels = bv_halvings(settings->max_step, settings->min_step);
    r.roll_levels = bv_halvings(BV_PI / 2, settings->min_roll);
    r.step = ldexp(settings->max_step, -r.length_levels);
    r.roll_step = ldexp(BV_PI / 2, -r.roll_levels);
    r.length = query->max_length - query->inserted;
    r.cost_ratio = cost->floor > 0 ? (cost->lipschitz + cost->ceiling) / cost->floor : INFINITY;
    r.delta = settings->delta > 0 ? settings->delta : derived_delta(r.cost_ratio, query, settings);
    const double chord = 2 * query->min_radius * fabs(sin(r.step / (2 * query->min_radius)));
    r.d_sim_bound =
        bv_min(bv_d_sim_linear(r.step, r.length, settings->angle_weight, r.delta), down(chord));
    r.d_sim = settings->d_sim > 0 ? settings->d_sim : r.d_sim_bound;
    if (!prunes_duplicates(settings))
        r.d_sim = 0;
    return r;
}

bv_resolution bv_resolution_of(const bv_world *world, const bv_query *query,
                               const bv_settings *settings) {
    const bv_resolution as_set = resolution_as_set(world, query, settings);
    if (!settings->seek_guarantee)
        return as_set;
    const bv_cutoff needed = bv_cutoff_of(&world->cost, query, settings, &as_set,
                                          BV_LATTICE_PART_OF_EPSILON * settings->epsilon);
    if (!needed.within_limits)
        return as_set;
    bv_settings finer = *settings;
    finer.min_step = bv_min(settings->min_step, needed.min_step);
    finer.min_roll = bv_min(settings->min_roll, needed.min_roll);
    bv_resolution refined = resolution_as_set(world, query, &finer);
    /* The caller's steps may be finer than needed, and more steps mean more prunings. */
    const double step_ratio = refined.step / needed.min_step;
    refined.d_sim =
        bv_min(bv_min(refined.d_sim, refined.d_sim_bound), needed.d_sim * bv_min(step_ratio, 1));
    return refined;
}

bool bv_theorem_applies(const bv_world *world, const bv_query *query, const bv_settings *settings) {
    const bool cost_behaves = world->cost.floor > 0 && isfinite(world->cost.lipschitz);
    return !world->sampled && world->position_only && bv_goal_is_ball(&query->goal) &&
           !query->plan_filter && !bv_limits_controls(&query->controls) &&
           (cost_behaves || settings->planner == BV_RCS);
}
