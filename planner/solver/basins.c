#include "planner/solver/basins.h"

#include "planner/task/goal.h"

bv_signature bv_signature_of(const bv_task *task, const bv_path *path) {
    const double span = bv_distance(task->start.position, bv_goal_first_ball(task).centre);
    bv_signature signature;
    bv_frame frame = task->start;
    double depth = 0;
    int next = 0;
    for (int i = 0; i < path->count; i++) {
        const bv_curve curve = bv_link_follow(&path->links[i], &frame, NULL);
        for (; next < BV_LANDMARKS && span * (0.3 + 0.2 * next) < depth + curve.length; next++)
            signature.points[next] = bv_curve_point(&curve, span * (0.3 + 0.2 * next) - depth);
        depth += curve.length;
    }
    for (; next < BV_LANDMARKS; next++)
        signature.points[next] = frame.position;
    return signature;
}

static bool are_near(const bv_signature *a, const bv_signature *b, double near) {
    for (int i = 0; i < BV_LANDMARKS; i++) {
        const bv_vec gap = bv_sub(a->points[i], b->points[i]);
        if (bv_dot(gap, gap) > near * near)
            return false;
    }
    return true;
}

bool bv_basins_hold(const bv_basins *basins, const bv_signature *route, double near) {
    for (size_t i = 0; i < basins->count && i < BV_MAX_BASINS; i++)
        if (are_near(&basins->seen[i], route, near))
            return true;
    return false;
}

bool bv_basins_add(bv_basins *basins, const bv_signature *route, double near) {
    if (bv_basins_hold(basins, route, near))
        return false;
    basins->seen[basins->count++ % BV_MAX_BASINS] = *route;
    return true;
}
