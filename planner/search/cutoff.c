#include "planner/search/cutoff.h"

#include "planner/task/task.h"

/* Soundness: covers the rounding of a few dozen operations on positive numbers. */
#define ROUNDED_UP (1 + 1e-13)

/* Soundness: a position error within this fraction of the length keeps the heading error under the
 * right angle that the proof needs. */
#define ACUTE_ERROR 0.75

/* The position error that each millimetre of d_sim can cause. */
static double pruning_leverage(double length, double step, double alpha) {
    const double count = bv_step_count(length, step);
    return count * (1 + step * (count + 1) / (2 * alpha));
}

static double halved_to(double coarsest, double most) {
    while (coarsest > most)
        coarsest /= 2;
    return coarsest;
}

/* The position error grows from 0, and ever faster, so its mean is at most this part of it. */
static double mean_part(double length, double step) {
    const double count = bv_step_count(length, step);
    return (count + 1) / (2 * count);
}

static bv_cutoff errors_of(const bv_resolution *used, double k, double alpha) {
    const double h = used->step, count = bv_step_count(used->length, h);
    const double gain = k * h * used->roll_step * used->roll_step / 4 + used->d_sim / alpha;
    const double mean_heading = 1.5 * k * h + (count + 1) / 2 * gain;
    return (bv_cutoff){.position_error = count * (h * mean_heading + used->d_sim) * ROUNDED_UP,
                       .heading_error = (2 * k * h + count * gain) * ROUNDED_UP};
}

bv_cutoff bv_cutoff_of(const bv_cost *cost, const bv_query *query, const bv_settings *settings,
                       const bv_resolution *used, double epsilon) {
    const double k = 1 / query->min_radius, alpha = settings->angle_weight;
    /* The search keeps BV_SAFETY inside every rule, which comes out of the plan's room. */
    const double delta = used->delta - 2 * BV_SAFETY;
    const double by_cost = cost->lipschitz > 0 ? epsilon * cost->floor / cost->lipschitz : INFINITY;
    const double acute = ACUTE_ERROR * used->length;
    bv_cutoff cutoff = errors_of(used, k, alpha);
    cutoff.allowed_error =
        bv_min(bv_min(delta - used->step, acute), by_cost / mean_part(used->length, used->step));

    /* The steps, the rolls and the pruning each get a third of what is allowed. Whole steps may
     * pass the length limit, by less than two. */
    const double coarsest = bv_min(2 * by_cost, acute);
    const double most = bv_min(acute, by_cost / mean_part(used->length, coarsest));
    const double length = used->length + 2 * bv_min(delta / (1 + 4.5 * k * used->length), most);
    const double step = bv_min(delta / (1 + 4.5 * k * length), most / bv_max(4.5 * k * length, 1));
    const double allowed = bv_min(delta - step, most);
    if (!(step > 0 && allowed > 0))
        return cutoff;
    cutoff.step = step;
    cutoff.roll_step = sqrt(8 * allowed / (3 * k * length * length));
    cutoff.min_step = halved_to(settings->max_step, step);
    cutoff.min_roll = halved_to(BV_PI / 2, cutoff.roll_step);
    cutoff.d_sim = bv_min(allowed / 3 / pruning_leverage(used->length, cutoff.min_step, alpha),
                          bv_d_sim_linear(cutoff.min_step, used->length, alpha, used->delta));
    cutoff.within_limits =
        bv_halvings(settings->max_step, cutoff.min_step) <= BV_MAX_LENGTH_LEVEL &&
        bv_halvings(BV_PI / 2, cutoff.min_roll) <= BV_MAX_ROLL_LEVEL;
    /* A hair under, so that they still do when copied from a message. */
    cutoff.min_step *= 0.999;
    cutoff.min_roll *= 0.999;
    cutoff.d_sim *= 0.999;
    return cutoff;
}

bool bv_theorem_covers(const bv_world *world, const bv_query *query, const bv_settings *settings) {
    const bv_resolution used = bv_resolution_of(world, query, settings);
    const bv_cutoff cutoff = bv_cutoff_of(&world->cost, query, settings, &used, settings->epsilon);
    return settings->planner != BV_RCS && bv_theorem_applies(world, query, settings) &&
           used.d_sim <= used.d_sim_bound && bv_cutoff_suffices(&cutoff);
}

double bv_cut_weight(const bv_world *world, const bv_query *query, const bv_settings *settings) {
    if (!settings->seek_guarantee || !bv_theorem_covers(world, query, settings))
        return 1;
    const bv_resolution used = bv_resolution_of(world, query, settings);
    const double error =
        errors_of(&used, 1 / query->min_radius, settings->angle_weight).position_error;
    const double loss =
        1 + world->cost.lipschitz * error * mean_part(used.length, used.step) / world->cost.floor;
    return bv_max((1 + settings->epsilon) / (loss * ROUNDED_UP), 1);
}
