#include "planner/task/forbidden.h"

#include "planner/task/callbacks.h"

/* Tuning: about the nanoseconds that one distance takes. */
enum { SHAPE_WORK = 25, CALLBACK_WORK = 500 };

bv_voxel_balls bv_voxel_balls_of(const bv_task *task, size_t obstacle) {
    const bv_obstacle *row = &task->world->obstacles[obstacle];
    return (bv_voxel_balls){row->mask, task->inflation + row->margin + row->mask->grid.voxel_radius,
                            row->entry_clearing};
}

static uint32_t within_shape(const bv_shape *shape, const bv_vec *points, int count,
                             bv_sphere around, double under, size_t *work) {
    if (bv_shape_distance(shape, around.centre, NULL) - around.radius >= under) {
        *work += SHAPE_WORK;
        return 0;
    }
    uint32_t within = 0;
    for (int i = 0; i < count; i++)
        within |= (uint32_t)(bv_shape_distance(shape, points[i], NULL) < under) << i;
    *work += (size_t)count * SHAPE_WORK;
    return within;
}

static uint32_t within_callback(const bv_task *task, const bv_obstacle *solid, const bv_vec *points,
                                int count, double under, size_t *work) {
    double places[3 * 32], distances[32];
    for (int i = 0; i < count; i++)
        bv_vec_store(points[i], places + 3 * i);
    bv_ask_distances(task, solid, places, (size_t)count, distances);
    uint32_t within = 0;
    /* A callback need not say how deep inside a point is. */
    for (int i = 0; i < count && bv_task_status(task) == BV_OK; i++)
        within |= (uint32_t)(bv_max(distances[i], 0) < under) << i;
    *work += (size_t)count * CALLBACK_WORK;
    return within;
}

uint32_t bv_solids_forbid(const bv_task *task, const bv_vec *points, int count, bv_sphere around,
                          double radius, size_t *work) {
    assert(0 < count && count <= 32);
    const uint32_t all = UINT32_MAX >> (32 - count);
    uint32_t forbidden = 0;
    bv_nearby_solids nearby;
    bv_nearby_start(&nearby, task->world, task->query.overlay, around.centre);
    const double reach = around.radius + bv_max(task->inflation - radius, 0);
    for (const bv_obstacle *solid; forbidden != all && (solid = bv_nearby_next(&nearby, reach));) {
        const double under = task->inflation + solid->margin - radius;
        switch (solid->kind) {
        case BV_OBSTACLE_SHAPE:
            forbidden |= within_shape(&solid->shape, points, count, around, under, work);
            break;
        case BV_OBSTACLE_DISTANCE:
            if (solid->custom.exact)
                forbidden |= within_callback(task, solid, points, count, under, work);
            break;
        case BV_OBSTACLE_MASK:
        case BV_OBSTACLE_YES_NO:
            break;
        }
    }
    return forbidden;
}
