#include "tests/verify/brute.h"

static bv_frame start_of(const trial *t) {
    bv_pose pose;
    memcpy(&pose, &t->query.start, sizeof pose);
    return bv_frame_from_pose(&pose);
}

bv_frame trial_frame(const trial *t, double depth) {
    bv_arc arcs[MOST_ARCS];
    memcpy(arcs, t->arcs, t->count * sizeof *arcs);
    const bv_frame start = start_of(t);
    return bv_plan_frame(&start, arcs, t->count, depth);
}

static trial empty_trial(void) {
    trial t = {.count = 0};
    bevel_query_init(&t.query, sizeof t.query);
    t.query.start = (bevel_pose){{0, 0, 0}, {1, 0, 0, 0}};
    t.query.max_turn = BV_PI;
    t.query.max_length = 400;
    return t;
}

trial random_trial(uint64_t *seed, size_t count, double length, double min_radius) {
    trial t = empty_trial();
    t.query.min_radius = min_radius;
    t.count = count;
    bv_vec_store(random_direction(seed), t.query.start.position);
    for (int i = 0; i < 4; i++)
        t.query.start.quaternion_wxyz[i] = random_between(seed, -1, 1);
    for (size_t a = 0; a < count; a++) {
        t.arcs[a].roll = random_between(seed, -7, 7);
        t.arcs[a].curvature = bv_clamp(random_between(seed, -0.3, 1.3), 0, 1) / min_radius;
        t.arcs[a].length = length / (double)count * random_between(seed, 0.5, 1.5);
        t.length += t.arcs[a].length;
    }
    bv_vec_store(trial_frame(&t, INFINITY).position, t.query.goal.position);
    return t;
}

trial single_arc(double curvature, double length) {
    trial t = empty_trial();
    t.arcs[t.count++] = (bevel_arc){0, curvature, length};
    t.length = length;
    bv_vec_store(trial_frame(&t, INFINITY).position, t.query.goal.position);
    return t;
}

bevel_verdict verdict_on(const bevel_world *world, const trial *t) {
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK_OK(bevel_check(world, &t->query, t->arcs, t->count, &verdict, &why));
    CHECK(verdict.valid == (verdict.violation == BEVEL_VIOLATION_NONE));
    CHECK(verdict.valid == (verdict.reason[0] == '\0'));
    return verdict;
}

typedef struct along {
    const trial *t;
    point_fn function;
    const void *context;
} along;

static double value_at(const void *context, double depth) {
    const along *plan = context;
    return plan->function(plan->context, trial_frame(plan->t, depth).position);
}

double least_along(const trial *t, point_fn function, const void *context) {
    return least_over(value_at, &(along){t, function, context}, t->length);
}

double integral_along(const trial *t, point_fn function, const void *context, double step) {
    bv_frame frame = start_of(t);
    double sum = 0;
    for (size_t a = 0; a < t->count; a++) {
        const bv_arc arc = {t->arcs[a].roll, t->arcs[a].curvature, t->arcs[a].length};
        const bv_curve curve = bv_curve_from_arc(&frame, arc);
        const int steps = (int)(arc.length / step) + 1;
        for (int i = 0; i < steps; i++)
            sum += function(context, bv_curve_point(&curve, (i + 0.5) * arc.length / steps)) *
                   arc.length / steps;
        frame = bv_frame_after(&frame, arc);
    }
    return sum;
}

void check_graze(const bevel_world *world, trial t, double clearance, double tolerance) {
    const bevel_verdict verdict = verdict_on(world, &t);
    CHECK_NEAR(verdict.clearance, clearance, tolerance);
    CHECK(verdict.valid == (clearance >= 0));
    const bv_vec point = trial_frame(&t, verdict.clearance_depth).position;
    CHECK_NEAR(bv_distance(point, bv_vec_from(verdict.clearance_point)), 0, 1e-9);
    if (clearance < 1e-5)
        return;
    t.query.margin += clearance - 1e-6;
    CHECK(verdict_on(world, &t).valid);
    t.query.margin += 2e-6;
    CHECK(verdict_on(world, &t).violation == BEVEL_VIOLATION_COLLISION);
}

double trilinear(const bevel_volume *volume, bv_vec point) {
    double index[3], sum = 0;
    bv_vec_store(voxel_index(volume, point), index);
    for (int corner = 0; corner < 8; corner++) {
        double weight = 1;
        int place = 0;
        for (int axis = 2; axis >= 0; axis--) {
            const int side = (int)volume->shape[axis];
            const double x = bv_clamp(index[axis], 0, side - 1);
            const int node = (int)bv_min(x, side - 2) + (corner >> axis & 1);
            weight *= 1 - fabs(x - node);
            place = place * side + node;
        }
        sum += weight * ((const float *)volume->data)[place];
    }
    return sum;
}
