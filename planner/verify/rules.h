/* The rules of a valid plan, and the first that a plan breaks. */
#ifndef BV_RULES_H
#define BV_RULES_H

#include "planner/task/query.h"
#include "planner/world/world.h"

/* See bevel_violation. */
typedef enum bv_violation {
    BV_BREAKS_NOTHING,
    BV_BREAKS_ARC,
    BV_BREAKS_CURVATURE,
    BV_BREAKS_LENGTH,
    BV_BREAKS_TURN,
    BV_BREAKS_COLLISION,
    BV_BREAKS_GOAL,
    BV_BREAKS_GOAL_DIRECTION,
    BV_BREAKS_FILTER,
    BV_BREAKS_ARC_COUNT,
    BV_BREAKS_ARC_LENGTH,
    BV_BREAKS_TOTAL_ROLL
} bv_violation;

typedef struct bv_ruling {
    bv_violation violation;
    double depth;  /* where */
    size_t arc;    /* for a rule that one arc breaks */
    int obstacle;  /* for a collision */
    double amount; /* the curvature, length, turn, clearance, distance or angle that breaks it */
    size_t goal;   /* the first that it reaches, or else the one that it comes nearest */
} bv_ruling;

/* Any of `goals`, which stand in for the query's, will do. Fails only if a callback does. */
bv_status bv_rule_on_plan(const bv_world *world, const bv_query *query, const bv_goal *goals,
                          size_t goal_count, const bv_arc *arcs, size_t count, bv_ruling *ruling,
                          char *why);

/* Whether the certifier's arithmetic can follow an arc. */
bool bv_arc_is_well_formed(bv_arc arc);

#endif
