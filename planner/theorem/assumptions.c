#include "planner/theorem/assumptions.h"

#include "planner/theorem/counterexample.h"
#include "planner/theorem/robust.h"

#include <stdio.h>

static void report_witness(bv_condition *condition, const char *name, const char *stated,
                           const char *advice) {
    const bv_witness *witness = &condition->witness;
    const double *first = witness->poses[0].position, *second = witness->poses[1].position;
    char other[128] = "";
    if (witness->count == 2)
        snprintf(other, sizeof other, " and %.6g only %.6g mm away", witness->values[1],
                 bv_distance(bv_vec_from(first), bv_vec_from(second)));
    bv_conclude(condition, BV_FAILS, advice,
                "\"%.200s\" answers %.6g at (%.6g; %.6g; %.6g)%s, but states %s.", name,
                witness->values[0], first[0], first[1], first[2], other, stated);
}

static bv_status check_density(const bv_density *density, const bv_query *query,
                               bv_condition *condition, char *why) {
    const bv_status status = bv_refute_density(density, query, &condition->witness, why);
    if (condition->witness.count > 0) {
        char stated[96];
        snprintf(stated, sizeof stated, "a floor of %g and a Lipschitz constant of %g",
                 density->floor, density->lipschitz);
        report_witness(condition, density->name, stated,
                       "Mend the density or its constants: lower bounds rest on them too.");
    } else if (density->uses_direction) {
        bv_conclude(condition, BV_FAILS, "Use a cost that depends on position alone.",
                    "\"%.200s\" reads the tip's orientation, and the lattice follows a plan's "
                    "position but not its roll.",
                    density->name);
    } else if (condition->truth != BV_FAILS) {
        const bool stated = isfinite(density->lipschitz);
        bv_conclude(condition, BV_UNCHECKED,
                    stated ? "Prove its constants by other means, or give it as a map."
                           : "State its Lipschitz constant.",
                    "\"%.200s\" is a callback. %d tries found nothing against its floor of %g and "
                    "its Lipschitz constant of %g.",
                    density->name, BV_COUNTEREXAMPLE_TRIES, density->floor, density->lipschitz);
    }
    return status;
}

static bv_status check_cost(const bv_cost *cost, const bv_query *query, bv_condition *condition,
                            char *why) {
    bv_conclude(condition, cost->floor > 0 ? BV_HOLDS : BV_FAILS, "Give the cost a floor above 0.",
                "The density lies from %g to %g, and changes by at most %g per mm.", cost->floor,
                cost->ceiling, cost->lipschitz);
    bv_status status = BV_OK;
    for (size_t t = 0; t < cost->term_count && status == BV_OK && !condition->witness.count; t++)
        if (bv_term_callback(&cost->terms[t]))
            status = check_density(&cost->terms[t].density, query, condition, why);
    return status;
}

static bv_status check_custom(const bv_obstacle *obstacle, const bv_query *query,
                              bv_condition *condition, char *why) {
    const bv_custom *custom = bv_obstacle_callbacks(obstacle);
    if (!custom)
        return BV_OK;
    if (!custom->distance) {
        bv_conclude(condition, BV_FAILS, "Describe it by a distance, a shape or a mask.",
                    "\"%.200s\" only says yes or no, every %g mm.", obstacle->name, custom->step);
        return BV_OK;
    }
    const bv_status status = bv_refute_distance(obstacle, query, &condition->witness, why);
    if (condition->witness.count > 0)
        report_witness(condition, obstacle->name, "a distance that is never too high",
                       "Mend the distance: plans that rest on it may be unsafe.");
    else if (condition->truth != BV_FAILS)
        bv_conclude(condition, BV_UNCHECKED,
                    "Prove it by other means, or give it as a shape or a mask.",
                    "\"%.200s\" is a callback. %d tries found no distance too high.",
                    obstacle->name, BV_COUNTEREXAMPLE_TRIES);
    return status;
}

static bv_status check_obstacles(const bv_world *world, const bv_query *query,
                                 bv_condition *condition, char *why) {
    bv_conclude(condition, BV_HOLDS, "", "Every obstacle is checked along the whole curve.");
    bv_status status = BV_OK;
    for (size_t c = 0; c < world->obstacle_count && status == BV_OK && !condition->witness.count;
         c++)
        status = check_custom(&world->obstacles[c], query, condition, why);
    return status;
}

static void check_goal(const bv_query *query, bv_condition *condition) {
    if (!bv_goal_is_ball(&query->goal) || query->plan_filter)
        bv_conclude(condition, BV_FAILS, "Ask for a ball alone.",
                    "The theorem does not cover a goal with a %s.",
                    query->plan_filter     ? "filter"
                    : query->goal.directed ? "direction"
                                           : "mask");
    else if (bv_limits_controls(&query->controls))
        bv_conclude(condition, BV_FAILS, "Leave out the limits on the controls.",
                    "The theorem does not cover limits on the number, length or roll of arcs.");
    else
        bv_conclude(condition, BV_HOLDS, "", "The goal is a ball of radius %g mm.",
                    bv_goal_outer_ball(&query->goal).radius);
}

static void check_d_sim(const bv_settings *settings, bv_assumptions *found) {
    bv_condition *condition = &found->conditions[BV_CONDITION_D_SIM];
    const bv_resolution *used = &found->resolution;
    if (settings->planner == BV_RCS)
        bv_conclude(condition, BV_FAILS, "Use RCS*.",
                    "RCS pays no heed to cost as it prunes, so it is complete at best.");
    else
        bv_conclude(condition, used->d_sim <= used->d_sim_bound ? BV_HOLDS : BV_FAILS,
                    "Leave d_sim at its default, which is the bound.",
                    "Duplicates are pruned within %.3g mm. The bound is %.3g mm; the paper's is "
                    "%.3g mm.",
                    used->d_sim, used->d_sim_bound, found->d_sim_paper);
}

static void check_cutoff(const bv_assumptions *found, bv_condition *condition) {
    const bv_cutoff *cutoff = &found->cutoff;
    if (cutoff->step == 0) {
        bv_conclude(condition, BV_UNCHECKED,
                    "State delta, and a floor and a Lipschitz constant for the cost.",
                    "No cutoff can be shown to suffice for this cost and delta.");
        return;
    }
    char advice[sizeof condition->advice];
    snprintf(advice, sizeof advice,
             cutoff->within_limits
                 ? "Set min_step to %.4g, min_roll to %.4g and d_sim to %.4g, or raise delta."
                 : "It would take min_step %.4g, min_roll %.4g and d_sim %.4g, which is finer than "
                   "a search can go. Raise delta and epsilon, or rely on the lower bound.",
             cutoff->min_step, cutoff->min_roll, cutoff->d_sim);
    bv_conclude(condition, bv_cutoff_suffices(cutoff) ? BV_HOLDS : BV_FAILS, advice,
                "Steps of %.4g mm and %.4g rad follow any plan to within %.3g mm, where %.3g mm is "
                "allowed.",
                found->resolution.step, found->resolution.roll_step, cutoff->position_error,
                bv_max(cutoff->allowed_error, 0));
}

static bv_status check_robust(const bv_world *world, const bv_query *query, double alpha,
                              bv_assumptions *found, char *why) {
    bv_condition *conditions = found->conditions, *robust = &conditions[BV_CONDITION_ROBUST];
    const double delta = found->resolution.delta;
    if (conditions[BV_CONDITION_COST].witness.count ||
        conditions[BV_CONDITION_OBSTACLES].witness.count)
        bv_conclude(robust, BV_UNCHECKED, "Mend the callback first.",
                    "No plan was sought, since a callback does not keep to what it states.");
    else if (delta == 0)
        bv_conclude(robust, BV_UNCHECKED, "State delta.",
                    "delta cannot be derived from epsilon for a cost with no floor or no ceiling.");
    else
        return bv_check_robust(world, query, delta,
                               bv_max(delta / alpha, found->cutoff.heading_error), robust, why);
    return BV_OK;
}

bv_status bv_check_assumptions(const bv_world *world, const bv_query *query,
                               const bv_settings *settings, bv_assumptions *found, char *why) {
    const bv_resolution used = bv_resolution_of(world, query, settings);
    const double alpha = settings->angle_weight;
    *found = (bv_assumptions){
        .resolution = used,
        .cutoff = bv_cutoff_of(&world->cost, query, settings, &used, settings->epsilon),
        .lipschitz = bv_step_lipschitz(used.step, alpha),
        .d_sim_paper = bv_d_sim_paper(used.step, used.length, alpha, used.delta),
        .cost_floor = world->cost.floor,
        .cost_ceiling = world->cost.ceiling,
        .cost_lipschitz = world->cost.lipschitz};
    bv_condition *conditions = found->conditions;
    bv_conclude(&conditions[BV_CONDITION_SYSTEM], BV_HOLDS, "",
                "A step of %.6g mm moves two poses apart by a factor of at most %.7g.", used.step,
                found->lipschitz);
    check_d_sim(settings, found);
    check_cutoff(found, &conditions[BV_CONDITION_CUTOFF]);
    check_goal(query, &conditions[BV_CONDITION_GOAL]);
    bv_status status = check_cost(&world->cost, query, &conditions[BV_CONDITION_COST], why);
    if (status == BV_OK)
        status = check_obstacles(world, query, &conditions[BV_CONDITION_OBSTACLES], why);
    return status == BV_OK ? check_robust(world, query, alpha, found, why) : status;
}

const char *bv_condition_name(int condition) {
    static const char *const names[BV_CONDITIONS] = {"system", "cost",      "robust", "d_sim",
                                                     "cutoff", "obstacles", "goal"};
    return names[condition];
}

bv_status bv_require_assumptions(const bv_assumptions *found, char *why) {
    /* `robust` goes last, since the others' faults may be its cause. */
    for (int i = 1; i <= BV_CONDITIONS; i++) {
        const int id = (BV_CONDITION_ROBUST + i) % BV_CONDITIONS;
        const bv_condition *condition = &found->conditions[id];
        const bool trusted = id == BV_CONDITION_COST || id == BV_CONDITION_OBSTACLES;
        if (condition->truth == BV_FAILS || (condition->truth == BV_UNCHECKED && !trusted))
            return bv_fail(why, BV_BAD_STATE, "the condition \"%s\" %s. %s %s",
                           bv_condition_name(id),
                           condition->truth == BV_FAILS ? "fails" : "cannot be checked",
                           condition->finding, condition->advice);
    }
    return BV_OK;
}
