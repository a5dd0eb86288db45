#include "planner/surface/mutation.h"

enum { LINKS = BV_INDIVIDUAL_LINKS, NEWTON_STEPS = 4 };

/* Tuning: the share of random ends that are sought on the goal's exact edge. */
#define EXACT_SHARE 0.4

/* mm: an end is put this far into the goal, as the optimiser would put it. */
#define GOAL_INSET 2e-3

static double random_signed(uint64_t *state) {
    return 2 * bv_random_share(state) - 1;
}

static bv_vec random_in_ball(uint64_t *state) {
    bv_vec v;
    do {
        v.x = random_signed(state);
        v.y = random_signed(state);
        v.z = random_signed(state);
    } while (bv_dot(v, v) > 1);
    return v;
}

/* Newton's method on the exact distance. False if that does not get into the goal. */
static bool descend_into_goal(const bv_goal *goal, bv_vec *point) {
    for (int step = 0; step < NEWTON_STEPS; step++) {
        bv_vec away;
        const double distance = bv_goal_close_distance(goal, *point, &away);
        if (distance <= -GOAL_INSET / 2)
            return true;
        *point = bv_add_scaled(*point, away, -distance - GOAL_INSET * (1 + 20 * step));
    }
    return false;
}

/* A point of the goal near `point`. The inner balls are quick, but leave out its thin parts. */
static bv_vec into_goal(const bv_goal *goal, bv_vec point, bool is_exact) {
    const bv_sphere ball = bv_goal_inner_ball(goal, point);
    const double radius = ball.radius - bv_min(GOAL_INSET, ball.radius / 2);
    const double distance = bv_distance(point, ball.centre);
    if (distance <= radius)
        return point;
    bv_vec exact = point;
    if (is_exact && !bv_goal_is_ball(goal) && descend_into_goal(goal, &exact))
        return exact;
    return bv_add_scaled(ball.centre, bv_sub(point, ball.centre), radius / distance);
}

/* Aims lie between the goal's near side and anywhere in it. */
static bv_vec random_end(const bv_goal *goal, bv_vec from, uint64_t *random) {
    const bv_sphere outer = bv_goal_outer_ball(goal);
    const bv_vec anywhere = bv_add_scaled(outer.centre, random_in_ball(random), outer.radius);
    const double pull = bv_random_share(random);
    bv_vec aim = bv_add_scaled(anywhere, bv_sub(from, anywhere), pull * pull), away;
    const bool is_exact = bv_random_share(random) < EXACT_SHARE;
    if (is_exact) {
        const double distance = bv_goal_distance(goal, aim, &away);
        aim = bv_add_scaled(aim, away, -bv_max(distance, 0));
    }
    return into_goal(goal, aim, is_exact);
}

/* The even bend, for each link, that leaves the site within its cone. */
static bv_vec bend_into_cone(const bv_sites *sites, size_t site, bv_vec chord) {
    const bv_start_cone cone = bv_site_cone(sites, site);
    const bv_vec first = bv_turn_into_cone(&cone, chord);
    return bv_scale(bv_add_scaled(first, chord, -bv_dot(first, chord)), -2.0 / LINKS);
}

void bv_randomise(const bv_environment *environment, size_t site, bv_individual *individual) {
    const bv_task *task = environment->task;
    uint64_t *random = &individual->random;
    const bv_vec from = bv_site_position(environment->sites, site);
    individual->site = site;
    individual->end = random_end(&task->query.goal, from, random);
    individual->stretch = 1.02;
    const bv_vec offset = bv_sub(individual->end, from);
    const double span = bv_norm(offset);
    const bv_frame frame = bv_frame_toward(from, span > 0 ? bv_unit(offset) : (bv_vec){0, 0, 1});
    individual->side = frame.normal;

    /* A constant, a linear and a quadratic term: a C, an S and a W. */
    const bv_vec needed = bend_into_cone(environment->sites, site, frame.tangent);
    const double size = task->curvature * span / LINKS * bv_random_share(random);
    const bv_vec axes[2] = {frame.normal, bv_frame_binormal(&frame)};
    for (int a = 0; a < 2; a++) {
        const bv_vec terms = bv_scale(random_in_ball(random), size);
        for (int i = 0; i < LINKS; i++) {
            const double t = (2 * i + 1.0) / LINKS - 1;
            individual->turns[i][a] =
                bv_dot(needed, axes[a]) + terms.x + 2 * terms.y * t + terms.z * (3 * t * t - 1);
        }
    }
}

/* Adds a random turn to some neighbouring links, so that the curve moves by about `size` mm. */
static void mutate_shape(bv_individual *individual, double link, double size) {
    static const struct {
        int count;
        double weights[LINKS];
    } PATTERNS[] = {{1, {0.7}},
                    {2, {0.35, 0.35}},
                    {2, {1, -1}},
                    {3, {1, -2, 1}},
                    {4, {0.5, 0.5, -0.5, -0.5}},
                    {4, {0.7, -0.7, -0.7, 0.7}},
                    {8, {0.12, 0.12, 0.12, 0.12, 0.12, 0.12, 0.12, 0.12}},
                    {8, {0.3, 0.3, 0.3, 0.3, -0.3, -0.3, -0.3, -0.3}}};
    uint64_t *random = &individual->random;
    const size_t choices = sizeof PATTERNS / sizeof *PATTERNS;
    const size_t chosen = (size_t)(bv_random_share(random) * (double)choices);
    const int count = PATTERNS[chosen].count;
    const int first = (int)(bv_random_share(random) * (LINKS - count + 1));
    const bv_vec turn = bv_scale(random_in_ball(random), size / link);
    for (int i = 0; i < count; i++) {
        individual->turns[first + i][0] += PATTERNS[chosen].weights[i] * turn.x;
        individual->turns[first + i][1] += PATTERNS[chosen].weights[i] * turn.y;
    }
}

/* Bends the curve evenly so that its middle stays put while one end moves by `shift`. */
static void hold_middle(bv_individual *individual, bv_vec chord, bv_vec shift) {
    const bv_vec other = bv_cross(bv_unit(chord), individual->side);
    const double scale = 4 / (LINKS * bv_norm(chord));
    for (int i = 0; i < LINKS; i++) {
        individual->turns[i][0] += scale * bv_dot(shift, individual->side);
        individual->turns[i][1] += scale * bv_dot(shift, other);
    }
}

void bv_mutate(const bv_environment *environment, const bv_mutation *mutation,
               bv_individual *individual) {
    const bv_sites *sites = environment->sites;
    uint64_t *random = &individual->random;
    const double size =
        mutation->least * exp(bv_random_share(random) * log(mutation->most / mutation->least));
    const bv_vec from = bv_site_position(sites, individual->site), end = individual->end;
    const bv_vec chord = bv_sub(end, from), step = random_in_ball(random);
    const double span = bv_norm(chord), kind = bv_random_share(random);
    const bool moves_site = kind < 0.25 && !mutation->keeps_site;
    const bool moves_end = kind > 0.18 && kind < 0.45;
    if (moves_site) {
        const double reach = 2 * (size + sites->surface->mask->grid.voxel_radius);
        individual->site = bv_site_near(sites, bv_add_scaled(from, step, reach), individual->site);
    }
    const bv_vec site_shift = bv_sub(bv_site_position(sites, individual->site), from);
    if (moves_end) {
        const bv_vec back = bv_scale(chord, -size * bv_random_share(random) / (span + size));
        const bv_vec aside = moves_site ? site_shift : bv_scale(step, 2 * size);
        individual->end =
            into_goal(&environment->task->query.goal, bv_add(bv_add(end, aside), back), true);
    }
    if (span == 0)
        return;
    if (!moves_site && !moves_end)
        mutate_shape(individual, span / LINKS, size);
    else if (moves_site != moves_end && bv_random_share(random) < 0.5)
        hold_middle(individual, chord, moves_site ? site_shift : bv_sub(individual->end, end));
}

void bv_evolve(const bv_environment *environment, const bv_mutation *mutation, const bv_run *run,
               int count, bv_individual *individual) {
    /* Reading the clock would cost a few percent of a look-up's time. */
    const bv_world *world = environment->task->world;
    const bool is_slow = world->callback_obstacles || !world->cost.tabulated;
    for (int tried = 0; tried < count; tried++) {
        if ((is_slow || tried == 0) && bv_run_is_late(run))
            return;
        bv_individual child = *individual;
        bv_mutate(environment, mutation, &child);
        individual->random = child.random;
        if (bv_evaluate(environment, &child, bv_fitness(environment, individual)))
            *individual = child;
    }
}
