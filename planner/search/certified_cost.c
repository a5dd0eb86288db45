#include "planner/search/certified_cost.h"

#include "planner/verify/integral.h"

double bv_certified_cost(const bv_task *task, const bv_frame *from, const bv_arc *arcs,
                         size_t count) {
    if (bv_task_status(task) != BV_OK)
        return INFINITY;
    bv_query rest = task->query;
    rest.start = bv_pose_from_frame(from);
    char why[BV_MESSAGE_SIZE];
    why[0] = '\0';
    double cost = INFINITY;
    const bv_status status = bv_plan_cost(task->world, &rest, arcs, count, &cost, why);
    if (status == BV_OK)
        return cost;
    bv_task_fail(task, status, "%s", why);
    return INFINITY;
}
