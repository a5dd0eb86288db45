/* Sums the cost's terms. Those with no structure to exploit go by adaptive Simpson quadrature. */
#include "planner/verify/integral.h"

#include "planner/verify/approach_arc.h"

/* A panel has five samples, and is halved until two rules agree on it to TOLERANCE. Rules can agree
 * on a wrong value, so the clearance cost's panels must also be within ENCLOSURE for certain. */
static const double CLEARANCE_PANEL = 1, CALLBACK_PANEL = 0.5, PANEL_TURN = 0.1;
static const double TOLERANCE = 5e-5, ENCLOSURE = 1.8e-3;
enum { MOST_HALVINGS = 14 };

typedef struct integrand {
    const bv_world *world;
    const bv_query *query;
    const bv_cost_term *term;
    const bv_stretch *arc;
    bool of_clearance; /* else of a callback */
    bv_vec last_point;
    double last_clearance;
    bv_status status;
    char *why;
} integrand;

/* At most the term's reach. */
static double clearance_at(integrand *f, const bv_tip *tip) {
    /* Clearance changes no faster than position, so the last answer narrows this search. A
     * callback's distance, which may be too low, need not keep to that. */
    const double bound =
        bv_max(f->last_clearance, 0) + bv_distance(tip->position, f->last_point) + 1e-6;
    const double reach = f->world->inexact ? f->term->reach : bv_min(bound, f->term->reach);
    bv_approach approach = bv_approach_measuring(f->world, f->query, reach, f->why);
    const bv_stretch point = bv_stretch_at(tip, 0);
    bv_approach_arc(&approach, &point);
    f->status = approach.status;
    f->last_point = tip->position;
    f->last_clearance = approach.obstacle < 0 ? INFINITY : approach.clearance;
    return approach.obstacle < 0 ? f->term->reach : approach.clearance;
}

static double clearance_density(double clearance) {
    return 1 / bv_max(clearance, BV_LEAST_COSTED_CLEARANCE);
}

/* The density's mean while the clearance runs evenly from `a` to `b`. */
static double mean_clearance_density(double a, double b) {
    const double low = bv_min(a, b), high = bv_max(a, b), least = BV_LEAST_COSTED_CLEARANCE;
    if (!(high > least && high > low))
        return clearance_density(high);
    const double knee = bv_max(low, least);
    return ((knee - low) / least + log1p((high - knee) / knee)) / (high - low);
}

/* How far `mean` can be from the true mean density, given five clearances `spacing` apart.
 *
 * Clearance is 1-Lipschitz. And since a squared distance less |p|^2 is concave, its second
 * derivative along the arc is at most bend = curvature + 1 / distance. So it dips under the
 * polyline through the samples by at most bend spacing^2 / 8, and rises over it by no more than
 * what the second difference at an end of that segment lacks of bend spacing^2, or half that on
 * average. */
static double clearance_error(const integrand *f, const double at[5], double spacing, double mean) {
    double polyline = 0, error = 0;
    for (int i = 0; i < 4; i++) {
        const double lowest = (at[i] + at[i + 1] - spacing) / 2;
        const double distance = lowest - spacing + f->query->diameter / 2;
        const double bend = distance > 0 ? fabs(f->arc->curvature) + 1 / distance : INFINITY;
        const double *three = i < 2 ? at + i : at + i - 1, curved = bend * spacing * spacing;
        const double dip = bv_min(spacing / 2, curved / 8);
        const double rise = bv_min(spacing / 2, curved - (three[0] - 2 * three[1] + three[2]));
        const double dearest = clearance_density(bv_min(at[i], at[i + 1]) - dip);
        polyline += mean_clearance_density(at[i], at[i + 1]) / 4;
        if (bv_max(at[i], at[i + 1]) + rise > BV_LEAST_COSTED_CLEARANCE)
            error += bv_max(dip, rise / 2) * dearest * dearest / 4;
    }
    return error + fabs(mean - polyline);
}

static void callback_densities(integrand *f, const bv_tip tips[2], double values[2]) {
    const bv_density *density = &f->term->density;
    const bv_pose poses[2] = {bv_tip_pose(&tips[0]), bv_tip_pose(&tips[1])};
    if (density->evaluate(density->user, poses, 2, values) != 0)
        f->status = bv_fail(f->why, BV_BAD_CALLBACK, "cost \"%s\": its density function failed",
                            density->name);
    for (int i = 0; i < 2 && f->status == BV_OK; i++)
        if (!(values[i] >= density->floor && isfinite(values[i])))
            f->status = bv_fail(
                f->why, BV_BAD_CALLBACK,
                "cost \"%s\": a density is %g; it must be finite and at least its floor, %g",
                density->name, values[i], density->floor);
}

/* A sample is a callback's density, or a clearance. */
static void sample_pair(integrand *f, double first, double second, double values[2]) {
    const bv_tip tips[2] = {bv_tip_advanced(&f->arc->from, f->arc->curvature, first),
                            bv_tip_advanced(&f->arc->from, f->arc->curvature, second)};
    values[0] = values[1] = NAN;
    if (!f->of_clearance && f->status == BV_OK)
        callback_densities(f, tips, values);
    for (int i = 0; i < 2 && f->of_clearance && f->status == BV_OK; i++)
        values[i] = clearance_at(f, &tips[i]);
}

/* `at` holds the samples at the panel's start, middle and end. */
static double panel_integral(integrand *f, double from, double width, const double at[3],
                             int halvings) {
    double quarters[2], d[5];
    sample_pair(f, from + width / 4, from + 3 * width / 4, quarters);
    const double samples[5] = {at[0], quarters[0], at[1], quarters[1], at[2]};
    for (int i = 0; i < 5; i++)
        d[i] = f->of_clearance ? clearance_density(samples[i]) : samples[i];
    const double coarse = (d[0] + 4 * d[2] + d[4]) / 6;
    const double fine = (d[0] + 4 * (d[1] + d[3]) + 2 * d[2] + d[4]) / 12;
    const bool unsure =
        fabs(fine - coarse) > TOLERANCE * fine ||
        (f->of_clearance && clearance_error(f, samples, width / 4, fine) > ENCLOSURE * fine);
    if (!unsure || f->status != BV_OK || halvings == MOST_HALVINGS)
        return width * fine;
    const double left[3] = {at[0], quarters[0], at[1]}, right[3] = {at[1], quarters[1], at[2]};
    const double first = panel_integral(f, from, width / 2, left, halvings + 1);
    return first + panel_integral(f, from + width / 2, width / 2, right, halvings + 1);
}

static double sampled_integral(integrand *f) {
    const double longest = f->of_clearance ? CLEARANCE_PANEL : CALLBACK_PANEL;
    const size_t panels = bv_stretch_parts(f->arc, longest, PANEL_TURN);
    const double width = f->arc->length / (double)panels;
    double at[3], sum = 0;
    sample_pair(f, 0, 0, at + 1);
    for (size_t p = 0; p < panels && f->status == BV_OK; p++) {
        const double from = width * (double)p;
        at[0] = at[2];
        sample_pair(f, from + width / 2, from + width, at + 1);
        sum += panel_integral(f, from, width, at, 0);
    }
    return sum;
}

static double term_integral(integrand *f) {
    switch (f->term->kind) {
    case BV_COST_MAP:
        return bv_map_integral(&f->term->map, f->arc);
    case BV_COST_CLEARANCE:
        f->of_clearance = true;
        break;
    case BV_COST_CALLBACK:
        f->of_clearance = false;
        break;
    }
    return sampled_integral(f);
}

bv_status bv_plan_cost(const bv_world *world, const bv_query *query, const bv_arc *arcs,
                       size_t count, double *cost, char *why) {
    *cost = world->cost.constant * bv_plan_length(arcs, count);
    if (world->cost.term_count == 0)
        return BV_OK;
    const bv_tip start = bv_tip_at(&query->start);
    bv_stretch arc = bv_stretch_at(&start, 0);
    integrand f = {world, query, NULL, &arc, false, start.position, INFINITY, BV_OK, why};
    for (size_t a = 0; a < count && f.status == BV_OK; a++) {
        bv_stretch_follow(&arc, arcs[a]);
        for (size_t t = 0; t < world->cost.term_count && arc.length > 0; t++) {
            f.term = &world->cost.terms[t];
            *cost += f.term->weight * term_integral(&f);
        }
    }
    return f.status;
}
