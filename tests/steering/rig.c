#include "tests/steering/rig.h"

enum { SIDE = 64, LAYERS = 32 };
static const double DEGREE = BV_PI / 180;

bevel_query short_query(void) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal = (bevel_goal){.position = {6, 0, 40}, .tolerance = 1};
    query.uncertainty = (bevel_uncertainty){0.2, DEGREE, 0.08, 0.1 * DEGREE, 0.25, 0.5 * DEGREE};
    return query;
}

bevel_world *world_with_vessel(void) {
    bevel_world *world = new_world();
    CHECK_OK(bevel_world_add_sphere(world, "vessel", (double[]){1.1, 0, 22}, 1, &why));
    return world;
}

bevel_volume slab(double from, double to, voxel_rule is_set) {
    static uint8_t voxels[LAYERS][SIDE][SIDE];
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    const double affine[3][4] = {{0.5, 0, 0, -16}, {0, 0.5, 0, -16}, {0, 0, 0.5, from}};
    memcpy(volume.affine, affine, sizeof affine);
    volume.shape[0] = volume.shape[1] = SIDE;
    volume.shape[2] = (size_t)(2 * (to - from)) + 1;
    CHECK(volume.shape[2] <= LAYERS);
    volume.data = voxels;
    volume.name = "wall";
    for (int k = 0; k < LAYERS; k++)
        for (int j = 0; j < SIDE; j++)
            for (int i = 0; i < SIDE; i++)
                voxels[k][j][i] = is_set((bv_vec){i / 2.0 - 16, j / 2.0 - 16, from + k / 2.0});
    return volume;
}

bevel_search *searched(bevel_world *world, const bevel_query *query, const bevel_options *options,
                       uint64_t nodes) {
    bevel_search *search = NULL;
    CHECK_OK(bevel_search_create(world, query, options, &search, &why));
    run_for(search, nodes);
    return search;
}

bevel_controller *quick_controller(bevel_world *world, const bevel_query *query) {
    bevel_query ideal = *query;
    ideal.uncertainty = (bevel_uncertainty){0};
    bevel_search *search = searched(world, &ideal, NULL, 8000);
    bevel_result plan = result_of(search);
    plan.forecast = (bevel_forecast){
        .trials = 1, .acceptable = 1, .max_harm = 0.01, .step = 2, .risk_budget = 0.04};
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(world, query, &plan, NULL, &controller, &why));
    bevel_search_destroy(search);
    return controller;
}

static double normal(rig *r, double deviation) {
    const double radius = sqrt(-2 * log(1 - random_between(&r->seed, 0, 1)));
    return deviation * bv_clamp(radius * cos(random_between(&r->seed, 0, 2 * BV_PI)), -3, 3);
}

static bevel_pose disturbed(rig *r, bevel_pose pose, double position, double angle) {
    double v[3];
    for (int a = 0; a < 3; a++) {
        pose.position[a] += normal(r, position);
        v[a] = normal(r, angle) / 2;
    }
    const double *q = pose.quaternion_wxyz;
    const double turned[4] = {q[0] - q[1] * v[0] - q[2] * v[1] - q[3] * v[2],
                              q[1] + q[0] * v[0] + q[2] * v[2] - q[3] * v[1],
                              q[2] + q[0] * v[1] + q[3] * v[0] - q[1] * v[2],
                              q[3] + q[0] * v[2] + q[1] * v[1] - q[2] * v[0]};
    memcpy(pose.quaternion_wxyz, turned, sizeof turned);
    return pose;
}

rig new_rig(const bevel_query *query, uint64_t seed, double noise) {
    const bevel_uncertainty *u = &query->uncertainty;
    rig r = {.seed = seed,
             .noise = {noise * u->start_position, noise * u->start_angle, noise * u->curvature,
                       noise * u->drift, noise * u->tracker_position, noise * u->tracker_angle}};
    r.start = r.tip = disturbed(&r, query->start, r.noise.start_position, r.noise.start_angle);
    r.gain = 1 + normal(&r, r.noise.curvature);
    return r;
}

bevel_pose reading_of(rig *r) {
    return disturbed(r, r->tip, r->noise.tracker_position, r->noise.tracker_angle);
}

void carry_out(rig *r, bevel_arc arc) {
    CHECK(arc.length > 0 && arc.length <= 2 && arc.curvature >= 0 && arc.curvature <= 0.02);
    CHECK(r->steps < MOST_STEPS);
    arc.curvature *= r->gain;
    bv_pose pose;
    memcpy(&pose, &r->tip, sizeof pose);
    const bv_frame frame = bv_frame_from_pose(&pose);
    r->curves[r->steps] = bv_curve_from_arc(&frame, (bv_arc){arc.roll, arc.curvature, arc.length});
    r->steps++;
    r->length += arc.length;
    CHECK_OK(bevel_pose_along(&r->tip, &arc, 1, INFINITY, &r->tip, &why));
    r->tip = disturbed(r, r->tip, 0, r->noise.drift * sqrt(arc.length));
}

bevel_command step(bevel_controller *controller, const bevel_pose *reading) {
    bevel_command command = {.size = sizeof command};
    CHECK_OK(bevel_controller_step(controller, reading, &command, &why));
    CHECK((command.action == BEVEL_ACTION_UNSAFE) == (command.cause != BEVEL_CAUSE_NONE));
    CHECK((command.action == BEVEL_ACTION_INSERT) == (command.arc.length > 0));
    return command;
}

bevel_command steer(bevel_controller *controller, rig *r, int steps) {
    for (;;) {
        const bevel_pose reading = reading_of(r);
        const bevel_command command = step(controller, &reading);
        if (command.action != BEVEL_ACTION_INSERT)
            return command;
        carry_out(r, command.arc);
        if (--steps == 0)
            return command;
    }
}

double true_distance(const rig *r, const double point[3]) {
    double least = INFINITY;
    for (int i = 0; i < r->steps; i++)
        least = bv_min(least, bv_curve_distance(&r->curves[i], bv_vec_from(point)));
    return least;
}

double tip_error(const rig *r, const double point[3]) {
    return bv_distance(bv_vec_from(r->tip.position), bv_vec_from(point));
}
