/* Shapes, and the three kinds of callback. */
#include "tests/verify/brute.h"

typedef struct solid {
    bv_frame frame;
    bv_vec half;
    double radius;
    double scale; /* the share of the true distance that the callback admits to */
} solid;

static double solid_distance(const void *context, bv_vec point) {
    const solid *s = context;
    const bv_vec p = bv_sub(point, s->frame.position);
    const bv_vec q = {fabs(bv_dot(p, s->frame.normal)) - s->half.x,
                      fabs(bv_dot(p, bv_frame_binormal(&s->frame))) - s->half.y,
                      fabs(bv_dot(p, s->frame.tangent)) - s->half.z};
    return bv_norm((bv_vec){fmax(q.x, 0), fmax(q.y, 0), fmax(q.z, 0)}) +
           fmin(0, fmax(q.x, fmax(q.y, q.z))) - s->radius;
}

static int distances(void *user, const double *points, size_t count, double *out) {
    for (size_t i = 0; i < count; i++)
        out[i] = solid_distance(user, bv_vec_from(points + 3 * i)) * ((solid *)user)->scale;
    return 0;
}

/* For a sphere. */
static int capsules(void *user, const double *in, size_t count, uint8_t *is_free) {
    const solid *s = user;
    for (size_t i = 0; i < count; i++, in += 7) {
        const bv_vec from = bv_vec_from(in), axis = bv_sub(bv_vec_from(in + 3), from);
        const double share = bv_dot(bv_sub(s->frame.position, from), axis) / bv_dot(axis, axis);
        is_free[i] = solid_distance(s, bv_add_scaled(from, axis, bv_clamp(share, 0, 1))) > in[6];
    }
    return 0;
}

static solid random_solid(uint64_t *seed, const trial *t, int kind) {
    const bv_vec near = trial_frame(t, random_between(seed, 0, t->length)).position;
    const bv_vec centre = bv_add_scaled(near, random_direction(seed), 8);
    solid s = {bv_frame_toward(centre, random_direction(seed)), .scale = 1};
    s.half.z = kind > 0 ? random_between(seed, 1, 5) : 0;
    s.half.y = kind > 1 ? random_between(seed, 1, 5) : 0;
    s.half.x = kind > 1 ? random_between(seed, 1, 5) : 0;
    s.radius = kind < 2 ? random_between(seed, 1, 4) : 0;
    return s;
}

static bevel_world *world_of_shape(const solid *s) {
    bevel_world *world = new_world();
    double from[3], to[3], half[3];
    bv_vec_store(bv_add_scaled(s->frame.position, s->frame.tangent, -s->half.z), from);
    bv_vec_store(bv_add_scaled(s->frame.position, s->frame.tangent, s->half.z), to);
    bv_vec_store(s->half, half);
    const bv_pose placed = bv_pose_from_frame(&s->frame);
    bevel_pose pose;
    memcpy(&pose, &placed, sizeof pose);
    if (s->half.x > 0)
        CHECK_OK(bevel_world_add_box(world, "box", &pose, half, &why));
    else if (s->half.z > 0)
        CHECK_OK(bevel_world_add_capsule(world, "rod", from, to, s->radius, &why));
    else
        CHECK_OK(bevel_world_add_sphere(world, "ball", from, s->radius, &why));
    return finished(world);
}

static bevel_world *world_of_callback(void *user, bevel_distance_fn distance,
                                      bevel_capsule_fn capsule, bevel_free_fn is_free) {
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.name = "mine";
    obstacle.user = user;
    obstacle.distance = distance;
    obstacle.capsule = capsule;
    obstacle.is_free = is_free;
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_obstacle(world, &obstacle, &why));
    return finished(world);
}

static void test_capsule_decides(trial t, solid s, double clearance) {
    s.scale = 0.1;
    bevel_world *world = world_of_callback(&s, distances, capsules, NULL);
    t.query.margin = clearance - 1e-6;
    const bevel_verdict verdict = verdict_on(world, &t);
    CHECK(verdict.valid && verdict.clearance >= -1e-9);
    t.query.margin = clearance + 1e-6;
    CHECK(!verdict_on(world, &t).valid);
    bevel_world_release(world);
}

static void test_random_solids(void) {
    int valid = 0;
    for (uint64_t round = 0; round < 150; round++) {
        uint64_t seed = round;
        const trial t = random_trial(&seed, 1 + round % 5, 40, round % 2 ? 50 : 6);
        solid s = random_solid(&seed, &t, (int)(round % 3));
        const double clearance = least_along(&t, solid_distance, &s) - 1;
        bevel_world *shape = world_of_shape(&s);
        bevel_world *callback = world_of_callback(&s, distances, NULL, NULL);
        check_graze(shape, t, clearance, 1e-6);
        check_graze(callback, t, clearance, clearance > -0.9 ? 2e-4 : 1e-2);
        if (round % 3 == 0 && clearance > 1e-5)
            test_capsule_decides(t, s, clearance);
        valid += clearance > 0;
        bevel_world_release(shape);
        bevel_world_release(callback);
    }
    CHECK_THAT(valid > 50 && valid < 150, "%d", valid);
}

static void test_sliding_and_piercing(void) {
    solid wall = {{{3, 0, 0}, {0, 0, 1}, {1, 0, 0}}, {2, 50, 90}, 0, 1};
    bevel_world *world = world_of_shape(&wall);
    trial t = single_arc(0, 80);
    CHECK(verdict_on(world, &t).valid);
    t.query.margin = 2e-9;
    CHECK(!verdict_on(world, &t).valid);
    bevel_world_release(world);

    /* A needle of no width cannot slip through a sheet of no thickness. */
    solid sheet = {{{0, 0, 33.3}, {0, 0, 1}, {1, 0, 0}}, {9, 9, 0}, 0, 1};
    world = world_of_callback(&sheet, distances, NULL, NULL);
    t.query.margin = t.query.diameter = 0;
    const bevel_verdict verdict = verdict_on(world, &t);
    CHECK(!verdict.valid);
    CHECK_NEAR(verdict.violation_depth, 33.3, 0.01);
    bevel_world_release(world);
}

/* As a callback in double precision may be: too high by a rounding of its coordinates. */
static int rounded_up_distances(void *user, const double *points, size_t count, double *out) {
    distances(user, points, count, out);
    for (size_t i = 0; i < count; i++)
        out[i] += 1e-11;
    return 0;
}

/* A square crossing is the hard case, since the empty balls on its two sides touch. In half of the
 * rounds an arc ends on the sheet. */
static void test_thin_needles_through_sheets(void) {
    static const double DIAMETERS[] = {0, 1e-12, 1e-9, 3e-9, 1e-7, 1e-5};
    for (uint64_t round = 0; round < 120; round++) {
        uint64_t seed = round;
        const double depth = random_between(&seed, 5, 70);
        solid sheet = {{{0, 0, depth}, {0, 0, 1}, {1, 0, 0}}, {9, 9, 0}, 0, 1};
        trial t = single_arc(0, 80);
        t.query.diameter = DIAMETERS[round / 2 % 6];
        if (round % 2) {
            t.arcs[0].length = depth;
            t.arcs[t.count++] = (bevel_arc){0, 0, 80 - depth};
        }
        bevel_world *worlds[] = {world_of_shape(&sheet),
                                 world_of_callback(&sheet, rounded_up_distances, NULL, NULL)};
        for (int w = 0; w < 2; w++) {
            const bevel_verdict verdict = verdict_on(worlds[w], &t);
            CHECK_THAT(!verdict.valid, "round %d, world %d", (int)round, w);
            CHECK_NEAR(verdict.violation_depth, depth, 0.01);
            bevel_world_release(worlds[w]);
        }
    }
}

static int free_but_for_a_slab(void *user, const bevel_pose *poses, size_t count,
                               uint8_t *is_free) {
    for (size_t i = 0; i < count; i++)
        is_free[i] = fabs(poses[i].position[2] - *(double *)user) > 0.01;
    return 0;
}

/* 1.2 mm is three parts at the step of 0.5, and the next 30 mm sixty. */
static void test_samples(void) {
    static const double SAMPLED[] = {0, 0.4, 0.8, 1.2, 1.7, 25.2, 31.2}, MISSED[] = {0.5, 1, 1.6};
    double slab = 0;
    bevel_world *world = world_of_callback(&slab, NULL, NULL, free_but_for_a_slab);
    trial t = single_arc(0, 31.2);
    t.arcs[0].length = 1.2;
    t.arcs[t.count++] = (bevel_arc){1, 0, 30};
    for (size_t i = 0; i < sizeof SAMPLED / sizeof *SAMPLED; i++) {
        slab = SAMPLED[i];
        const bevel_verdict verdict = verdict_on(world, &t);
        CHECK(!verdict.valid);
        CHECK_NEAR(verdict.violation_depth, slab, 1e-9);
        CHECK_CONTAINS(verdict.reason, "mine");
    }
    for (size_t i = 0; i < sizeof MISSED / sizeof *MISSED; i++) {
        slab = MISSED[i];
        const bevel_verdict verdict = verdict_on(world, &t);
        CHECK(verdict.valid && verdict.sampled && verdict.obstacle == NULL);
    }
    bevel_world_release(world);
}

static int bad_distances(void *user, const double *points, size_t count, double *out) {
    for (size_t i = 0; i < count; i++)
        out[i] = points[3 * i + 2] < 10 ? INFINITY : NAN;
    return *(int *)user;
}

static void test_failing_callbacks(void) {
    for (int code = 0; code < 2; code++) {
        bevel_world *world = world_of_callback(&code, bad_distances, NULL, NULL);
        const trial t = single_arc(0, 20), brief = single_arc(0, 9);
        bevel_verdict verdict = {.size = sizeof verdict, .valid = 1};
        bevel_message message;
        CHECK(bevel_check(world, &t.query, t.arcs, 1, &verdict, &message) == BEVEL_ERROR_CALLBACK);
        CHECK(!verdict.valid);
        CHECK_CONTAINS(message.text, code ? "failed" : "NaN");
        CHECK(code || verdict_on(world, &brief).clearance == INFINITY);
        bevel_world_release(world);
    }
}

int main(void) {
    test_random_solids();
    test_sliding_and_piercing();
    test_thin_needles_through_sheets();
    test_samples();
    test_failing_callbacks();
    return 0;
}
