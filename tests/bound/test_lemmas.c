/* What goal frame.h says of chords holds for random curves, most of them on the curvature limit. */
#include "planner/bound/relaxation/goal_frame.h"
#include "tests/bound/fixture.h"

enum { STEPS = 200 };

static void check_least_length(uint64_t *seed) {
    const plan p = random_plan(seed, 30, random_between(seed, 1, 200));
    const bv_frame end = plan_frame(&p, p.length);
    const double blur = random_between(seed, 0, 1) * random_below(seed, 3);
    const bv_vec offset =
        bv_add_scaled(bv_sub(end.position, p.start.position), random_direction(seed), blur);
    const bv_vec direction = bv_add_scaled(p.start.tangent, random_direction(seed), 0.1);
    const double swing = bv_angle_between(direction, p.start.tangent);
    CHECK(bv_least_length(30, direction, swing, offset, blur) <= p.length + 1e-9);
    CHECK(bv_least_length(30, end.tangent, 0, offset, blur) <= p.length + 1e-9);
}

static double depth_at(const plan *p, double z) {
    double low = 0, high = p->length;
    for (int i = 0; i < 50; i++)
        *(plan_frame(p, (low + high) / 2).position.z < z ? &low : &high) = (low + high) / 2;
    return low;
}

static bv_slopes exactly(bv_vec chord, double spacing) {
    return (bv_slopes){{chord.x / spacing, chord.y / spacing},
                       {chord.x / spacing, chord.y / spacing}};
}

static void check_first_segment(const plan *p, const bv_chord *chord, bv_vec end, double depth) {
    for (int i = 1; i < 20; i++) {
        const bv_frame f = plan_frame(p, depth * i / 20);
        const double z = f.position.z;
        CHECK(bv_angle_between(f.tangent, end) <= chord->swing);
        CHECK(1 / f.tangent.z >= chord->stretch - 1e-9);
        CHECK(bv_distance(f.position, bv_scale(end, z / end.z)) <=
              chord->bend * z * (end.z - z) / 2 + 1e-9);
    }
}

/* Returns whether the chords would be refused by a needle that is 2% stiffer. */
static bool check_chords(uint64_t *seed) {
    const double radius = random_between(seed, 20, 200),
                 spacing = random_between(seed, 0.02, 0.15) * radius;
    plan p = random_plan(seed, radius, 4 * spacing);
    p.start = bv_frame_toward(
        (bv_vec){0, 0, 0}, bv_unit(bv_add_scaled((bv_vec){0, 0, 1}, random_direction(seed), 0.55)));
    bv_goal_frame frame = {.heading = p.start.tangent,
                           .entry_direction = {0, 0, 1},
                           .radius = radius * (1 - 1e-6),
                           .steepest = 3};
    const double depth = depth_at(&p, spacing);
    const bv_vec a = plan_frame(&p, depth).position,
                 b = plan_frame(&p, depth_at(&p, 2 * spacing)).position;
    const bv_slopes first = exactly(a, spacing), change = exactly(bv_add_scaled(b, a, -2), spacing);
    const bv_chord chord = bv_chord_limits(&frame, &first, spacing);
    CHECK(chord.possible && chord.length * spacing <= depth + 1e-9);
    check_first_segment(&p, &chord, a, depth);
    CHECK(bv_chord_may_begin(&frame, &first, spacing));
    CHECK(bv_chord_may_join(&frame, &first, &change, spacing));
    CHECK(hypot(change.low[0], change.low[1]) <= bv_most_slope_change(&frame, &first, spacing));
    frame.radius *= 1.02;
    return !bv_chord_may_join(&frame, &first, &change, spacing);
}

/* Returns whether the goal frame rules out escapes. */
static bool check_frame(const bv_world *world, uint64_t *seed) {
    const plan p = random_plan(seed, 40, random_between(seed, 5, 250));
    const bv_frame end = plan_frame(&p, p.length);
    const double tolerance = random_between(seed, 0.01, 5);
    bv_query query = plain_query(bv_add_scaled(end.position, random_direction(seed), tolerance));
    query.goal.tolerance = tolerance;
    query.start = bv_pose_from_frame(&p.start);
    query.entry_direction = p.start.tangent;
    query.min_radius = 40;
    query.max_turn = BV_PI;
    query.max_length = p.length + 30 * random_below(seed, 2);
    bv_task task;
    bv_goal_frame frame;
    CHECK(bv_task_init(&task, world, &query, false) == BV_OK);
    const bool serves = bv_goal_frame_init(&frame, &task, INFINITY);
    bv_task_destroy(&task);
    CHECK(!serves || p.length <= frame.length);
    for (int i = 0; i <= STEPS && serves && !frame.may_escape; i++)
        CHECK(bv_angle_between(plan_frame(&p, p.length * i / STEPS).tangent, frame.axes[2]) <
              atan(frame.steepest));
    return serves && !frame.may_escape;
}

int main(void) {
    uint64_t seed = 5;
    bv_world *world = new_world();
    finish_world(world);
    const int count = rounds(1500);
    int tight = 0, closed = 0;
    for (int i = 0; i < count; i++) {
        check_least_length(&seed);
        tight += check_chords(&seed);
        closed += check_frame(world, &seed);
    }
    CHECK(tight > count / 10 && closed > count / 10);
    bv_world_release(world);
    return 0;
}
