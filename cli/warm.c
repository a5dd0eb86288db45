#include "cli/warm.h"

#include <math.h>

enum { SAMPLES = 32, PASSES = 4 };

/* A start farther along the earlier plan than this is no longer the entry. */
static const double DRIFT = 1;

typedef struct nearest {
    double depth, distance;
} nearest;

static double distance_at(const bevel_pose *from, const bevel_arc *arc, double depth,
                          const double point[3]) {
    bevel_pose pose;
    if (bevel_pose_along(from, arc, 1, depth, &pose, NULL) != BEVEL_OK) {
        return INFINITY;
    }
    const double *at = pose.position;
    return hypot(hypot(at[0] - point[0], at[1] - point[1]), at[2] - point[2]);
}

static nearest nearest_on_arc(const bevel_pose *from, const bevel_arc *arc, const double point[3]) {
    nearest best = {0, INFINITY};
    double low = 0, high = arc->length;
    for (int pass = 0; pass < PASSES; pass++) {
        const double step = (high - low) / SAMPLES;
        for (int i = 0; i <= SAMPLES; i++) {
            const double depth = low + i * step, distance = distance_at(from, arc, depth, point);
            best = distance < best.distance ? (nearest){depth, distance} : best;
        }
        low = fmax(0, best.depth - step);
        high = fmin(arc->length, best.depth + step);
    }
    return best;
}

static double nearest_depth(const bevel_result *plan, const double point[3]) {
    nearest best = {0, INFINITY};
    bevel_pose from = plan->start;
    double behind = 0;
    for (size_t i = 0; i < plan->arc_count; i++) {
        const nearest here = nearest_on_arc(&from, &plan->arcs[i], point);
        best = here.distance < best.distance ? (nearest){behind + here.depth, here.distance} : best;
        const bevel_pose before = from;
        if (bevel_pose_along(&before, &plan->arcs[i], 1, INFINITY, &from, NULL) != BEVEL_OK) {
            break;
        }
        behind += plan->arcs[i].length;
    }
    return best.depth;
}

static bool is_zero(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += fabs(values[i]);
    }
    return sum == 0;
}

bevel_error cli_warm_start(bevel_search *search, const bevel_query *query, const char *name,
                           const bevel_results *earlier, double followed, bevel_message *why) {
    const size_t index = bevel_results_count(earlier) == 1 ? 0 : bevel_results_find(earlier, name);
    bevel_result plan = {.size = sizeof plan};
    if (bevel_results_get(earlier, index, &plan, NULL) != BEVEL_OK ||
        plan.status != BEVEL_STATUS_SOLVED) {
        cli_warn("--warm has no plan for \"%s\", which starts cold", name);
        return BEVEL_OK;
    }
    const bool has_entry = !is_zero(query->entry_direction, 3);
    if (is_zero(plan.start.quaternion_wxyz, 4)) {
        if (has_entry) {
            cli_warn("--warm gives no \"start\" for the plan of \"%s\", which starts cold", name);
            return BEVEL_OK;
        }
        const size_t start = plan.start_index;
        plan.start = start > 0 && start <= query->more_start_count ? query->more_starts[start - 1]
                                                                   : query->start;
    }
    if (isnan(followed)) {
        followed = query->more_start_count || query->start_def_count
                       ? 0
                       : nearest_depth(&plan, query->start.position);
    }
    if (followed > DRIFT && !has_entry) {
        cli_warn("\"%s\" starts %.1f mm along its earlier plan but has no \"entry\", so its length "
                 "and turn count from there",
                 name, followed);
    }
    return bevel_search_warm_start(search, &plan.start, plan.arcs, plan.arc_count, followed, why);
}
