#include "planner/task/callbacks.h"

static bool may_call(const bv_task *task) {
    return bv_task_status(task) == BV_OK;
}

static void expect_success(const bv_task *task, const char *name, int code) {
    if (code != 0)
        bv_task_fail(task, BV_BAD_CALLBACK, "%s: the callback failed with code %d", name, code);
}

static void fill(double *values, size_t count, double value) {
    for (size_t i = 0; i < count; i++)
        values[i] = value;
}

void bv_ask_distances(const bv_task *task, const bv_obstacle *obstacle, const double *points,
                      size_t count, double *distances) {
    fill(distances, count, NAN);
    if (may_call(task))
        expect_success(task, obstacle->name,
                       obstacle->custom.distance(obstacle->custom.user, points, count, distances));
    for (size_t i = 0; i < count && may_call(task); i++)
        if (isnan(distances[i]))
            bv_task_fail(task, BV_BAD_CALLBACK, "%s: the distance at (%g, %g, %g) is NaN",
                         obstacle->name, points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    if (!may_call(task))
        fill(distances, count, -1);
}

double bv_ask_distance(const bv_task *task, const bv_obstacle *obstacle, bv_vec point) {
    double distance;
    bv_ask_distances(task, obstacle, (double[3]){point.x, point.y, point.z}, 1, &distance);
    return distance;
}

bool bv_ask_capsule(const bv_task *task, const bv_obstacle *obstacle, bv_vec from, bv_vec to,
                    double radius) {
    const double capsule[7] = {from.x, from.y, from.z, to.x, to.y, to.z, radius};
    uint8_t is_free = 0;
    if (may_call(task))
        expect_success(task, obstacle->name,
                       obstacle->custom.capsule(obstacle->custom.user, capsule, 1, &is_free));
    return may_call(task) && is_free;
}

int bv_ask_free(const bv_task *task, const bv_obstacle *obstacle, const bv_pose *poses, int count) {
    uint8_t is_free[BV_BATCH] = {0};
    if (may_call(task))
        expect_success(
            task, obstacle->name,
            obstacle->custom.is_free(obstacle->custom.user, poses, (size_t)count, is_free));
    int clear = 0;
    while (clear < count && is_free[clear])
        clear++;
    return may_call(task) ? clear : 0;
}

void bv_ask_densities(const bv_task *task, const bv_density *density, const bv_pose *poses,
                      int count, double *densities) {
    fill(densities, (size_t)count, NAN);
    if (may_call(task))
        expect_success(task, density->name,
                       density->evaluate(density->user, poses, (size_t)count, densities));
    for (int i = 0; i < count && may_call(task); i++) {
        const double *at = poses[i].position;
        if (!(densities[i] >= density->floor && isfinite(densities[i])))
            bv_task_fail(task, BV_BAD_CALLBACK,
                         "%s: the density at (%g, %g, %g) is %g; it must be finite and at least "
                         "the stated floor, %g",
                         density->name, at[0], at[1], at[2], densities[i], density->floor);
    }
    if (!may_call(task))
        fill(densities, (size_t)count, INFINITY);
}
