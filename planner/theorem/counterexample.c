#include "planner/theorem/counterexample.h"

/* Tuning: how often a pair is halved, to find where the function changes fastest. */
enum { BISECTIONS = 12 };

/* Tuning, in mm: the pairs start up to this far apart. */
#define WIDEST_PAIR 10.0

/* A callback may compute in single precision. */
#define ROUNDING 1e-6

typedef struct sample {
    bv_pose pose;
    double value;
} sample;

/* One of `density` and `obstacle` is NULL. */
typedef struct sampler {
    const bv_density *density;
    const bv_custom *obstacle;
    const bv_query *query;
    bv_witness *witness;
    uint64_t seed;
    int returned; /* by the callback */
} sampler;

static bool is_over(const sampler *state) {
    return state->returned != 0 || state->witness->count > 0;
}

/* From -1 to 1, by Knuth's linear congruence. */
static double random_signed(sampler *state) {
    state->seed = state->seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(state->seed >> 11) * 0x1p-52 - 1;
}

static bv_vec random_in_ball(sampler *state) {
    const double z = random_signed(state), angle = BV_PI * random_signed(state);
    const double aside = sqrt(1 - z * z), radius = cbrt(fabs(random_signed(state)));
    return bv_scale((bv_vec){aside * cos(angle), aside * sin(angle), z}, radius);
}

/* No plan leaves the ellipsoid whose foci are the start and the goal. Half of the samples crowd its
 * axis, as plans do. */
static bv_pose random_pose(sampler *state) {
    const bv_query *query = state->query;
    const bv_vec start = bv_vec_from(query->start.position);
    const bv_sphere goal = bv_goal_outer_ball(&query->goal);
    const bv_vec half = bv_scale(bv_sub(goal.centre, start), 0.5);
    const double focal = bv_norm(half);
    const double major = bv_max((query->max_length - query->inserted + goal.radius) / 2, focal);
    const double minor =
        sqrt(major * major - focal * focal) * bv_min(fabs(2 * random_signed(state)), 1);
    const bv_vec unit = random_in_ball(state);
    const double stretch = focal > 0 ? (major - minor) * bv_dot(unit, half) / (focal * focal) : 0;
    bv_pose pose;
    bv_vec_store(bv_add_scaled(bv_add_scaled(start, unit, minor), half, 1 + stretch),
                 pose.position);
    double squared = 0;
    for (int i = 0; i < 4; i++) {
        pose.quaternion[i] = random_signed(state);
        squared += pose.quaternion[i] * pose.quaternion[i];
    }
    for (int i = 0; i < 4; i++)
        pose.quaternion[i] /= sqrt(squared);
    return pose;
}

static bv_vec place_of(const sample *at) {
    return bv_vec_from(at->pose.position);
}

static sample ask(sampler *state, bv_pose pose) {
    sample got = {pose, 0};
    if (is_over(state))
        return got;
    const bv_density *density = state->density;
    state->returned =
        density ? density->evaluate(density->user, &pose, 1, &got.value)
                : state->obstacle->distance(state->obstacle->user, pose.position, 1, &got.value);
    if (density ? !(got.value >= density->floor && isfinite(got.value)) : isnan(got.value))
        *state->witness = (bv_witness){1, {pose}, {got.value}};
    return got;
}

static sample ask_at(sampler *state, bv_pose turned_as, bv_vec point) {
    bv_vec_store(point, turned_as.position);
    return ask(state, turned_as);
}

/* Inside an obstacle, any distance of 0 or less is right. */
static double rise(const sample *from, const sample *to) {
    return bv_max(to->value, 0) - bv_max(from->value, 0);
}

static void hold_to_slope(sampler *state, sample a, sample b, double slope) {
    const sample high = a.value > b.value ? a : b, low = a.value > b.value ? b : a;
    const double slack = ROUNDING * (fabs(low.value) + slope * (1 + bv_norm(place_of(&a))));
    if (!is_over(state) &&
        rise(&low, &high) > slope * bv_distance(place_of(&a), place_of(&b)) + slack)
        *state->witness = (bv_witness){2, {high.pose, low.pose}, {high.value, low.value}};
}

/* Halving toward the steeper side closes in on a cliff that a wide pair averages away. */
static void seek_steep_pair(sampler *state, sample a, double slope) {
    sample b =
        ask_at(state, a.pose, bv_add_scaled(place_of(&a), random_in_ball(state), WIDEST_PAIR));
    for (int i = 0; i < BISECTIONS && !is_over(state); i++) {
        hold_to_slope(state, a, b, slope);
        const sample middle =
            ask_at(state, a.pose, bv_scale(bv_add(place_of(&a), place_of(&b)), 0.5));
        if (fabs(rise(&a, &middle)) > fabs(rise(&middle, &b)))
            b = middle;
        else
            a = middle;
    }
}

static bv_status finish(const sampler *state, const char *name, char *why) {
    if (state->returned == 0)
        return BV_OK;
    return bv_fail(why, BV_BAD_CALLBACK, "the callback of \"%s\" returned %d", name,
                   state->returned);
}

bv_status bv_refute_density(const bv_density *density, const bv_query *query, bv_witness *witness,
                            char *why) {
    sampler state = {.density = density, .query = query, .witness = witness};
    for (int i = 0; i < BV_COUNTEREXAMPLE_TRIES && !is_over(&state); i++) {
        const sample here = ask(&state, random_pose(&state));
        if (isfinite(density->lipschitz))
            seek_steep_pair(&state, here, density->lipschitz);
    }
    return finish(&state, density->name, why);
}

bv_status bv_refute_distance(const bv_obstacle *obstacle, const bv_query *query,
                             bv_witness *witness, char *why) {
    sampler state = {
        .obstacle = bv_obstacle_callbacks(obstacle), .query = query, .witness = witness};
    sample lowest = ask(&state, query->start);
    for (int i = 0; i < BV_COUNTEREXAMPLE_TRIES && !is_over(&state); i++) {
        const sample here = ask(&state, random_pose(&state));
        if (state.obstacle->exact)
            seek_steep_pair(&state, here, 1);
        /* A distance that may be too low can have any slope, but may not reach past a point that it
         * puts inside. Walk downhill to find one. */
        const double stride = bv_clamp(lowest.value, 0, WIDEST_PAIR);
        const sample near = ask_at(
            &state, here.pose, bv_add_scaled(place_of(&lowest), random_in_ball(&state), stride));
        if (near.value < lowest.value)
            lowest = near;
        if (here.value <= 0 || here.value < lowest.value)
            lowest = here;
        if (lowest.value <= 0)
            hold_to_slope(&state, here, lowest, 1);
    }
    return finish(&state, obstacle->name, why);
}
