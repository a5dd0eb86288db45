#include "planner/task/cost.h"

#include "planner/task/callbacks.h"
#include "planner/task/collision.h"

#include <string.h>

/* Tuning, in the task's scale: the finite difference for a term that has no gradient of its own. */
#define GRADIENT_STEP 0.02F

/* Where the samples lie, for a cost that reads the tip's direction. `curve` may be NULL. */
typedef struct placing {
    const bv_curve *curve;
    double first, step;
} placing;

static void add_clearance(const bv_task *task, const bv_cost_term *term, const bv_points *points,
                          int count, float *densities) {
    float bounds[BV_BATCH];
    bv_clearance_bounds_within(task, points, count, term->reach, bounds);
    for (int i = 0; i < count; i++) {
        const bv_vec point = bv_points_get(task, points, i);
        double clearance = bounds[i];
        if (clearance < term->reach && bv_bound_may_be_loose(task, point, clearance))
            clearance = bv_nearest_contact(task, point, term->reach).clearance;
        densities[i] +=
            (float)(term->weight / bv_clamp(clearance, BV_LEAST_COSTED_CLEARANCE, term->reach));
    }
}

static void add_callback(const bv_task *task, const bv_cost_term *term, const bv_points *points,
                         const placing *where, int count, float *densities) {
    bv_pose poses[BV_BATCH];
    double values[BV_BATCH];
    const bv_pose fixed = bv_pose_from_frame(&task->start);
    for (int i = 0; i < count; i++) {
        if (where->curve && term->density.uses_direction) {
            const bv_frame frame = bv_curve_frame(where->curve, where->first + i * where->step);
            poses[i] = bv_pose_from_frame(&frame);
        } else {
            poses[i] = fixed;
            bv_vec_store(bv_points_get(task, points, i), poses[i].position);
        }
    }
    if (count > 0)
        bv_ask_densities(task, &term->density, poses, count, values);
    for (int i = 0; i < count; i++)
        densities[i] += (float)bv_min(term->weight * values[i], 1e30);
}

static void add_term(const bv_task *task, size_t index, const bv_points *points,
                     const placing *where, int count, float *densities) {
    const bv_cost_term *term = &task->cost->terms[index];
    switch (term->kind) {
    case BV_COST_MAP:
        task->kernels->add_density(&task->maps[index], points, count, densities);
        break;
    case BV_COST_CLEARANCE:
        add_clearance(task, term, points, count, densities);
        break;
    case BV_COST_CALLBACK:
        add_callback(task, term, points, where, count, densities);
        break;
    }
}

static void add_term_by_differences(const bv_task *task, size_t index, const bv_points *points,
                                    int count, float *densities, bv_points *gradients) {
    const placing nowhere = {NULL, 0, 0};
    const float step = GRADIENT_STEP * (float)task->scale;
    float here[BV_BATCH] = {0};
    add_term(task, index, points, &nowhere, count, here);
    float *const slopes[3] = {gradients->x, gradients->y, gradients->z};
    for (int a = 0; a < 3; a++) {
        bv_points moved = *points;
        float *const axes[3] = {moved.x, moved.y, moved.z}, there[BV_BATCH] = {0};
        for (int i = 0; i < count; i++)
            axes[a][i] += step;
        add_term(task, index, &moved, &nowhere, count, there);
        for (int i = 0; i < count; i++)
            slopes[a][i] += (there[i] - here[i]) / step;
    }
    for (int i = 0; i < count; i++)
        densities[i] += here[i];
}

static void add_term_with_gradient(const bv_task *task, size_t index, const bv_points *points,
                                   int count, float *densities, bv_points *gradients) {
    switch (task->cost->terms[index].kind) {
    case BV_COST_MAP:
        task->kernels->add_density_gradient(&task->maps[index], points, count, densities,
                                            gradients);
        break;
    case BV_COST_CLEARANCE:
    case BV_COST_CALLBACK:
        add_term_by_differences(task, index, points, count, densities, gradients);
        break;
    }
}

static void start_sums(const bv_task *task, int count, float *densities) {
    const float constant = (float)task->cost->constant;
    for (int i = 0; i < bv_padded(count); i++)
        densities[i] = constant;
}

void bv_densities(const bv_task *task, const bv_points *points, int count, float *densities,
                  bv_points *gradients) {
    const bv_cost *cost = task->cost;
    start_sums(task, count, densities);
    if (gradients)
        memset(gradients, 0, sizeof *gradients);
    for (size_t t = 0; t < cost->term_count; t++) {
        if (gradients)
            add_term_with_gradient(task, t, points, count, densities, gradients);
        else
            add_term(task, t, points, &(placing){NULL, 0, 0}, count, densities);
    }
}

void bv_curve_densities(const bv_task *task, const bv_curve *curve, double first, double step,
                        int count, float *densities) {
    bv_points points;
    bv_task_points(task, curve, first, step, count, &points);
    start_sums(task, count, densities);
    for (size_t t = 0; t < task->cost->term_count; t++)
        add_term(task, t, &points, &(placing){curve, first, step}, count, densities);
}

double bv_curve_cost(const bv_task *task, const bv_curve *curve, double limit) {
    enum { CHUNK = 32 };
    const bv_cost *cost = task->cost;
    if (bv_cost_is_uniform(task) || curve->length == 0)
        return cost->constant * curve->length;
    const int samples = (int)(curve->length / bv_cost_spacing(task)) + 1;
    const double step = curve->length / samples;
    double total = 0;
    for (int first = 0; first < samples; first += CHUNK) {
        const double least = total + (samples - first) * step * cost->floor;
        if (least > limit)
            return least;
        const int count = samples - first < CHUNK ? samples - first : CHUNK;
        float densities[CHUNK], sums[8] = {0};
        bv_curve_densities(task, curve, (first + 0.5) * step, step, count, densities);
        for (int i = count; i % 8 != 0; i++)
            densities[i] = 0;
        for (int i = 0; i < count; i += 8)
            for (int lane = 0; lane < 8; lane++)
                sums[lane] += densities[i + lane];
        total += step * (((sums[0] + sums[4]) + (sums[1] + sums[5])) +
                         ((sums[2] + sums[6]) + (sums[3] + sums[7])));
    }
    return total;
}
