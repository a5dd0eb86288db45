/* Shapes and callbacks, against a slow search along each curve. */
#include "planner/task/contacts.h"
#include "tests/planner/fixture.h"

typedef enum kind {
    SPHERE,
    CAPSULE,
    BOX,
    EXACT,
    LOW,
    WITH_CAPSULE,
    EXACT_WITH_CAPSULE,
    KINDS
} kind;

/* A box, or the points within `radius` of the segment between `ends`. */
typedef struct solid {
    kind kind;
    bv_frame frame;
    double extents[3], radius;
    bv_vec ends[2];
} solid;

static double segment_distance(bv_vec a, bv_vec b, bv_vec point) {
    const bv_vec along = bv_sub(b, a);
    const double share = bv_dot(bv_sub(point, a), along) / bv_max(bv_dot(along, along), 1e-300);
    return bv_distance(point, bv_add_scaled(a, along, bv_clamp(share, 0, 1)));
}

static double distance_to(const solid *s, bv_vec point) {
    if (s->kind != BOX)
        return segment_distance(s->ends[0], s->ends[1], point) - s->radius;
    const bv_vec axes[3] = {s->frame.normal, bv_frame_binormal(&s->frame), s->frame.tangent};
    bv_vec nearest = s->frame.position;
    double depth = INFINITY;
    for (int a = 0; a < 3; a++) {
        const double along = bv_dot(bv_sub(point, s->frame.position), axes[a]);
        nearest = bv_add_scaled(nearest, axes[a], bv_clamp(along, -s->extents[a], s->extents[a]));
        depth = bv_min(depth, s->extents[a] - fabs(along));
    }
    return depth > 0 ? -depth : bv_distance(point, nearest);
}

/* The inexact ones are too low: a little, or so far that only the capsules help. */
static int answer_distances(void *user, const double *points, size_t count, double *distances) {
    const solid *s = user;
    for (size_t i = 0; i < count; i++) {
        const double distance = distance_to(s, bv_vec_from(&points[3 * i]));
        distances[i] = distance - (s->kind == LOW ? 0.25 : s->kind == WITH_CAPSULE ? 5 : 0);
    }
    return 0;
}

/* The solid is a sphere. */
static int answer_capsules(void *user, const double *capsules, size_t count, uint8_t *is_free) {
    const solid *s = user;
    for (size_t i = 0; i < count; i++, capsules += 7)
        is_free[i] = segment_distance(bv_vec_from(capsules), bv_vec_from(capsules + 3),
                                      s->ends[0]) > s->radius + capsules[6];
    return 0;
}

static int answer_free(void *user, const bevel_pose *poses, size_t count, uint8_t *is_free) {
    for (size_t i = 0; i < count; i++)
        is_free[i] = distance_to(user, bv_vec_from(poses[i].position)) > 0;
    return 0;
}

static solid random_solid(uint64_t *seed, kind of_kind) {
    solid s = {.kind = of_kind, .radius = PICK(seed, 0, 0.5, 4)};
    s.frame = random_frame(seed, random_point(seed, (bv_vec){0, 0, 0}, 500));
    for (int a = 0; a < 3; a++)
        s.extents[a] = PICK(seed, 0.01, 2, 5);
    const double half = of_kind == CAPSULE || of_kind == EXACT ? 3 * s.extents[2] : 0;
    for (int end = 0; end < 2; end++)
        s.ends[end] = bv_add_scaled(s.frame.position, s.frame.tangent, end ? half : -half);
    return s;
}

static bevel_world *world_of_callbacks(bevel_obstacle obstacle) {
    bevel_world *world = world_with_reach(1);
    obstacle.size = sizeof obstacle;
    obstacle.name = "theirs";
    obstacle.step = 0.5;
    CHECK_OK(bevel_world_add_obstacle(world, &obstacle, &why));
    return world;
}

static bevel_world *world_of(solid *s) {
    if (s->kind >= EXACT)
        return world_of_callbacks((bevel_obstacle){
            .user = s,
            .distance = answer_distances,
            .capsule = s->kind >= WITH_CAPSULE ? answer_capsules : NULL,
            .distance_is_exact = s->kind == EXACT || s->kind == EXACT_WITH_CAPSULE});
    bevel_world *world = world_with_reach(1);
    const bevel_pose pose = bv_public_pose(&s->frame);
    double ends[2][3];
    bv_vec_store(s->ends[0], ends[0]);
    bv_vec_store(s->ends[1], ends[1]);
    if (s->kind == BOX)
        CHECK_OK(bevel_world_add_box(world, "theirs", &pose, s->extents, &why));
    else
        CHECK_OK(bevel_world_add_capsule(world, "theirs", ends[0], ends[1], s->radius, &why));
    return world;
}

typedef struct pass {
    const solid *s;
    const bv_curve *curve;
} pass;

static double distance_at(const void *context, double depth) {
    const pass *p = context;
    return distance_to(p->s, bv_curve_point(p->curve, depth));
}

static double curve_clearance(const void *context, const bv_curve *curve) {
    return least_over(distance_at, &(pass){context, curve}, curve->length);
}

static bv_curve curve_near(uint64_t *seed, const solid *s, double length) {
    const bv_vec point = random_point(seed, s->frame.position, 10);
    return random_curve_through(seed, point, PICK(seed, 0, 0.005, 0.05, 0.3), length);
}

static void check_point(uint64_t *seed, const solid *s, const bv_task *task) {
    const bv_points points = batch_of(task, random_point(seed, s->frame.position, 6));
    const bv_vec point = bv_points_get(task, &points, 0);
    const double truth = distance_to(s, point) - task->inflation;
    float bounds[1];
    bv_clearance_bounds(task, &points, 1, bounds);
    CHECK_THAT(bounds[0] <= truth, "%.12g over %.12g", bounds[0], truth);
    if (s->kind == LOW || s->kind == WITH_CAPSULE) {
        CHECK(bv_forbidding_obstacle(task, point, 0) < 0);
        return;
    }
    CHECK_NEAR(bounds[0], truth, 1e-5);
    CHECK(bv_nearest_contact(task, point, truth - 1e-9).obstacle < 0);
    const bv_contact contact = bv_nearest_contact(task, point, INFINITY);
    CHECK_NEAR(contact.clearance, truth, 1e-9);
    CHECK(strcmp(bv_obstacle_name(task->world, contact.obstacle), "theirs") == 0);
    CHECK_NEAR(distance_to(s, bv_add_scaled(point, contact.away, 1e-6)) - task->inflation,
               truth + 1e-6, 1e-8);
    /* A callback gives no depth. */
    const double proved =
        task->world->callback_obstacles ? bv_min(-truth, task->inflation) : -truth;
    CHECK(bv_forbidding_obstacle(task, point, bv_max(proved, 0)) < 0);
    CHECK(proved < 1e-6 || bv_forbidding_obstacle(task, point, proved - 1e-7) == 0);
}

static void check_contacts(uint64_t *seed, const solid *s, const bv_task *task) {
    const bv_curve curve = curve_near(seed, s, 3);
    const bv_span span = bv_curve_span(&curve, 0, curve.length);
    const double reach = 4, truth = bv_min(curve_clearance(s, &curve) - task->inflation, reach);
    bv_span_contact contacts[BV_MAX_SPAN_CONTACTS];
    double least = reach;
    for (int i = bv_span_contacts(task, &span, reach, contacts); i-- > 0;)
        least = bv_min(least, contacts[i].clearance);
    CHECK_THAT(least < 0 || truth >= 0, "%g for %g", least, truth);
    if (s->kind != LOW && s->kind != WITH_CAPSULE)
        CHECK_NEAR(least, truth, 0.15);
}

static void test_solids(void) {
    int grazes = 0;
    for (int round = 0; round < rounds(210); round++) {
        uint64_t seed = (uint64_t)round;
        solid s = random_solid(&seed, (kind)(round % KINDS));
        bevel_world *world = world_of(&s);
        const bv_query query = plain_query(s.frame.position);
        bv_task task = task_for(world, query, PICK(&seed, 0, 1, 3));
        for (int trial = 0; trial < 10; trial++) {
            const bv_curve curve = curve_near(&seed, &s, PICK(&seed, 0, 2, 20, 60));
            /* A needle of no width is checked in pieces of 0.2 micrometres. */
            const double slack = s.kind == LOW ? 0.251 : 2e-4;
            grazes += check_curve(&seed, world, &query, &curve, curve_clearance, &s, slack);
            check_point(&seed, &s, &task);
            check_contacts(&seed, &s, &task);
        }
        bv_task_destroy(&task);
        bevel_world_release(world);
    }
    CHECK_THAT(grazes > 1000, "%d", grazes);
}

/* A yes/no obstacle may be grazed by less than half its step, and blocks nothing else. */
static void test_samples(void) {
    for (int round = 0; round < rounds(1000); round++) {
        uint64_t seed = (uint64_t)round;
        solid s = random_solid(&seed, SPHERE);
        s.radius = 6;
        bevel_world *world =
            world_of_callbacks((bevel_obstacle){.user = &s, .is_free = answer_free});
        bv_task task = task_for(world, plain_query(s.frame.position), 1);
        CHECK(task.world->sampled && !task.world->position_only);
        CHECK(bv_forbidding_obstacle(&task, s.frame.position, 0) < 0);
        bv_curve curve = curve_near(&seed, &s, PICK(&seed, 0, 0.3, 20));
        const double whole = curve_clearance(&s, &curve), length = curve.length;
        const bool passes = bv_curve_passes_samples(&task, &curve);
        CHECK(passes ? whole > -0.25 : whole <= 0);
        CHECK(passes == bv_curve_is_free(&task, &curve));
        const int clear = bv_curve_free_parts(&task, &curve, 64);
        CHECK(passes == (clear == 64));
        curve.length = length * clear / 64;
        CHECK(clear == 0 || curve_clearance(&s, &curve) > -0.25);
        curve.length = length * (clear + 1) / 64 + 0.5;
        CHECK(passes || curve_clearance(&s, &curve) <= 0);
        bv_task_destroy(&task);
        bevel_world_release(world);
    }
}

/* These count their calls in `user`. */
static int fail_distances(void *user, const double *points, size_t count, double *distances) {
    (void)points, (void)count, (void)distances;
    return ++*(int *)user + 6;
}

static int forget_distances(void *user, const double *points, size_t count, double *distances) {
    return fail_distances(user, points, count, distances) < 0;
}

static int zero_distances(void *user, const double *points, size_t count, double *distances) {
    (void)user, (void)points;
    memset(distances, 0, count * sizeof *distances);
    return 0;
}

static int fail_capsules(void *user, const double *capsules, size_t count, uint8_t *is_free) {
    memset(is_free, 1, count);
    return fail_distances(user, capsules, count, NULL);
}

static int fail_free(void *user, const bevel_pose *poses, size_t count, uint8_t *is_free) {
    return fail_capsules(user, poses->position, count, is_free);
}

/* After a fault all is blocked, nothing is proved, and the caller is not called again. */
static void check_fault(bevel_obstacle obstacle, const char *part) {
    int calls = 0;
    obstacle.user = &calls;
    bevel_world *world = world_of_callbacks(obstacle);
    bv_task task = task_for(world, plain_query((bv_vec){0, 0, 50}), 1);
    const bv_curve curve = {task.start, 0.02, 20};
    for (int again = 0; again < 2; again++)
        CHECK(bv_curve_free_parts(&task, &curve, 8) == 0);
    CHECK(bv_forbidding_obstacle(&task, task.start.position, 0) < 0);
    bv_task_fail(&task, BV_NO_MEMORY, "a later fault");
    CHECK(calls == 1 && bv_task_status(&task) == BV_BAD_CALLBACK);
    CHECK_CONTAINS(task.fault->why, part);
    bv_task_destroy(&task);
    bevel_world_release(world);
}

int main(void) {
    test_solids();
    test_samples();
    const char *failed = "theirs: the callback failed with code 7";
    check_fault((bevel_obstacle){.distance = fail_distances, .distance_is_exact = 1}, failed);
    check_fault((bevel_obstacle){.distance = forget_distances}, "is NaN");
    check_fault((bevel_obstacle){.distance = zero_distances, .capsule = fail_capsules}, failed);
    check_fault((bevel_obstacle){.is_free = fail_free}, failed);
    return 0;
}
