/* Frames, quaternions and arcs, against rotations and integration done the long way. */
#include "planner/kinematics/steer.h"
#include "tests/planner/fixture.h"

static void check_frames_near(const bv_frame *a, const bv_frame *b, double tolerance) {
    CHECK_NEAR(bv_distance(a->position, b->position), 0, tolerance);
    CHECK_NEAR(bv_distance(a->tangent, b->tangent), 0, tolerance);
    CHECK_NEAR(bv_distance(a->normal, b->normal), 0, tolerance);
}

/* Rodrigues' formula. */
static bv_vec rotated(bv_vec v, bv_vec axis, double angle) {
    const bv_vec turned = bv_add_scaled(bv_scale(v, cos(angle)), bv_cross(axis, v), sin(angle));
    return bv_add_scaled(turned, axis, bv_dot(axis, v) * (1 - cos(angle)));
}

static bv_frame frame_rotated(const bv_frame *frame, bv_vec axis, double angle) {
    return (bv_frame){frame->position, rotated(frame->tangent, axis, angle),
                      rotated(frame->normal, axis, angle)};
}

static void check_rotation(uint64_t *seed) {
    const bv_frame upright = {{1, 2, 3}, {0, 0, 1}, {1, 0, 0}};
    const bv_vec axis = random_direction(seed);
    const double angle = PICK(seed, 0, 1e-12, 1e-6, 1, 2.5, BV_PI - 1e-9, BV_PI);
    const double scale = PICK(seed, 1, -1, 1e-200, 1e200), sine = scale * sin(angle / 2);
    const bv_pose pose = {{1, 2, 3},
                          {scale * cos(angle / 2), sine * axis.x, sine * axis.y, sine * axis.z}};
    const bv_frame frame = bv_frame_from_pose(&pose), truth = frame_rotated(&upright, axis, angle);
    check_frames_near(&frame, &truth, 1e-14);
    const bv_pose back = bv_pose_from_frame(&frame);
    double agreement = 0;
    for (int i = 0; i < 4; i++)
        agreement += back.quaternion[i] * (pose.quaternion[i] / scale);
    CHECK_NEAR(fabs(agreement), 1, 1e-14);
    const bv_frame again = bv_frame_from_pose(&back);
    check_frames_near(&again, &truth, 1e-14);

    const bv_frame from = random_frame(seed, axis), to = frame_rotated(&from, axis, angle);
    CHECK_NEAR(bv_frame_angle(&from, &to), angle, 1e-14);

    const bv_vec level = bv_unit((bv_vec){axis.x, axis.y, 0});
    const bv_frame tilted = frame_rotated(&upright, level, bv_min(angle, 3.1));
    const bv_frame toward = bv_frame_toward(tilted.position, tilted.tangent);
    check_frames_near(&toward, &tilted, 1e-12);
}

/* The contract's words: roll about z, then advance in small steps, turning about y. */
static bv_frame integrated(bv_frame frame, bv_arc arc) {
    enum { STEPS = 200 };
    frame = frame_rotated(&frame, bv_unit(frame.tangent), arc.roll);
    const bv_vec axis = bv_unit(bv_frame_binormal(&frame));
    const double step = arc.length / STEPS, turn = arc.curvature * step;
    for (int i = 0; i < STEPS; i++) {
        const double chord = turn > 0 ? 2 * sin(turn / 2) / arc.curvature : step;
        frame.position =
            bv_add_scaled(frame.position, rotated(frame.tangent, axis, turn / 2), chord);
        frame = frame_rotated(&frame, axis, turn);
    }
    return frame;
}

static void check_plan(uint64_t *seed) {
    const double radius = PICK(seed, 5, 50, 1e6);
    const plan p = random_plan(seed, radius, PICK(seed, 1, 100, 400));
    const double depth = random_between(seed, 0, 1.2) * p.length;
    bv_frame truth = p.start;
    double left = depth;
    for (size_t i = 0; i < p.count && left > 0; left -= p.arcs[i++].length)
        truth = integrated(
            truth, (bv_arc){p.arcs[i].roll, p.arcs[i].curvature, bv_min(p.arcs[i].length, left)});
    const bv_frame frame = plan_frame(&p, depth);
    check_frames_near(&frame, &truth, 1e-8);

    const bv_curve curve = bv_curve_from_arc(&p.start, p.arcs[0]);
    const bv_curve part = bv_curve_part(&curve, curve.length / 3, curve.length);
    const bv_frame end = bv_curve_frame(&part, part.length),
                   after = bv_frame_after(&p.start, p.arcs[0]);
    check_frames_near(&end, &after, 1e-10);
}

typedef struct question {
    bv_curve curve;
    bv_vec target;
} question;

static double distance_at(const void *context, double depth) {
    const question *q = context;
    return bv_distance(bv_curve_point(&q->curve, depth), q->target);
}

static double cosine_at(const void *context, double depth) {
    const question *q = context;
    return bv_dot(bv_curve_frame(&q->curve, depth).tangent, q->target);
}

static void check_extremes(uint64_t *seed) {
    const bv_vec origin = {0, 0, 0};
    const double curvature = PICK(seed, 0, 1e-9, 0.02, 0.2, 0.5);
    question q = {.curve =
                      random_curve_through(seed, origin, curvature, random_between(seed, 0, 40))};
    q.target = random_point(seed, origin, PICK(seed, 0.1, 5, 100));
    CHECK_NEAR(bv_curve_distance(&q.curve, q.target), least_over(distance_at, &q, q.curve.length),
               1e-9);
    q.target = random_direction(seed);
    CHECK_NEAR(bv_curve_least_cosine(&q.curve, q.target), least_over(cosine_at, &q, q.curve.length),
               1e-9);
}

static void check_steering(uint64_t *seed) {
    const plan p = random_plan(seed, PICK(seed, 50, 1e6), random_between(seed, 1, 75));
    const bv_frame goal = plan_frame(&p, INFINITY);
    bv_arc arcs[2];
    CHECK(bv_arc_to_point(&p.start, goal.position, arcs));
    CHECK_NEAR(bv_distance(bv_frame_after(&p.start, arcs[0]).position, goal.position), 0, 1e-9);
    CHECK(!bv_arc_to_point(&goal, p.start.position, arcs));
    CHECK(bv_biarc(&p.start, goal.position, goal.tangent, arcs));
    const bv_frame end = bv_plan_frame(&p.start, arcs, 2, INFINITY);
    CHECK_NEAR(bv_distance(end.position, goal.position), 0, 1e-9);
    CHECK_NEAR(bv_distance(end.tangent, goal.tangent), 0, 1e-9);
}

static void test_degenerate_cases(void) {
    const bv_frame down = bv_frame_toward((bv_vec){0, 0, 0}, (bv_vec){0, 0, -1});
    CHECK(bv_dot(down.normal, down.tangent) == 0 && bv_norm(down.normal) == 1);
    bv_arc arcs[2];
    CHECK(bv_biarc(&down, (bv_vec){0, 0, -8}, down.tangent, arcs));
    CHECK(arcs[0].curvature == 0 && arcs[1].curvature == 0 && bv_plan_length(arcs, 2) == 8);
    CHECK(!bv_biarc(&down, (bv_vec){0, 0, 8}, down.tangent, arcs));
    CHECK(!bv_biarc(&down, down.position, down.normal, arcs));
    CHECK(!bv_biarc(&down, (bv_vec){0, 0, 8}, (bv_vec){0, 0, 1}, arcs));
}

static void test_a_winding_plan_keeps_its_frame(uint64_t *seed) {
    bv_frame frame = bv_frame_toward((bv_vec){0, 0, 0}, random_direction(seed));
    for (int i = 0; i < 10000; i++)
        frame = bv_frame_after(&frame, (bv_arc){3 * random_direction(seed).x, 0.5, 2});
    CHECK_NEAR(bv_norm(frame.tangent), 1, 1e-14);
    CHECK_NEAR(bv_norm(frame.normal), 1, 1e-14);
    CHECK_NEAR(bv_dot(frame.tangent, frame.normal), 0, 1e-14);
}

int main(void) {
    uint64_t seed = 1;
    for (int round = 0; round < rounds(1000); round++) {
        check_rotation(&seed);
        check_plan(&seed);
        check_extremes(&seed);
        check_steering(&seed);
    }
    test_degenerate_cases();
    test_a_winding_plan_keeps_its_frame(&seed);
    return 0;
}
