/* One start and one goal, with the needle. Validated before it gets here. */
#ifndef BV_QUERY_H
#define BV_QUERY_H

#include "planner/kinematics/curve.h"
#include "planner/task/goal_set.h"
#include "planner/task/surface.h"
#include "planner/world/solids.h"

/* 0 is no limit. The total roll leaves out the first. */
typedef struct bv_control_limits {
    size_t max_arcs;
    double min_arc_length, max_total_roll;
} bv_control_limits;

static inline bool bv_limits_controls(const bv_control_limits *limits) {
    return limits->max_arcs > 0 || limits->min_arc_length > 0 || limits->max_total_roll > 0;
}

typedef struct bv_query {
    double min_radius, diameter, max_length, max_turn, margin;
    bv_pose start;      /* as the caller gave it */
    bv_surface surface; /* if it has a mask, it stands in for the start and the entry */
    bv_goal goal;
    bv_vec entry_position, entry_direction; /* the start's, unless replanning */
    double inserted;
    bv_control_limits controls;
    bv_overlay overlay; /* borrowed */
    /* A veto on valid plans; may be NULL. */
    int (*plan_filter)(void *user, const bv_pose *start, const bv_arc *arcs, size_t count,
                       int *accepted);
    void *plan_filter_user;
} bv_query;

#endif
